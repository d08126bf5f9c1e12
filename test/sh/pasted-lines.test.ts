import { afterAll, expect, test } from "bun:test";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Sandbox } from "../support/sandbox.ts";
import { pasted, ShellSession } from "../support/shell.ts";
import { TerminalSession } from "../support/terminal.ts";

const [, single = "", ...blocks] = readFileSync(join(import.meta.dir, "pasted-lines.txt"), "utf8")
  .trimEnd()
  .split(/\n\n(?!Body|rebase)/);
const LINES = [...single.split("\n"), ...blocks];

const DATE = "2026-01-01T00:00:00Z";
const env = { GIT_AUTHOR_DATE: DATE, GIT_COMMITTER_DATE: DATE, GIT_PAGER: "cat", SPACED: "a  b", STARRED: "*.log" };

const original = new Sandbox({ env });
afterAll(() => original[Symbol.dispose]());
original.write("bin/tool", '#!/bin/sh\necho tool "$@"\n', 0o755);
original.write("settings.sh", "COLOUR=red\nshade() { echo dark $COLOUR; }\n");
original.sh(`git config --global gitsh.hints false; git tag v1.0; git branch fix/a; mkdir -p docs src/lib
  for f in docs/guide.md src/a.js src/b.js src/lib/c.js README; do echo $f >> $f; done
  git add .; git commit -qm Second; git tag v1.1; git branch fix/b; git branch wip; echo edit >> src/a.js
  for f in .env notes.txt 'my file.txt' B.log a.log docs/draft.md; do echo "$f" > "$f"; done`);

function twin() {
  const sandbox = new Sandbox({ repository: false, env });
  cpSync(original.home, sandbox.home, { recursive: true });
  sandbox.sh("git status");
  return sandbox;
}

function outcome(sandbox: Sandbox, output: string, statusAndDirectory: string) {
  const state = sandbox.sh(`cd; find . -name .git -prune -o -name .gitsh_history -o -name ending -o -name all.tgz -o \
      -type f -exec cksum {} + -o -print | sort
    cd project; git for-each-ref; git ls-files -s; git stash list; git branch --show-current`);
  const anywhere = (text: string) => text.replaceAll(sandbox.home, "~");
  return { output: anywhere(output), ending: anywhere(statusAndDirectory), state };
}

async function inGitsh(line: string) {
  using sandbox = twin();
  await using shell = await ShellSession.start(sandbox);
  const output = await shell.run(pasted(line));
  return outcome(sandbox, output, await shell.run(":echo $?; !pwd -P"));
}

async function inBash(line: string) {
  using sandbox = twin();
  // The outer shell marks the end of the output, however the line ends.
  sandbox.write("~/ending", sandbox.directory);
  const script = `${line}\nstatus=$?; pwd -P > ~/ending; exit $status`;
  const argv = ["sh", "-c", 'bash --norc -O expand_aliases -c "$0" bash; echo "<end $?>"; read wait', script];
  await using bash = new TerminalSession(sandbox, { argv });
  await bash.waitFor(() => /<end \d+>/.test(bash.output));
  const [, output = "", status] = /^(.*)<end (\d+)>/s.exec(Bun.stripANSI(bash.output).replaceAll("\r", "")) ?? [];
  return outcome(sandbox, output.trimEnd(), `${status}\n${sandbox.read("~/ending").trimEnd()}`);
}

test("there are at least 150 lines", () => {
  expect(LINES.length).toBeGreaterThanOrEqual(150);
});

test.each(LINES)("as in bash: %j", async (line) => {
  const [actual, expected] = await Promise.all([inGitsh(line), inBash(line)]);
  expect(actual).toEqual(expected);
});
