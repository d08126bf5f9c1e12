import { describe, expect, test } from "bun:test";
import { executable } from "../support/sandbox.ts";
import { DIVERGED, filesIn, Project, WITH_REMOTE } from "./harness.ts";

const hash = (project: Project, revision: string) => project.sh(`git rev-parse ${revision}`).trim();

describe("what is said", () => {
  test("a discard, its undo and its redo", () => {
    using project = new Project("echo a > a; git add a; git commit -qm A; echo mine > a; echo mine > README");
    expect(project.do("reset -q --hard")).toBe("gitsh: 2 discarded files are kept; :undo brings them back");
    expect(project.do(":undo -n")).toBe("Would undo 1: reset -q --hard\n  restore README, a");
    expect(project.gitsh(["--dry-run", "-c", ":undo --forget; :undo"]).stdout).toStartWith(
      "Would forget 1 step\nWould undo 1",
    );
    expect(project.read("a")).toBe("a\n");
    expect(project.do(":undo")).toBe("Undid 1: reset -q --hard\n  restored README, a");
    expect(project.do(":undo --list")).toMatch(/^1 +\d+ s ago {2}undone {2}reset -q --hard {2}\(2 files\)$/);
    expect(project.do(":redo")).toBe("Redid 1: reset -q --hard\n  restored README, a");
  });

  test("nothing where no work is discarded, or hints are off", () => {
    using project = new Project(`${DIVERGED}; echo mine > README`);
    expect(project.do("stash -q; stash pop -q\nmv README b\ncommit -qam b\nswitch -q topic")).toBe("");
    project.write("README", "mine\n");
    expect(project.do("gitsh.hints=false restore README")).toBe("");
  });

  test("staged work counts as discarded, and so does a stash", () => {
    using project = new Project("echo 1 > README; git stash -q; echo 2 > README; git add README");
    expect(project.do("reset -q --hard 2> errors")).toBe("gitsh: 1 discarded file is kept; :undo brings it back");
    expect(project.read("errors")).toBe("");
    expect(project.do("stash drop -q")).toBe("gitsh: 1 dropped stash is kept; :undo brings it back");
  });

  test("names cannot reach the terminal raw", () => {
    using project = new Project();
    project.write("\x1b]0;x\x07", "x");
    expect(project.do("clean -qf\n:undo")).toContain("restored ^[]0;x^G");
  });

  test.each([
    ":undo x",
    ":undo 1 2",
    ":undo --force",
    ":undo --",
    ":undo --list 1",
    ":undo --into",
    ":undo --list --forget",
    ":redo -- a",
    ":redo --list",
  ])("%s prints the usage", (line) => {
    using project = new Project();
    expect(project.refused(line)).toStartWith("usage: :");
  });

  test("what cannot be done fails, and says why", () => {
    using project = new Project();
    expect(project.refused(":undo")).toBe("gitsh: undo: there is nothing to undo");
    expect(project.refused(":redo")).toBe("gitsh: redo: there is nothing to redo");
    expect(project.try(":undo", "..").output).toBe("gitsh: undo: not in a git repository");
    expect(project.has(".git/gitsh-undo")).toBe(false);
    project.do("tag a");
    expect(project.refused(":undo 7")).toContain("there is no step 7");
    expect(project.refused(":redo 1")).toContain("is not undone");
    expect(project.refused(":undo -- README")).toContain("did not change 'README'");
  });
});

