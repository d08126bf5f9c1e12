import { describe, expect, test } from "bun:test";
import { existsSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { Sandbox } from "../support/sandbox.ts";
import { ShellSession } from "../support/shell.ts";
import { lacks } from "../support/tools.ts";

const MAKEFILE = "X := $(shell touch ran)\nbuild:\n\ttrue\nbundle-docs:\n\ttrue\n";
const LIBRARY = "/usr/share/bash-completion/bash_completion";

const OWN_RULES = {
  fish: [
    "~/.config/fish/completions/tool.fish",
    `complete -c tool -f -n 'touch asked; true' -a 'deploy destroy' -d 'Own words'
     complete -c tool -l level -xa 'high low'
     complete -c tool -n '__fish_seen_subcommand_from hang' -a '(sleep 60)'`,
  ],
  bash: [
    "~/.local/share/bash-completion/completions/tool",
    `_tool() { touch asked; local cur prev split; _init_completion -s; [[ $prev == hang ]] && sleep 60
       [[ $prev == --level ]] && words='high low' || words='deploy destroy'; COMPREPLY=($(compgen -W "$words" -- "$cur")); }
     complete -F _tool tool`,
  ],
};

/** A sandbox with a program `tool`, and on PATH every other but those that are `hidden`. */
function machine(hidden: string[], repository = true) {
  const sandbox = new Sandbox({ repository });
  const bin = sandbox.path("~/bin");
  mkdirSync(bin);
  const names = new Set(hidden);
  for (const directory of sandbox.env.PATH.split(":").filter(existsSync)) {
    for (const name of readdirSync(directory).filter((each) => !names.has(each))) {
      names.add(name);
      symlinkSync(`${directory}/${name}`, `${bin}/${name}`);
    }
  }
  sandbox.env.PATH = bin;
  sandbox.write("~/bin/tool", "#!/bin/sh\n", 0o755);
  for (const [path, text] of Object.values(OWN_RULES)) sandbox.write(path, text);
  sandbox.write("Makefile", MAKEFILE);
  sandbox.write("design/notes one", "");
  return sandbox;
}

/** On a loaded machine the other shell may miss its half second, so this presses Tab until it has not. */
async function tabUntil(shell: ShellSession, line: string, wanted: RegExp) {
  for (let attempt = 0; attempt < 10; attempt++) {
    shell.type(`\x15${line}`);
    await shell.waitFor(() => shell.line.endsWith(line.trimEnd()));
    const before = shell.output.length;
    shell.type("\t");
    await shell.waitFor(() => shell.output.length > before);
    if (
      await Promise.race([
        shell.waitFor(wanted).then(
          () => true,
          () => false,
        ),
        Bun.sleep(1500),
      ])
    )
      return;
  }
  throw new Error(`Never saw ${wanted}:\n${shell.screen}`);
}

describe.each([
  ["fish", [], lacks("fish")],
  ["bash-completion", ["fish"], lacks("bash-completion", existsSync(LIBRARY))],
])("with %s", (name, hidden, isMissing) => {
  const inHome = (sandbox: Sandbox, line: string) => {
    const { stdout } = sandbox.gitsh(["--complete", line], { cwd: "~/" });
    return stdout.split("\n").filter(Boolean);
  };

  test.skipIf(isMissing || lacks("make"))(
    "a trusted repository gets make's targets, and a stranger only paths",
    async () => {
      using sandbox = machine(hidden);
      await using shell = await ShellSession.start(sandbox);
      shell.type("make \t");
      await shell.waitFor("design/");
      expect(existsSync(sandbox.path("ran"))).toBe(false);
      shell.type("\x15");
      await shell.run("status -s");
      await tabUntil(shell, "make bun", /make bundle-docs/);
    },
  );

  test.skipIf(isMissing)("words, descriptions, values and paths are completed", async () => {
    using sandbox = machine(hidden);
    await using shell = await ShellSession.start(sandbox);
    await shell.run("status -s; :alias t 'tool --level'");
    await tabUntil(shell, "tool de", name === "fish" ? /deploy +Own words\s+destroy/ : /deploy\s+destroy/);
    await tabUntil(shell, "tool --level=h", /tool --level=high/);
    await tabUntil(shell, "t lo", /t low/);
    await tabUntil(shell, "cat desi", /cat design\/$/m);
    await tabUntil(shell, "cat design/n", /cat design\/notes\\ one/);
    await tabUntil(shell, "tool REA", /tool README/);
  });

  test.skipIf(isMissing)("outside a repository, a program must have run there, and not only a reader", async () => {
    using sandbox = machine(hidden, false);
    await using shell = await ShellSession.start(sandbox);
    await shell.run("ls");
    shell.type("tool de\t");
    await shell.waitFor("tool design/");
    expect(existsSync(sandbox.path("asked"))).toBe(false);
    shell.type("\x15");
    await shell.run("tool");
    await tabUntil(shell, "tool dep", /tool deploy/);
  });

  test.skipIf(isMissing)("it is not asked about words that are not plain, nor where there is a rule", () => {
    using sandbox = machine(hidden);
    for (const word of ["$HOME", "$(touch x)", "'$(touch x)'", "'a;b'", "''", "*"]) {
      expect(inHome(sandbox, `tool ${word} pro`)).toEqual(["project/"]);
    }
    sandbox.write("~/.gitsh_completions", "!tool mine\n");
    expect(inHome(sandbox, "tool ")).toEqual(["mine"]);
    expect(existsSync(sandbox.path("~/asked"))).toBe(false);
  });

  test.skipIf(isMissing)("one that hangs gives way to paths, and keys typed ahead are kept", async () => {
    using sandbox = machine(hidden);
    expect(inHome(sandbox, "tool hang pro")).toEqual(["project/"]);
    await using shell = await ShellSession.start(sandbox);
    await shell.run("status -s");
    shell.type("tool hang REA\tnext");
    await shell.waitFor("tool hang README next");
  });

  test.skipIf(isMissing)("typing an option asks nobody", async () => {
    using sandbox = machine(hidden);
    await using shell = await ShellSession.start(sandbox);
    await shell.run("status -s");
    shell.type("tool --l");
    await shell.waitFor("tool --l");
    await shell.run("evel; sleep 0.5");
    expect(existsSync(sandbox.path("asked"))).toBe(false);
  });
});

test("with neither, paths are offered", () => {
  using sandbox = machine(["fish", "bash"]);
  expect(sandbox.gitsh(["--complete", "tool "], { cwd: "~/" }).stdout).toBe("bin/\nproject/\n");
});
