import { expect, test } from "bun:test";
import { filesIn, gitVersion, hasReftable } from "../undo/harness.ts";
import { REMOTE, STACK, Stacks } from "./harness.ts";

const MOVED = ["Moved printer onto parser (2 commits)", "Moved docs onto printer (1 commit)"];
const CONFLICT = `${STACK}; on side; add s1; to parser; echo mine > r1; git add r1; amend`;

test.each([
  ["an amend", "amend", "p1 p2"],
  ["a new commit", "add p3", "p1 p2 p3"],
  ["a dropped commit", "git reset -q --hard HEAD^", "p1"],
  ["a rebase", "to main; add m1; git rebase -q main parser", "p1 p2"],
  ["a squash", "git reset -q --soft main; git commit -qm p", "p"],
  ["an amend, from the top", "amend; to docs", "p1 p2"],
  ["an amend, from a backup", "amend; on backup printer", "p1 p2"],
  [
    "an amend, with a tag of the same name",
    "git config core.warnAmbiguousRefs false; git tag parser main; git tag printer main; amend",
    "p1 p2",
  ],
  ["an amend, with a copy of the branch", "git branch -c parser copy; amend", "p1 p2"],
])("moves the stack after %s", (_name, change, parser) => {
  using project = new Stacks(`${STACK}; ${change}`);
  const before = project.fingerprint();
  expect(project.says(":restack")).toEqual(MOVED);
  expect(project.subjects("main..docs")).toBe(`${parser} r1 r2 d1`);
  expect(project.subjects("heads/parser..docs")).toBe("r1 r2 d1");
  expect(project.fingerprint().git[0]).toBe(before.git[0]);
  expect(project.says(":restack")).toEqual(["Nothing to restack"]);
  project.do(":undo");
  expect(project.fingerprint()).toEqual(before);
  expect(project.says(":restack")).toEqual(MOVED);
});

test.skipIf(!hasReftable)("works with reftable", () => {
  using project = new Stacks(`${STACK}; amend`, { init: "--ref-format=reftable" });
  expect(project.says(":restack")).toEqual(MOVED);
});

test("-n and --dry-run print a tree and change nothing", () => {
  using project = new Stacks(`${STACK}; on side; add s1; git worktree add -q ../other docs; to parser; amend`);
  const before = project.fingerprint();
  const tree = [
    "parser",
    "├─ printer: would move onto parser (2 commits)",
    "│  └─ docs: would be left, as it is checked out in ~/other",
    "└─ side: would move onto parser (1 commit)",
  ];
  expect(project.says(":restack -n")).toEqual(tree);
  expect(project.gitsh(["--dry-run", "-c", ":restack"]).stdout).toContain(tree[1]);
  expect(project.fingerprint()).toEqual(before);
});

test("other stacks wait for --all, and the lowest branch and a backup stay", () => {
  using project = new Stacks(`${STACK}; git branch backup printer; amend; to main; add m1`);
  const { parser, backup } = project.branches();
  expect(project.says(":restack")).toEqual(["Nothing to restack here; --all looks at every stack"]);
  project.script("on other; add o1; git config rebase.updateRefs true");
  expect(project.says(":restack")).toEqual(["Nothing to restack"]);
  expect(project.says(":restack --all")).toEqual(MOVED);
  expect(project.branches()).toMatchObject({ parser, backup });
});

test("uncommitted work, the stash and `switch -` are as they were", () => {
  using project = new Stacks(`${STACK}; amend; to main; to printer; echo old > README; git stash -q
    echo staged > r1; git add r1; echo unstaged >> r1; git rm -q r2; echo new > new; chmod +x README`);
  const state = () => project.script("git status -sb; git diff; git diff --cached; git stash list; cat new");
  const before = state();
  expect(project.roundTrip(":restack").split("\n")).toEqual(MOVED);
  project.do(":restack");
  expect(state()).toBe(before);
  expect(project.script("git rev-parse --abbrev-ref @{-1}")).toBe("main");
});

test("the current branch is left if its move would change an uncommitted file", () => {
  using project = new Stacks(`${STACK}; amend; to printer; echo mine > p2`);
  expect(project.refused(":restack").split("\n")).toEqual([
    "Left printer: uncommitted work is in the way; commit or stash first",
    "Left docs: it is built on printer, which was left",
  ]);
});

test("a conflict stops in an ordinary rebase, and a second run does the rest", () => {
  using project = new Stacks(CONFLICT);
  expect(project.says(":restack", 1)).toContain("gitsh: stopped in the rebase of printer onto parser");
  expect(project.refused(":restack")).toContain("'rebase --continue' or 'rebase --abort' comes before :restack");
  project.script("echo both > r1; git add r1; git rebase --continue");
  expect(project.says(":restack")).toEqual([MOVED[1], "Moved side onto parser (1 commit)"]);
  expect(project.subjects("main..docs")).toBe("p1 p2 r1 r2 d1");
});

