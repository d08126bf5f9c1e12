import { describe, expect, test } from "bun:test";
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { executable, Sandbox } from "./support/sandbox.ts";

// A transcript is cases, each under a `## title` and run in a fresh repository with one commit on `main`.
//   % lines    that follow one another are one gitsh script
//   $ lines    are one command each for sh, which has `gitsh` on its PATH
//   // lines   are remarks
// The other lines are the output and errors of the command above them, then `[N]` unless its status is 0.

const directory = join(import.meta.dir, "transcripts");

function parseSteps(lines: string[]) {
  const steps: { kind: string; source: string[]; output: string[] }[] = [];
  for (const line of lines.filter((line) => !line.startsWith("// "))) {
    const [, kind, source = ""] = /^([%$])(?: (.*))?$/.exec(line) ?? [];
    const last = steps.at(-1);
    if (kind === "%" && last?.kind === "%" && last.output.length === 0) last.source.push(source);
    else if (kind) steps.push({ kind, source: [source], output: [] });
    else last?.output.push(line);
  }
  return steps;
}

function runCase(lines: string[]) {
  using sandbox = new Sandbox();
  mkdirSync(sandbox.path("~/bin"));
  symlinkSync(executable, sandbox.path("~/bin/gitsh"));
  sandbox.env.PATH = `${sandbox.path("~/bin")}:${sandbox.env.PATH}`;
  const steps = parseSteps(lines);
  expect(steps).not.toBeEmpty();
  for (const { kind, source, output } of steps) {
    const text = source.join("\n");
    const { stdout, status } = sandbox.run(["sh", "-c", `exec 2>&1; ${kind === "%" ? 'gitsh -c "$0"' : text}`, text]);
    const actual = stdout.replaceAll(sandbox.home, "/home/ann") + (status === 0 ? "" : `[${status}]`);
    expect(`${text}\n${actual}`.trimEnd()).toBe(`${text}\n${output.join("\n")}`.trimEnd());
  }
}

for (const file of readdirSync(directory)) {
  describe(file, () => {
    for (const section of readFileSync(join(directory, file), "utf8").split(/^## /m).slice(1)) {
      const [title = "", ...lines] = section.split("\n");
      test(title, () => runCase(lines));
    }
  });
}
