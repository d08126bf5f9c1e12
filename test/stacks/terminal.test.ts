import { expect, test } from "bun:test";
import { executable } from "../support/sandbox.ts";
import { ShellSession } from "../support/shell.ts";
import { TerminalSession } from "../support/terminal.ts";
import { REMOTE, STACK, Stacks } from "./harness.ts";

const HINT = "gitsh: 2 branches are built on the old parser; :restack moves them";

test.each(["commit -q --amend -m Again", "reset -q --hard HEAD^", "rebase -q main", "again"])(
  "after %s, a hint names :restack, and one :undo takes that back",
  async (line) => {
    using project = new Stacks(
      `${STACK}; to main; add m1; to parser; git config alias.again 'commit -q --amend -m Again'`,
    );
    await using shell = await ShellSession.start(project);
    shell.type(`${line}\r`);
    await shell.waitFor(`${HINT}\nproject parser@`);
    const before = project.fingerprint();
    await shell.run(":restack");
    await shell.waitFor("Moved docs onto printer (1 commit)");
    await shell.run(":undo");
    expect(project.fingerprint()).toEqual(before);
  },
);

test("the hint comes once, only where a branch is stranded, and not if hints are off", async () => {
  using project = new Stacks(`${STACK}; on low main; add l1; on high; add h1; to docs`);
  await using shell = await ShellSession.start(project);
  await shell.run("commit -q --amend -m Top");
  await shell.run(":set gitsh.hints false; switch -q parser; commit -q --amend -m Off");
  await shell.run("switch -q main; commit -q --amend -m Main");
  await shell.run(":unset gitsh.hints; switch -q low; commit -q --amend -m Low");
  await shell.waitFor("1 branch is built on the old low; :restack moves it");
  await shell.run("reset -q");
  await shell.run("sync");
  await shell.waitFor("hint: that was the program sync; :sync fetches");
  expect(shell.screen.match(/built on the old/g)).toHaveLength(1);
});

/** The second rebase stops in a hook, part of the way through, until it is interrupted. */
function stuck() {
  const project = new Stacks(`${REMOTE}; ${STACK}; publish parser
    forge 'add m1; squash parser; close parser'; echo staged >> README; git add README; echo unstaged >> README`);
  const hook = "#!/bin/sh\ngrep -q docs .git/rebase-merge/head-name 2>/dev/null || exit 0\necho stuck; exec sleep 60\n";
  project.write(".git/hooks/post-commit", hook, 0o755);
  return project;
}

function expectNothingLost(project: Stacks, docs: string) {
  expect(project.script("git status -s; git stash list; git branch --show-current; cat README")).toBe(
    "MM README\nparser\nhello\nstaged\nunstaged",
  );
  expect(project.branches().docs).toBe(docs);
  expect(project.fingerprint().operation).toEqual({});
  project.script("rm .git/hooks/post-commit");
  expect(project.says(":sync").slice(0, 2)).toEqual(["Moved docs onto printer (1 commit)", "Switched to main"]);
  expect(project.subjects("main..docs")).toBe("r1 r2 d1");
}

test("a slow rebase shows progress, and Ctrl-C goes back to where it began", async () => {
  using project = stuck();
  const { docs } = project.branches();
  await using shell = await ShellSession.start(project);
  shell.type(":sync; !touch after\r");
  await shell.waitFor(() => shell.screen.includes("Moving docs onto printer…") && shell.screen.includes("stuck"));
  shell.type("\x03");
  await shell.waitForPrompt(1);
  expect(project.has("after")).toBe(false);
  expectNothingLost(project, docs);
});

test("Ctrl-C in a script does so too, before the script dies of it", async () => {
  using project = stuck();
  const { docs } = project.branches();
  await using terminal = new TerminalSession(project, { argv: [executable, "-c", ":sync"] });
  await terminal.waitFor("stuck");
  terminal.type("\x03");
  await terminal.process.exited;
  expect(terminal.process.signalCode).toBe("SIGINT");
  expectNothingLost(project, docs);
});