test(":undo takes back a run that stopped at a conflict", () => {
  using project = new Stacks(CONFLICT);
  project.roundTrip(":restack");
});

test("with uncommitted work, a branch that conflicts is left and the others move", () => {
  using project = new Stacks(`${CONFLICT}; echo mine > README`);
  const { printer, docs } = project.branches();
  expect(project.says(":restack 2>/dev/null", 1).filter((line) => /^(Left|Moved|gitsh)/.test(line))).toEqual([
    "Left printer: it conflicts with parser, and there is uncommitted work; commit or stash first",
    "Left docs: it is built on printer, which was left",
    "Moved side onto parser (1 commit)",
  ]);
  expect(project.branches()).toMatchObject({ printer, docs });
  expect(project.script("git status -sb; git stash list")).toBe("## parser\n M README");
});

test("hooks run, and --trace shows the commands", () => {
  using project = new Stacks(`${STACK}; amend`);
  project.write(".git/hooks/pre-rebase", '#!/bin/sh\ntest "$2" != docs\n', 0o755);
  const { status, stdout, stderr } = project.gitsh(["--trace", "-c", ":restack"]);
  expect([status, stdout]).toEqual([1, `${MOVED[0]}\nLeft docs: git refused to rebase it\n`]);
  expect(stderr).toMatch(/^\+ git .*rebase .*--onto refs\/heads\/parser \w+ printer$/m);
  expect(project.script("git branch --show-current")).toBe("parser");
});

test.each([
  ["it is checked out in ~/other", `${STACK}; amend; git worktree add -q ../other printer`],
  ["it has merge commits of its own", `${STACK}; to main; add m1; to printer; git merge -q main; to parser; amend`],
  ["its reflog has expired", `${STACK}; amend; git reflog expire --expire=all refs/heads/printer`],
  ["the reflog of parser has expired", `${STACK}; amend; git reflog expire --expire=all refs/heads/parser`],
  ["parser has no commits of its own any more", `${STACK}; git reset -q --hard main`],
  ["it has rewritten a commit that parser still has", "on parser; add p1 p2; on printer; amend; on docs; add d1"],
  [
    "it has rewritten a commit that parser still has",
    "on parser; add p1 p2; on printer; git reset -q HEAD^; add p2b; git add .; git commit -qm rest; on docs; add d1",
  ],
  [
    "parser and twin fit equally as its parent",
    "on parser; add p1; on twin main; add p1; on printer; add r1; on docs; add d1; to parser; amend",
  ],
])("leaves a branch, and what is built on it, if %s", (reason, setUp) => {
  using project = new Stacks(setUp, { frozen: reason.includes("equally") });
  const before = project.fingerprint();
  expect(project.says(":restack")).toEqual(
    expect.arrayContaining([`Left printer: ${reason}`, expect.stringMatching(/^Left docs: .* printer\b/)]),
  );
  expect(project.fingerprint()).toEqual(before);
});

test("with every reflog expired, nothing moves", () => {
  using project = new Stacks(`${STACK}; amend; git reflog expire --expire=all --all`);
  const before = project.fingerprint();
  expect(project.says(":restack")).toContain("Left printer: its reflog has expired");
  expect(project.fingerprint()).toEqual(before);
});

test("a split stays in doubt when its parent moves, until it is rebased by hand", () => {
  using project = new Stacks("on low; add l1; on parser; add p1 p2; on printer; amend; add r1; to low; amend");
  const left = "Left printer: it has rewritten a commit that parser still has";
  expect(project.says(":restack")).toEqual(["Moved parser onto low (2 commits)", left]);
  expect(project.says(":restack")).toEqual([left]);
  project.script("git rebase -q --onto parser printer^ printer; to parser; amend");
  expect(project.says(":restack")).toEqual(["Moved printer onto parser (1 commit)"]);
});

test.each([
  ["was renamed", "git branch -m parser lexer; git branch -m docs manual", "printer onto lexer (2 commits)"],
  ["lost its parent", "git branch -qD printer", "docs onto parser (3 commits)"],
  ["was given a lower parent", "git rebase -q --onto parser printer docs; to parser", "docs onto parser (1 commit)"],
])("follows a branch that %s", (_name, change, moved) => {
  using project = new Stacks(`${STACK}; ${change}; amend`);
  expect(project.says(":restack")).toContain(`Moved ${moved}`);
});

test.skipIf(Bun.semver.order(gitVersion, "2.38.0") < 0)("follows rebase --update-refs", () => {
  using project = new Stacks(`${STACK}; git branch backup; to main; add m1
    git rebase -q --update-refs main docs; to parser; amend`);
  expect(project.says(":restack")).toEqual(MOVED);
});

test("moves branches that were fetched from someone else, whichever came first", () => {
  const theirs = `${REMOTE}; forge '${STACK}; git push -q origin parser printer docs'; git fetch -q`;
  using project = new Stacks(`${theirs}; to docs; to printer; to parser; amend`);
  expect(project.says(":restack")).toEqual(MOVED);
});

