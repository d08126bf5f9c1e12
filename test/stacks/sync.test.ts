import { expect, test } from "bun:test";
import { REMOTE, STACK, Stacks } from "./harness.ts";

const PUBLISHED = `${REMOTE}; ${STACK}; publish parser printer docs`;
const MOVED = ["Moved printer onto main (2 commits)", "Moved docs onto printer (1 commit)"];
const KEPT = "Kept topic: its upstream is gone, but not all of its work is in main";

test.each([
  ["squashed", "squash parser", 3],
  ["rebased", "git cherry-pick main..origin/parser", 4],
  ["merged", "git merge -q origin/parser", 5],
])("deletes a branch that was %s, after moving what is built on it", (how, merge, count) => {
  using project = new Stacks(`${PUBLISHED}; to printer; forge 'add m1; ${merge}; add m2; close parser'`);
  const before = project.local();
  expect(project.says(":sync -n")).toEqual([
    `main: would get ${count} new commits`,
    ...MOVED.map((line) => line.replace("Moved", "Would move")),
    `Would delete parser (${how} into main)`,
  ]);
  expect(project.local()).toEqual(before);
  expect(project.says(":sync")).toEqual([
    `main: ${count} new commits`,
    ...MOVED,
    `Deleted parser (${how} into main; was HASH)`,
  ]);
  expect([project.subjects("main..docs"), project.subjects("docs..origin/main")]).toEqual(["r1 r2 d1", ""]);
  expect(Object.keys(project.branches())).toEqual(["docs", "main", "printer"]);
  project.do(":undo");
  expect(project.local()).toEqual(before);
});

