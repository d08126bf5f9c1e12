import { describe, expect, test } from "bun:test";
import { ShellSession } from "../support/shell.ts";
import { Project, WITH_SUBMODULE } from "./harness.ts";

const EDITED = `${WITH_SUBMODULE}; echo mine > sub/README`;

describe("a submodule's uncommitted files", () => {
  test.each([
    [EDITED, "submodule update --force"],
    [EDITED, "submodule foreach git reset --hard"],
    [EDITED, "reset --hard --recurse-submodules"],
    [EDITED, "restore --recurse-submodules ."],
    [`${EDITED}; echo mine > README; git config submodule.recurse true`, "reset --hard"],
    [`${EDITED}; git config submodule.recurse true`, "checkout -f"],
    [`${WITH_SUBMODULE}; echo new > sub/new`, "submodule foreach git clean -f"],
    [EDITED, "!rm sub/README"],
  ])("%#: come back", (setUp, line) => {
    using project = new Project(setUp);
    expect(project.roundTrip(line)).toMatch(/discarded files? (is|are) kept; :undo brings/);
  });

  test("one that had been deleted goes again", () => {
    using project = new Project(`${WITH_SUBMODULE}; rm sub/README`);
    project.roundTrip("submodule update --force");
  });

  test("come back after a stop, where the submodule was moved", () => {
    using project = new Project(`${EDITED}; git -C sub commit -q --allow-empty -m Ahead`);
    const commit = project.sh("git -C sub rev-parse HEAD").trim();
    project.do("submodule update --force");
    expect(project.refused(":undo")).toContain(`it moved the submodule sub from ${commit}`);
    project.do(":undo");
    expect(project.read("sub/README")).toBe("mine\n");
  });

  test("are not said to be kept if part of one was only staged", () => {
    using project = new Project(`${EDITED}; git -C sub add README; echo later > sub/README`);
    expect(project.do("submodule -q update --force")).toMatch(/^gitsh: not kept for :undo .*: sub\/README.staged$/);
    project.do(":undo");
    expect(project.read("sub/README")).toBe("later\n");
  });

  test("are not said to be kept if one is not", () => {
    using project = new Project(`${EDITED}; echo mine > README; yes | head -c 40000 > sub/README
      git config --global gitsh.undoLimit 10k`);
    expect(project.do("reset -q --hard --recurse-submodules")).toBe(
      "gitsh: not kept for :undo (past gitsh.undoLimit): sub/README",
    );
  });
});

test.each([
  [EDITED, "submodule deinit -f sub", "sub"],
  [EDITED, "rm -f sub", "sub"],
  ["git worktree add -q ../other; echo mine > ../other/README", "worktree remove --force ../other", "other"],
])("%#: where the tree is gone, :undo stops once and --into has the files", (setUp, line, name) => {
  using project = new Project(`${setUp}; echo .env > ../ignore; git config --global core.excludesFile ~/ignore
    for tree in sub ../other; do [ ! -d $tree ] || echo secret > $tree/.env; done`);
  expect(project.do(`tag a\n${line}`)).toContain("2 discarded files are kept; :undo --into DIR 2 brings them back");
  expect(project.refused(":undo")).toContain("':undo --into DIR 2'");
  project.do(":undo --into ../old 2");
  expect(project.sh(`cd ../old/${name}; cat README .env`)).toBe("mine\nsecret\n");
});

test.each([
  ["git submodule -q deinit sub", "submodule update --init", /it checked out the submodule sub/],
  [
    "git -C sub branch b",
    "submodule foreach git branch -D b",
    /deleted branches in the submodule sub.*\n +\w{40} refs\/heads\/b/,
  ],
  ["git worktree add -q --detach ../other", "worktree remove ../other", /the work tree other, at \w{40},/],
])("%#: what else was done there is not passed over for an older step", (setUp, line, message) => {
  using project = new Project(`${WITH_SUBMODULE}; ${setUp}`);
  project.do(`tag a\n${line}`);
  expect(project.refused(":undo")).toMatch(message);
});

test("at the prompt, :undo and :redo follow -C while that was the last thing done", async () => {
  using project = new Project(EDITED);
  await using shell = await ShellSession.start(project);
  await shell.run("tag a");
  await shell.run("-C sub reset --hard");
  expect(await shell.run(":undo")).toStartWith(`Undid 1: -C sub reset --hard (in ${project.path("sub")})`);
  expect(project.read("sub/README")).toBe("mine\n");
  expect(await shell.run(":redo")).toStartWith("Redid 1: -C sub reset --hard (in");
  await shell.run("tag b");
  expect(await shell.run(":undo")).toStartWith("Undid 2: tag b\n");
});

test("worktree add -B says where the branch was, and is undone once the tree is gone", () => {
  using project = new Project("git branch b; git commit -q --allow-empty -m Second");
  const old = project.sh("git rev-parse b");
  project.do("worktree add -B b ../other");
  expect(project.refused(":undo")).toContain(`before it, b was at ${old.trim()}`);
  project.sh("git worktree remove ../other");
  project.do(":undo 1");
  expect(project.sh("git rev-parse b")).toBe(old);
});

test("a bare repository that says so in config.worktree has no branch checked out", () => {
  using project = new Project(`git clone -q --bare . ../bare.git; cd ../bare.git; git worktree add -q ../tree -b work
    git config extensions.worktreeConfig true; git config --unset core.bare; git config --worktree core.bare true
    git -C ../tree commit -q --allow-empty -m Second`);
  project.roundTrip("update-ref refs/heads/main work", "../tree");
  project.roundTrip("update-ref refs/heads/main work", "../bare.git");
});