describe("which step", () => {
  test("a second undo goes further back, and new steps do not forfeit a redo", () => {
    using project = new Project();
    project.do("tag a\ntag b\ntag c\n:undo\n:undo\ntag d");
    expect(project.sh("git tag")).toBe("a\nd\n");
    project.do(":redo");
    expect(project.sh("git tag")).toBe("a\nb\nd\n");
    project.do(":undo 1\n:redo 3");
    expect(project.sh("git tag")).toBe("b\nc\nd\n");
  });

  test("a line is one step, a line that changes nothing is none, and no number is used twice", () => {
    using project = new Project();
    project.try("tag a; tag b; tag a\nstatus\nreset --hard\ntag c; tag -d c\nnonsense");
    expect(project.steps()).toEqual(["1 tag a; tag b; tag a"]);
    project.do(":undo --forget\ntag e");
    expect(project.steps()).toEqual(["3 tag e"]);
  });

  test("the stages of a pipeline make one step", () => {
    using project = new Project(`${DIVERGED}; git config alias.patch '!git tag t; git diff topic~ topic'`);
    project.roundTrip("patch | apply --index");
    expect(project.steps()).toHaveLength(1);
  });

  test("-C is recorded where it acts", () => {
    using project = new Project("git clone -q . ../other");
    project.do("-C .. -C other tag a");
    expect([project.steps(), project.steps("../other")]).toEqual([[], ["1 -C .. -C other tag a"]]);
  });

  test.each(["git branch -D topic", "git stash drop", "git commit --allow-empty -m x", "git switch topic"])(
    "none after an unseen %s",
    (unseen) => {
      using project = new Project(`${DIVERGED}; echo x > README; git stash -q`);
      project.do("tag a");
      project.sh(unseen);
      expect(project.refused(":undo")).toMatch(/changed unrecorded.*\n {2}':undo 1' takes back/);
      project.do(":undo 1");
      expect(project.sh("git tag")).toBe("");
    },
  );

  test("a fetch from elsewhere is no obstacle", () => {
    using project = new Project(WITH_REMOTE);
    project.do("tag a");
    project.sh("git update-ref refs/remotes/origin/new HEAD");
    expect(project.do(":undo")).toStartWith("Undid 1");
  });

  test("after a git command, only that line's", () => {
    using project = new Project(DIVERGED);
    project.do("tag a");
    expect(project.refused("rebase nowhere || :undo")).toContain("this line has changed nothing");
    const before = project.fingerprint();
    expect(project.do("rebase topic || :undo")).toContain("Undid 2");
    expect(project.fingerprint()).toEqual(before);
  });

  test("none in a script that changed things unrecorded", () => {
    using project = new Project();
    project.do("tag a");
    project.sh("git config --global --unset gitsh.undo; echo mine > README");
    expect(project.try("reset -q --hard\n:undo").output).toContain("was not recorded, so nothing was undone");
    expect(project.do("status -s\n:undo")).toStartWith("Undid 1");
  });
});