test("a stack that was squashed one branch at a time goes", () => {
  using project = new Stacks(`${PUBLISHED}; forge 'squash parser; add m1; squash printer; close parser printer'`);
  const hash = project.script("git rev-parse --short printer");
  expect(project.do(":sync").split("\n").slice(1)).toEqual([
    "Moved docs onto main (1 commit)",
    "Switched to main",
    expect.stringMatching(/^Deleted parser \(squashed/),
    `Deleted printer (squashed into main; was ${hash})`,
  ]);
});

const LINES =
  "seq 20 | sed s/.*/same/ > lines; seq 20 > numbers; printf '\\0a' > binary; git add .; git commit -qm Files";
const edit = (script: string) => `${script}; git add -A; git commit -qm Edit`;
const sed = (expression: string, file = "numbers") =>
  edit(`sed "${expression}" ${file} > ../new; cat ../new > ${file}`);
const withTopic = (mine: string, theirs: string) =>
  new Stacks(`${LINES}; ${REMOTE}; on topic; ${mine}; publish topic; to main; forge '${theirs}; close topic'`);

test.each([
  ["white space", sed("s/^5$/five /"), sed("s/^5$/five/")],
  ["a mode", edit("echo x > new; chmod +x new"), edit("echo x > new")],
  ["a last line break", edit("printf x > new"), edit("echo x > new")],
  ["a byte that is not UTF-8", edit("printf '\\351\\n' >> numbers"), edit('printf "\\350\\n" >> numbers')],
  ["a binary file", edit("printf b >> binary"), edit("printf c >> binary")],
  ["the place of a line", sed("5s/same/other/", "lines"), sed("15s/same/other/", "lines")],
  ["one commit more", "add t1 t2", "add t1"],
  ["an empty commit", "git commit -q --allow-empty -m Idea", "git commit -q --allow-empty -m Other"],
  ["a change made again", "add t1; git revert HEAD; add t1 t2", "add t1; git revert HEAD; add t2"],
  [
    "a change in a merge commit",
    "add t1; to main; add m1; publish main; to topic; git merge -q --no-commit main; add evil",
    "add t1",
  ],
])("keeps a branch that differs by %s", (_name, mine, theirs) => {
  using project = withTopic(mine, theirs);
  expect(project.says(":sync").at(-1)).toBe(KEPT);
  expect(project.branches()).toHaveProperty("topic");
});

test("a change that main had, and took back before the branch began, proves nothing", () => {
  using project = new Stacks(`${REMOTE}; on older; add o1; to main; add t1; git revert HEAD; publish main
    on topic; add t1; publish topic older; forge 'close topic older'`);
  expect(project.says(":sync")).toContain(KEPT);
});

test.each([
  ["main changed the lines around it", sed("s/^10$/ten/"), `${sed("1,3d; s/^8$/eight/; s/^12$/x/")}; squash topic`],
  ["main changed it again later", sed("s/^10$/ten/"), `squash topic; ${sed("s/^ten$/TEN/")}`],
  ["it has a binary file and a mode", edit("printf b >> binary; chmod +x numbers"), "add m1; squash topic"],
  ["it renames a file", edit("git mv lines 'ü \"x'"), "add m1; squash topic"],
  ["it had merged main", "add t1; to main; add m1; publish main; to topic; git merge -q main; add t2", "squash topic"],
])("proves a squash though %s", (_name, mine, theirs) => {
  using project = withTopic(mine, theirs);
  expect(project.says(":sync").at(-1)).toBe("Deleted topic (squashed into main; was HASH)");
});

test("--merged takes branches with an upstream or none, but not those with no commits of their own", () => {
  using project = new Stacks(`${REMOTE}; on pushed; add a1; publish pushed; git branch backup; on local main; add b1
    on open main; add c1; on fresh main; publish fresh; forge 'git merge -q origin/pushed; add m1 b1'`);
  expect(project.says(":sync")).toEqual(["main: 3 new commits"]);
  expect(project.says(":sync")).toEqual(["Nothing to do"]);
  project.do(":sync --merged");
  expect(Object.keys(project.branches())).toEqual(["backup", "fresh", "main", "open"]);
});

test("fast-forwards what is only behind, and names the rest", () => {
  using project =
    new Stacks(`${REMOTE}; for name in behind diverged dirty elsewhere; do on $name main; publish $name; done
    forge 'for name in behind diverged dirty elsewhere; do to $name; add new; publish $name; done'
    to diverged; add mine; to dirty; echo mine > new; git worktree add -q ../other elsewhere`);
  const before = project.branches();
  expect(project.says(":sync")).toEqual([
    "behind: 1 new commit",
    "dirty: no fast-forward, as uncommitted work is in the way",
    "diverged: no fast-forward, as it has diverged from origin/diverged",
    "elsewhere: no fast-forward, as it is checked out in ~/other",
  ]);
  expect(project.branches()).toEqual({ ...before, behind: project.script("git rev-parse origin/behind") });
  project.script("rm new; echo mine > README");
  expect(project.says(":sync")).toContain("dirty: 1 new commit");
  expect(project.script("git status -s")).toBe(" M README");
});

test("a branch that :sync fast-forwarded is still its child's parent", () => {
  using project = new Stacks(`${PUBLISHED}; to main; forge 'to parser; add p3; publish parser'`);
  project.do(":sync");
  expect(project.says(":restack --all")[0]).toBe("Moved printer onto parser (2 commits)");
});

const SQUASHED = `${PUBLISHED}; forge 'squash parser; close parser'`;

test.each([
  ["to main; git worktree add -q ../other parser", "Kept parser: it is checked out in ~/other"],
  ["git worktree add -q ../other docs", "Kept parser: docs is still built on it"],
  ["git worktree add -q ../other main", "Kept parser: git could not switch to main"],
])("keeps a merged branch until a work tree is gone: %s", (change, kept) => {
  using project = new Stacks(`${SQUASHED}; ${change}`);
  expect(project.says(":sync")).toContain(kept);
  project.script("git worktree remove ../other");
  expect(project.says(":sync").at(-1)).toBe("Deleted parser (squashed into main; was HASH)");
  expect(project.subjects("origin/main..docs")).toBe("r1 r2 d1");
});

test("after a conflict, the next :sync goes on", () => {
  using project = new Stacks(`${SQUASHED}; forge '${edit("echo theirs > r1")}'`);
  expect(project.says(":sync", 1)).toContain("gitsh: stopped in the rebase of printer onto main");
  project.script("echo both > r1; git add r1; git rebase --continue");
  expect(project.says(":sync").slice(-2)).toEqual([MOVED[1], "Deleted parser (squashed into main; was HASH)"]);
  expect(project.subjects("main..docs")).toBe("r1 r2 d1");
});

test("uses the remote's copy of the default branch, and makes a local one to switch to", () => {
  using project = new Stacks(`${SQUASHED}; git branch -qD main; echo mine > README`);
  expect(project.says(":sync").slice(0, 3)).toEqual([...MOVED, "Switched to main"]);
  expect(project.script("git status -sb")).toBe("## main...origin/main\n M README");
});

test("a squash that is only in the local main proves nothing", () => {
  using project = new Stacks(`${REMOTE}; on topic; add t1; publish topic; to main; squash topic; forge 'close topic'`);
  expect(project.says(":sync --merged")).toEqual([KEPT]);
});

test("the default branch is the one that the remote's HEAD names, and is never deleted", () => {
  using project = new Stacks(`${REMOTE}; on trunk; add k1; publish trunk; git remote set-head origin trunk
    on topic; add t1; publish topic; forge 'to trunk; squash topic; publish trunk; close topic'`);
  expect(project.says(":sync --merged")).toEqual([
    "trunk: 1 new commit",
    "Switched to trunk",
    "Deleted topic (squashed into trunk; was HASH)",
  ]);
});

test("in a fork, it fetches both remotes and proves against the one that main follows", () => {
  using project =
    new Stacks(`${REMOTE}; git remote rename origin upstream; git clone -q --bare ../remote.git ../fork.git
    git remote add origin ../fork.git; on topic; add t1; publish topic; on next; add n1
    forge 'add m1 t1'; git -C ../fork.git branch -qD topic`);
  expect(project.says(":sync origin")).toEqual([KEPT]);
  expect(project.says(":sync")).toEqual([
    "main: 2 new commits",
    "Moved next onto main (1 commit)",
    "Deleted topic (squashed into main; was HASH)",
  ]);
});

test("works in a shallow clone", () => {
  using project =
    new Stacks(`add a b c; ${REMOTE}; cd ..; mv project old; git clone -q --depth 1 --no-single-branch "file://$PWD/remote.git" project
    cd project; ${STACK}; publish parser; forge 'add m1; squash parser; close parser'`);
  expect(project.says(":sync").slice(1, 3)).toEqual(MOVED);
  project.script("to printer; amend");
  expect(project.says(":restack")).toEqual([MOVED[1]]);
  expect(project.script("git rev-parse --is-shallow-repository; git branch --list parser")).toBe("true");
});

test("comes back to a detached HEAD", () => {
  using project = new Stacks(`${SQUASHED}; to --detach`);
  const head = project.script("git rev-parse HEAD");
  expect(project.says(":sync").slice(1)).toEqual([...MOVED, "Deleted parser (squashed into main; was HASH)"]);
  expect(project.script("git rev-parse HEAD; git branch --show-current")).toBe(head);
});

test.each([
  ["", ":sync", "this repository has no remote"],
  [REMOTE, ":sync other", "there is no remote 'other'; this repository has origin"],
  ["git remote add a ../a; git remote add b ../b", ":sync", "say which remote to use; this repository has a, b"],
  [`${SQUASHED}; git fetch -qp; mv ../remote.git ../gone`, ":sync", "could not fetch origin, so no branch was changed"],
  ["git init -q --bare ../r; git remote add origin ../r; git push -q origin main:x", ":sync", "no default branch"],
])("says what is missing: %#", (setUp, line, message) => {
  using project = new Stacks(setUp);
  expect(project.refused(line)).toContain(message);
});

test("a branch that another work tree is rebasing stays, and does not hold up the others", () => {
  using project = new Stacks(`${PUBLISHED}; to main; git worktree add -q ../other printer
    GIT_SEQUENCE_EDITOR='echo break >' git -C ../other rebase -qi HEAD^
    forge 'for name in parser printer docs; do to $name; add $name; publish $name; done'`);
  const { printer } = project.branches();
  expect(project.says(":sync 2>/dev/null")).toEqual([
    "docs: 1 new commit",
    "parser: 1 new commit",
    "printer: no fast-forward, as git refused",
  ]);
  expect(project.branches().printer).toBe(printer);
});

test("proves a branch that landed before a merge brought in the commit under it", () => {
  using project = new Stacks(`${REMOTE}; on older; add o1
    (export GIT_COMMITTER_DATE="@$(($(date +%s) + 3600)) +0000"; on parser main; add p1; on printer; add r1
    on docs parser; add d1); publish --all
    forge 'add m1; git cherry-pick origin/parser origin/printer; git merge -q origin/docs; close older parser printer docs'`);
  project.do(":sync");
  expect(Object.keys(project.branches())).toEqual(["main", "older"]);
});
