// What hooks and other terminals do while a command runs.

import { describe, expect, test } from "bun:test";
import { DIVERGED, hasGit, Project, WITH_REMOTE } from "./harness.ts";

describe("another terminal, while the editor is open", () => {
  const ELSEWHERE = `git branch theirs main; git tag their-tag main; git branch -qD doomed; git branch -f moved topic
    git stash store -m theirs $(cat ../stash); git config branch.theirs.description theirs`;
  const SET_UP = `${DIVERGED}; git branch doomed; git branch moved; echo x > README; git stash create > ../stash; git restore .`;
  const theirs = (project: Project) =>
    project.sh(
      "git show-ref theirs their-tag doomed moved; git stash list --format=%gs; git config branch.theirs.description",
    );

  test.each([
    [":", "rebase -i -X theirs topic"],
    ["echo mine > README", "rebase -i --autostash -X theirs topic"],
    [":", "commit --amend"],
    [":", "merge -e -s ours topic"],
    [":", "revert -e HEAD"],
    [":", "cherry-pick -e topic"],
    [":", "tag -a v1"],
    [":", "notes add"],
    ["git clone -qb topic . ../far; git -C ../far tag far", "pull --edit --tags --no-rebase -s ours ../far"],
  ])("%#: keeps its refs, stashes and settings", (setUp, line) => {
    using project = new Project(`${SET_UP}; ${setUp}`);
    const editor = `#!/bin/sh\nunset GIT_INDEX_FILE GIT_REFLOG_ACTION; ${ELSEWHERE}\ngrep -q ^pick "$1" || echo Message > "$1"`;
    project.env.GIT_EDITOR = project.write("../editor", editor, 0o755);
    const own = () => project.sh("git show-ref main v1 far notes/commits; git status -s");
    const before = own();
    project.do(line);
    const left = theirs(project);
    expect(own()).not.toBe(before);
    project.do(":undo");
    expect([own(), theirs(project)]).toEqual([before, left]);
  });

  test("keeps its stash's place beneath an autostash that could not be applied", () => {
    using project = new Project(`${SET_UP}; echo mine > README`);
    project.env.GIT_EDITOR = "git stash store -m theirs $(cat ../stash); :";
    const list = () => project.sh("git stash list --format=%gs");
    project.do("rebase -i --autostash --empty=drop -X ours topic\n:undo");
    expect(list()).toBe("theirs\n");
    project.do(":redo");
    expect(list()).toBe("autostash\ntheirs\n");
  });

  test("keeps what it staged", () => {
    using project = new Project("echo 1 > README; git add README; echo new > new");
    project.env.GIT_EDITOR = "git add new; echo Message >";
    project.do("commit\n:undo");
    expect(project.sh("git status -s")).toBe("M  README\nA  new\n");
  });

  test("gets the hashes from a command that can change anything", () => {
    using project = new Project(SET_UP);
    project.write("../elsewhere", ELSEWHERE);
    const [main, topic, stash] = project.sh("git rev-parse main topic; cat ../stash").split("\n");
    expect(project.do("alias.x='!sh ../elsewhere' x\n:undo").split("\n  ")).toContainValues([
      `theirs was at ${main}`,
      `moved was at ${topic}`,
      `stash ${stash} was: theirs`,
    ]);
  });

  test.skipIf(!hasGit("2.38"))("but the branches of --update-refs are the rebase's own", () => {
    using project = new Project(`${DIVERGED}; git branch part topic~; git switch -q topic`);
    project.roundTrip("rebase -X theirs --update-refs main");
  });
});