describe("later work", () => {
  test("an edit since a commit is kept", () => {
    using project = new Project("echo 1 > README");
    project.do("commit -am x");
    project.write("README", "2\n");
    project.do(":undo");
    expect(project.sh("git log --format=%s; git status -s; cat README")).toBe("First\n M README\n2\n");
  });

  test("an edit to one of the step's files stops all of it, and there are two ways on", () => {
    using project = new Project(
      `${DIVERGED}; git switch -q topic; mkdir d; echo x > d/x; git add d; echo mine > README`,
    );
    const old = hash(project, "HEAD");
    project.do("reset --hard HEAD~2");
    project.write("README", "later\n");
    expect(project.refused(":undo")).toBe(`gitsh: undo: cannot undo 1 (reset --hard HEAD~2), and nothing was changed:
  README has changed since
  before it, topic was at ${old}
  ':undo 1 -- PATH...' takes back only some files
  ':undo --into DIR 1' writes the old files to a new directory`);
    const before = project.fingerprint();
    project.do(":undo --into ../old");
    expect(filesIn(project.path("../old"))).toEqual({
      README: "644 mine\n",
      "d/x": "644 x\n",
      one: "644 one\n",
      two: "644 two\n",
    });
    expect(project.refused(":undo --into ../old")).toContain("it exists");
    expect(project.do(":undo -- d 'o*'")).toBe("Undid part of 1: reset --hard HEAD~2\n  restored d/x, one");
    project.do(":redo");
    expect(project.fingerprint()).toEqual(before);
  });

  test("a file that the step made is not removed once it is edited, and otherwise comes back with :redo", () => {
    using project = new Project("echo new > new; git stash -qu");
    project.do("stash pop");
    project.write("new", "edited\n");
    expect(project.refused(":undo")).toContain("new has changed since");
    project.write("new", "new\n");
    project.do(":undo\nstash clear\n:redo 1");
    expect(project.read("new")).toBe("new\n");
  });

  test.each([
    ["a file where one was removed", "echo later > d/f", "d/f has changed since"],
    ["a directory where a file was", "mkdir d/f; echo later > d/f/g", "d/f/g is in the way"],
    ["a file where a directory was", "rmdir d; echo later > d", "d is in the way"],
    ["a link where a directory was", "rmdir d; mkdir ../out; ln -s ../out d", "d is in the way"],
  ])("%s", (_, later, message) => {
    using project = new Project("mkdir d; echo mine > d/f");
    project.do("clean -fd");
    project.sh(`mkdir d; ${later}`);
    expect(project.refused(":undo")).toContain(message);
  });

  test("an index entry is not pushed out by one that returns", () => {
    using project = new Project("echo a > a; git add a");
    project.do("rm --cached a");
    project.sh("rm a; mkdir a; echo b > a/b; git add a; rm -r a");
    expect(project.refused(":undo")).toContain("without disturbing a/b");
  });

  test.each([
    ["one has moved", "git branch -f b topic", "b has moved since"],
    ["one is checked out", "git switch -q b", "b is checked out now"],
    ["one is locked", "touch .git/refs/heads/b.lock", "another program holds"],
    ["one has lost its name", "git branch topic2/x", "topic2/x is in the way"],
  ])("no ref moves if %s", (_, later, message) => {
    using project = new Project(`${DIVERGED}; git branch topic2`);
    project.do("branch a; branch b; tag c; branch -D topic2");
    project.sh(later);
    expect(project.refused(":undo 1")).toContain(message);
  });

  test("HEAD does not go back to a branch that has moved, or from under a merge", () => {
    using project = new Project(DIVERGED);
    project.do("switch topic\nbranch -f main main~");
    expect(project.refused(":undo 1")).toContain("main has moved since");
    project.do(":undo\ncommit --allow-empty -m x");
    project.try("merge main");
    expect(project.refused(":undo 3")).toContain("has begun since");
  });

  test("a file that is saved while the command runs is no part of the step", () => {
    using project = new Project(`${DIVERGED}; echo draft > notes`);
    project.write("../editor", '#!/bin/sh\necho "$$" >> notes; echo new > new; echo Message > "$1"\n', 0o755);
    project.env.GIT_EDITOR = project.path("../editor");
    for (const line of ["commit --allow-empty", "merge -e -s ours topic"]) {
      project.do(line);
      const files = filesIn(project.directory);
      project.do(":undo");
      expect(filesIn(project.directory)).toEqual(files);
    }
  });
});

describe("what cannot be undone", () => {
  test("a push is a step of its own, where :undo stops once", () => {
    using project = new Project(WITH_REMOTE);
    const old = hash(project, "HEAD");
    project.do("commit --allow-empty -m x; push; push -n");
    const pushed = hash(project, "HEAD");
    const command = `push --force-with-lease=refs/heads/main:${pushed} origin ${old}:refs/heads/main`;
    expect(project.refused(":undo -n")).toContain(command);
    expect(project.refused(":undo")).toContain(
      `a push cannot be undone\n  to put the remote back as it was:\n  ${command}\n`,
    );
    expect(project.do(":undo")).toContain(`the remote still has ${pushed.slice(0, 7)}, on origin/main`);
    project.do(command);
    expect(project.sh("git -C ../remote.git rev-parse main").trim()).toBe(old);
  });

  test("a push that failed is no step", () => {
    using project = new Project();
    project.try("push ../nowhere main");
    expect(project.steps()).toEqual([]);
  });

  test("a nested repository, though the rest of the step can", () => {
    using project = new Project("git init -q inner; echo x > inner/x; echo mine > mine");
    project.do("clean -ffd");
    expect(project.refused(":undo")).toContain("the repository in inner, which cannot");
    project.do(":undo");
    expect([project.has("mine"), project.has("inner")]).toEqual([true, false]);
  });

  test.each([
    ["git worktree add -q ../other", "worktree remove ../other"],
    [
      "git clone -q . ../lib; git -c protocol.file.allow=always submodule -q add ../lib lib; git commit -qm Lib",
      "submodule deinit lib",
    ],
  ])("%#: the inside of another work tree", (setUp, line) => {
    using project = new Project(setUp);
    project.do(`tag a\n${line}`);
    expect(project.refused(":undo")).toContain("which :undo cannot put back");
    expect(project.do(":undo")).toStartWith("Undid 1");
  });
});