test("moves one's own branch when the branch under it is rewritten by its author", () => {
  using project = new Stacks(`${REMOTE}; forge 'on parser; add p1 p2; publish parser'; git fetch -q; to parser
    on mine; add m1; forge 'to parser; amend; publish parser'; git fetch -q; to parser; git reset -q --hard @{u}`);
  expect(project.says(":restack")).toEqual(["Moved mine onto parser (1 commit)"]);
  expect(project.subjects("main..mine")).toBe("p1 p2 m1");
});

test.each([
  ["a remote's branch", "origin/release", "Nothing to restack"],
  ["a tag", "v1", "Left two: some of its commits may belong to one"],
])("two branches that start from %s are not put on each other", (_name, start, said) => {
  using project = new Stacks(
    `${REMOTE}; forge 'on release; add x1; git tag v1; publish release v1'; git fetch -q
    on one ${start}; add a1; on two ${start}; add b1`,
    { frozen: true },
  );
  const before = project.branches();
  expect(project.says(":restack --all")).toContain(said);
  expect(project.branches()).toEqual(before);
});

test("times tell whose commit it is where no reflog does", () => {
  using project = new Stacks(`to --detach; add p1; GIT_COMMITTER_DATE='@1700000000 +0000' on parser
    on printer; add r1; to parser; add p2`);
  expect(project.says(":restack")).toEqual(["Left printer: it may only start where parser did"]);
  project.script("git reset -q --hard HEAD^; amend");
  expect(project.says(":restack")).toEqual(["Moved printer onto parser (1 commit)"]);
});

test("a branch from main is not the child of one that was merged there", () => {
  using project = new Stacks("on old; add o1; to main; git merge -q old; on new; add n1; to old; add o2");
  expect(project.says(":restack --all")).toEqual(["Nothing to restack"]);
});

test("a branch that its parent has merged stays", () => {
  using project = new Stacks(`${STACK}; git merge -q --no-ff docs`);
  expect(project.says(":restack")).toEqual(["Nothing to restack"]);
});

test("a detached HEAD needs --all, and is come back to", () => {
  using project = new Stacks(`${STACK}; amend; to --detach; add loose`);
  const head = project.script("git rev-parse HEAD");
  expect(project.refused(":restack")).toContain("HEAD is detached");
  expect(project.says(":restack --all")).toEqual(MOVED);
  expect(project.script("git rev-parse HEAD; git branch --show-current")).toBe(head);
});

test.each([
  ["git merge printer", "'merge --continue' or 'merge --abort'"],
  ["git cherry-pick printer^", "'cherry-pick --continue' or 'cherry-pick --abort'"],
  ["git bisect start", "'bisect reset'"],
])("refuses in the middle of %s", (operation, ending) => {
  using project = new Stacks(`${CONFLICT}; ${operation} || :`);
  for (const name of [":restack", ":sync"]) expect(project.refused(name)).toContain(`${ending} comes before ${name}`);
});

test("refuses wrong arguments, a branch with no commit, and a place with no work tree", () => {
  using project = new Stacks(`${STACK}; amend; to --orphan empty`);
  expect(project.refused(":restack docs")).toBe("usage: :restack [-n] [--all]");
  expect(project.refused(":sync --all")).toBe("usage: :sync [-n] [--merged] [remote]");
  expect(project.refused(":restack --all")).toContain("no commit yet");
  expect(project.try(":restack", "..").output).toBe("gitsh: :restack needs a repository with a work tree");
});

const SUBMODULE = "git init -q sub; (cd sub; add s1); git add sub 2>/dev/null; git commit -qm Sub";

test.each([
  ["a file that is no longer tracked", "", "echo mine > README; git rm -q --cached README"],
  ["a file that is only meant to be added", "", "echo mine > new; git add -N new"],
  ["a change that git is told to overlook", "", "echo mine > README; git update-index --assume-unchanged README"],
  ["a change that is only staged", "", "echo mine > README; git add README; echo hello > README"],
  ["an untracked file that a branch has", "", "echo mine > d1"],
  ["a submodule's new commit", SUBMODULE, "cd sub; add s2"],
  ["a submodule's staged commit", SUBMODULE, "(cd sub; add s2); git add sub"],
  ["a submodule's staged commit, and a file", SUBMODULE, "(cd sub; add s2); git add sub; echo mine > README"],
])("%s is as it was, whether or not branches could move", (_name, start, work) => {
  using project = new Stacks(`${start}\n${STACK}; amend; ${work}`);
  const state = () => [project.script("git status -sb; git ls-files -sv; git stash list"), filesIn(project.directory)];
  const before = state();
  const { output } = project.try(":restack");
  expect(state(), output).toEqual(before);
  expect(project.script("git diff --name-only printer^^ printer"), output).toBe("r1\nr2");
});