describe("hooks", () => {
  const WORK = "echo a > a; git add a; echo mine > README; echo new > new";
  const hook = (name: string, script: string, directory = ".git/hooks") =>
    `mkdir -p ${directory}; printf '#!/bin/sh\\n%s\\n' '${script}' > ${directory}/${name}; chmod +x ${directory}/${name}`;
  const WIPE = "git checkout -q -- .; exit 1";

  test.each([
    [hook("pre-commit", WIPE), "commit -m x"],
    [`${hook("pre-commit", WIPE, "../hooks")}; git config core.hooksPath ../hooks`, "commit -m x"],
    [`${hook("pre-commit", WIPE, "../hooks")}`, "-c core.hooksPath=../hooks commit -m x"],
    [hook("pre-commit", "git reset -q --hard; git clean -qf; exit 1"), "commit -m x"],
    [hook("commit-msg", WIPE), "commit -m x"],
    [`mkdir d; touch d/f; git add d; rm -r d; echo mine > d; ${hook("pre-commit", WIPE)}`, "commit -m x"],
    [hook("post-commit", WIPE), "commit -m x"],
    [hook("post-checkout", "git reset -q --hard"), "switch -c b"],
    [hook("reference-transaction", "rm -f new"), "tag t"],
    [`${WITH_REMOTE}; ${hook("pre-push", WIPE)}`, "push origin main:other"],
    ["git stash -q; git commit -q --allow-empty -m Second", "rebase --exec 'git clean -f' HEAD~"],
    [
      "git stash -q; git commit -q --allow-empty -m Second",
      "GIT_SEQUENCE_EDITOR='echo x git clean -f >>' rebase -i HEAD~",
    ],
  ])("%#: work that one threw away comes back", (setUp, line) => {
    using project = new Project(`${WORK}; ${setUp}`);
    expect(project.roundTrip(line)).toMatch(/discarded files? (is|are) kept; :undo brings/);
  });

  test("so does work that one stashed", () => {
    using project = new Project(`${WORK}; ${hook("pre-commit", "git stash -qku; exit 1")}`);
    expect(project.try("commit -m x").output).toContain("2 discarded files are kept");
    project.do(":undo");
    expect(project.sh("cat README new")).toBe("mine\nnew\n");
  });

  describe.skipIf(!hasGit("2.54"))("that configuration defines", () => {
    const configured = (event: string, command: string) =>
      `git config hook.lint.event ${event}; git config hook.lint.command '${command}'`;

    test("count too", () => {
      using project = new Project(`${WORK}; ${configured("pre-commit", WIPE)}`);
      project.roundTrip("commit -m x");
    });

    test("are not run by an undo", () => {
      using project = new Project(`${WORK}; ${configured("reference-transaction", "touch ../ran #")}
        git config --add hook.lint.event post-index-change`);
      project.do("commit -am x");
      project.sh("rm ../ran");
      project.do(":undo --list\n:undo\n:redo\n:undo --forget");
      expect(project.has("../ran")).toBe(false);
    });
  });

  test("a file that one only edited is left, and --into has its earlier text", () => {
    using project = new Project(`${WORK}; ${hook("pre-commit", "echo formatted > README")}`);
    expect(project.do("commit -qm x")).toBe("");
    expect(project.do(":undo")).toContain("':undo --into DIR 1' writes what else was kept of README");
    project.do(":undo --into ../old 1");
    expect(project.sh("cat README ../old/README")).toBe("formatted\nmine\n");
  });

  test("a message that one rejected can be used again", () => {
    using project = new Project(`${WORK}; mkdir d; ${hook("commit-msg", "exit 1")}`);
    const again = "commit -eF ../.git/COMMIT_EDITMSG";
    expect(project.try("commit -m 'Long message'", "d").output).toBe(`gitsh: the message is kept: ${again}`);
    project.do(`${again} --no-verify`, "d");
    expect(project.sh("git log -1 --format=%s")).toBe("Long message\n");
  });

  test("but no older message is offered where git wrote none", () => {
    using project = new Project(`${WORK}; ${hook("commit-msg", ":")}; ${hook("pre-commit", "exit 1")}`);
    expect(project.try("commit -m x").output).toBe("");
  });
});