describe("cost", () => {
  function gitsStarted(project: Project, line: string) {
    project.write(
      "../spy/git",
      `#!/bin/sh\necho "$*" >> ${project.home}/started\nexec ${Bun.which("git")} "$@"\n`,
      0o755,
    );
    project.write("../started", "");
    project.run([executable, "-c", line], { env: { PATH: `${project.home}/spy:${project.env.PATH}` } });
    return project
      .read("../started")
      .trimEnd()
      .split("\n")
      .filter((started) => !started.startsWith("config --list"));
  }

  test("commands that only read start no other process and leave no store", () => {
    using project = new Project("git config alias.l 'log --oneline'; git config alias.ll 'l -1'");
    const lines = [
      "status",
      "ll",
      "branch",
      "branch -avv",
      "branch --contains HEAD",
      "tag -l v",
      "stash list",
      "remote -v",
      "config user.name",
      "clean -nd",
      "reflog",
      "worktree list",
    ];
    // The first alias makes gitsh ask which names are git's own.
    const once = ["--exec-path", "--list-cmds=main"];
    expect(gitsStarted(project, lines.join("\n")).sort()).toEqual([...lines, ...once].sort());
    expect(project.has(".git/gitsh-undo")).toBe(false);
  });

  test("a reset to HEAD keeps no untracked file", () => {
    using project = new Project("echo mine > README; echo BYSTANDER > other");
    project.do("reset --hard");
    expect(Object.values(filesIn(project.path(".git/gitsh-undo"))).join()).not.toContain("BYSTANDER");
  });

  test.each(["git branch -f topic HEAD~", "git branch -D topic", "git pack-refs --all; git branch -D topic"])(
    "what was known of the refs does not outlast %s",
    (unrecorded) => {
      using project = new Project(`${DIVERGED}; echo mine > README`);
      project.write("../script", `reset -q --hard\n!sh -c '${unrecorded} >&2' 2>/dev/null\nbranch -f topic main\n`);
      project.sh(`cp -R . ../twin; cd ../twin; ${unrecorded}`);
      project.gitsh(["../script"]);
      project.do(":undo");
      expect(project.sh("git for-each-ref")).toBe(project.sh("git -C ../twin for-each-ref"));
    },
  );

  test("by default a script records nothing, and a repository cannot ask it to", () => {
    using project = new Project("git config --global --unset gitsh.undo; git config gitsh.undo always");
    expect(gitsStarted(project, "tag a\nreset --hard")).toEqual(["tag a", "reset --hard"]);
    expect(project.has(".git/gitsh-undo")).toBe(false);
  });

  test("a script under --git records too, if asked to", () => {
    using project = new Project();
    project.gitsh(["--git", Bun.which("git"), "-c", "tag a"]);
    expect(project.steps()).toEqual(["1 tag a"]);
  });

  test("a repository can turn recording off", () => {
    using project = new Project("git config gitsh.undo false");
    project.do("tag a");
    project.do("-C project tag b", "..");
    expect(project.has(".git/gitsh-undo")).toBe(false);
  });
});
