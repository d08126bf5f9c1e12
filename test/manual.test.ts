import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { manualTopics } from "../scripts/lib/manual.ts";
import { HELP, parseOptions } from "../src/cli/options.ts";
import { MAGIC_VARIABLES } from "../src/expansion/variables.ts";
import { DEFAULT_SETTINGS } from "../src/git/defaults.ts";
import { PLACEHOLDERS } from "../src/interactive/prompt/format.ts";
import { builtins } from "../src/interpreter/builtins/table.ts";
import { projectRoot } from "./support/sandbox.ts";
import { lacks } from "./support/tools.ts";

const manual = readFileSync(join(projectRoot, "man/gitsh.1"), "utf8").replaceAll("\\&", "");

function found(text: string, pattern: RegExp) {
  return [...new Set(Array.from(text.matchAll(pattern), (match) => match[1]))].sort();
}

test.skipIf(lacks("mandoc")).each(["gitsh.1", "gitsh_completions.5"])("%s passes mandoc's lint", (page) => {
  const { exitCode, stdout } = Bun.spawnSync(["mandoc", "-Tlint", join(projectRoot, "man", page)]);
  expect([exitCode, stdout.toString()]).toEqual([0, ""]);
});

test.skipIf(lacks("mandoc"))(":help has the words that mandoc prints", () => {
  const page = join(projectRoot, "man/gitsh.1");
  const squeezed = (text: string) =>
    text
      .replace(/.\x08|\s/gu, "")
      .replaceAll("−", "-")
      .toLowerCase();
  const printed = squeezed(Bun.spawnSync(["mandoc", "-Tutf8", "-Owidth=1000", page]).stdout.toString());
  const topics = manualTopics(readFileSync(page, "utf8"));
  expect(new Map(topics).size).toBe(topics.length);
  expect(topics.length).toBeGreaterThan(20);
  const lines = topics.flatMap(([, text]) => text.split("\n"));
  expect(lines.filter((line) => !printed.includes(squeezed(line)))).toEqual([]);
});

test("the manual and --help name the flags that there are", () => {
  const documented = found(manual, /^\.It Fl (.*?)(?: Ar .*)?$/gm)
    .flatMap((names) => names.split(" , ").map((name) => `-${name}`))
    .sort();
  const source = readFileSync(join(projectRoot, "src/cli/options.ts"), "utf8");
  expect(documented).toEqual(found(source, /"(--?[a-z][a-z-]*)"/g));
  expect(documented).toEqual(found(HELP, /[ [](--?[a-z][a-z-]*)/g));
  for (const flag of documented) expect(parseOptions([flag, "bash"])).toBeObject();
});

test("the manual has every built-in, magic variable and placeholder, and no other", () => {
  expect(found(manual, /^\.It Ic :(\w+)/gm)).toEqual([...builtins().keys()].sort());
  expect(found(manual, /^\.It Li \$(_\w+)$/gm)).toEqual(MAGIC_VARIABLES.toSorted());
  expect(found(manual, /^\.It Li %(.)$/gm)).toEqual(Object.keys(PLACEHOLDERS).sort());
});

test("the manual has every setting with its default, and no other", () => {
  const settings = Array.from(manual.matchAll(/^\.It Cm (gitsh\.\S+) Pq Li "?(.*?)"?$/gm), (match) => match.slice(1));
  expect(Object.fromEntries(settings)).toEqual(Object.fromEntries(DEFAULT_SETTINGS));
});
