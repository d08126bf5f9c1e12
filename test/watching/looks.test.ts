import { describe, expect, test } from "bun:test";
import { statSync } from "node:fs";
import { DIVERGED, filesIn, Project, WITH_REMOTE } from "../undo/harness.ts";
import { STORE, Watched } from "./harness.ts";

const IGNORING = "printf '.env\\nbuild/\\n' > .gitignore; git add .; git commit -qm Ignore; mkdir build";

describe("a look", () => {
  test("the first keeps the work and makes no step, and one that finds nothing new writes nothing", () => {
    using project = new Watched("echo mine > README; echo new > new; touch -d 2020-01-01 README new");
    expect(project.keeps("mine") && project.keeps("new\n")).toBe(true);
    expect(project.steps()).toEqual([]);
    const stamps = () => project.sh("ls -liR --full-time .git | grep -v '^d'");
    const before = stamps();
    project.look();
    expect(stamps()).toBe(before);
  });

  test("it writes no object, ref or index, and the store is private", () => {
    using project = new Project("echo mine > README; echo new > new");
    const outside = () => [project.sh("git for-each-ref; git count-objects"), filesIn(project.path(".git")).index];
    const before = outside();
    project.gitsh(["--checkpoint"]);
    expect(outside()).toEqual(before);
    expect(statSync(project.path(STORE)).mode & 0o777).toBe(0o700);
    expect(project.sh("git fsck 2>&1")).toBe("");
  });

  test("nothing is recorded twice", () => {
    using project = new Watched("echo mine > README; echo new > new");
    project.do("reset --hard\nrm -f README\n!rm new\n:undo\n:undo\n:redo\ncommit -qm Gone\nstash -u");
    expect(project.steps().map((step) => step.replace(/^\d+ /, ""))).toEqual([
      "stash -u",
      "commit -qm Gone",
      "undone  !rm new",
      "rm -f README",
      "reset --hard",
    ]);
  });

  test("what differs before a command is a step before it", () => {
    using project = new Watched("echo new > new");
    project.sh("rm new; echo mine > README");
    project.do("reset --hard");
    expect(project.steps()).toEqual(["3 reset --hard", "2 outside: 1 file discarded", "1 edits"]);
    expect(project.do(":undo")).toStartWith("Undid 3");
  });

  test("what changed elsewhere while a command ran does not make :undo refuse", () => {
    using project = new Watched("echo new > new");
    project.do(`GIT_EDITOR='rm new; git branch other; echo Message >' commit --allow-empty`);
    expect(project.do(":undo")).toStartWith("Undid 2");
    project.do(":undo 1");
    expect(project.read("new")).toBe("new\n");
  });

  test("while git holds its lock it makes no step, but keeps content", () => {
    using project = new Watched();
    project.elsewhere("touch .git/index.lock; echo brief > new");
    expect(project.log.steps).toEqual([]);
    project.elsewhere("rm .git/index.lock new");
    project.do(":undo --into ../out 1");
    expect(project.read("../out/new")).toBe("brief\n");
  });

  test("gitsh.undo=never leaves no trace, also when a repository says so", () => {
    using project = new Project("git config gitsh.undo never; echo new > new");
    project.gitsh(["--checkpoint", "name"]);
    project.do("!rm new");
    expect(project.has(STORE)).toBe(false);
  });

  test("scripts record programs only under the user's own `always`, but :undo looks first", () => {
    using project = new Project("git config --global --unset gitsh.undo; git config gitsh.undo always; echo 1 > new");
    project.do("!rm new");
    expect(project.has(STORE)).toBe(false);
    project.write("new", "2\n");
    project.gitsh(["--checkpoint"]);
    project.do("!rm new");
    expect(project.steps()).toEqual(["1 outside: 1 file discarded"]);
  });
});

describe("what is left alone", () => {
  test("ignored files, swap files and pipes", () => {
    using project = new Watched(`${IGNORING}; echo secret1 > .env; echo secret2 > build/out; echo secret3 > .README.swp
      echo secret4 > '#README#'; mkfifo pipe; git config gitsh.undoInclude .env`);
    project.elsewhere("echo secret5 > .env; echo new > new; mkdir d; echo secret6 > d/.env");
    project.do("!sh -c 'echo secret7 >> .env; echo secret8 > build/new; echo more > new'\ncommit --allow-empty -m x");
    expect(project.keeps(/secret\d\n/)).toBe(false);
    project.elsewhere("rm -r .env build .README.swp pipe");
    expect(project.alarms).toEqual([]);
  });

  test("gitsh.undoInclude makes ignored files count as untracked", () => {
    using project = new Watched(`${IGNORING}; echo secret > .env; echo out > build/out; echo log > build/a.log
      git config --global gitsh.undoInclude .env; git config --global --add gitsh.undoInclude '*.log'`);
    project.elsewhere("echo changed > .env", "rm -r .env build");
    expect(project.steps()).toEqual(["2 outside: 2 files discarded", "1 edits"]);
    project.do(":undo 2");
    expect(project.sh("cat .env build/*")).toBe("changed\nlog\n");
  });

  test.each([
    ["status.showUntrackedFiles=no", "git config status.showUntrackedFiles no", false],
    ["the home directory", ":", true],
  ])("untracked files, unless they are named, with %s", (_, setUp, isHome) => {
    using project = new Project(`${setUp}; echo mine > README; echo private > a; echo named > b; echo listed > c
      git config --global gitsh.undoInclude c; cp ~/.gitconfig .`) as Watched;
    if (isHome) project.env.HOME = project.directory;
    project.gitsh(["--checkpoint"]);
    project.do("!sh -c 'echo private >> a; rm c; echo private > d'\n!rm b\nreset -q --hard\nswitch -qc other");
    expect(Object.values(filesIn(project.path(STORE))).join()).not.toContain("private\n");
    project.do(":undo --to 1");
    expect(project.sh("cat README b c d")).toBe("mine\nnamed\nlisted\nprivate\n");
  });

  test("a file that begins or ceases to be ignored is neither lost nor created", () => {
    using project = new Watched("echo a > a; echo b > b; echo b > .gitignore; git add .gitignore; git commit -qm I");
    project.do("tag start");
    project.elsewhere("echo a > .gitignore");
    expect(project.do(":undo --list")).toMatch(/^2 .*edits {2}\(1 file\)\n1 /);
    project.do(":undo --to 1");
    expect(project.sh("cat a b .gitignore")).toBe("a\nb\nb\n");
    expect(project.alarms).toEqual([]);
  });

  test("a missing file that the earlier look could not see gets its earliest text", () => {
    using project = new Watched("echo first > b; echo b > .gitignore; git add .gitignore; git commit -qm I");
    project.do("tag start");
    project.elsewhere(": > .gitignore", "echo second > b", "rm b");
    project.do(":undo --to 1");
    expect(project.read("b")).toBe("first\n");
  });
});

describe("edits", () => {
  test("they are one step that grows until another comes, and :undo passes over them", () => {
    using project = new Watched();
    project.do("tag a");
    project.elsewhere("echo 1 > new", "echo 2 > new; echo mine > README", "git add README; git tag b");
    expect(project.steps()).toEqual(["2 edits", "1 tag a"]);
    expect(project.do(":undo --show")).toStartWith("1: tag a");
    expect(project.do(":undo -n")).toStartWith("Would undo 1");
    expect(project.do(":undo")).toStartWith("Undid 1");
    project.elsewhere("echo 3 > new");
    expect(project.steps()).toEqual(["3 edits", "2 edits", "1 undone  tag a"]);
    project.do(":undo 3");
    expect(project.read("new")).toBe("2\n");
  });

  test("earlier texts have numbers, which --show, --into and --to take", () => {
    using project = new Watched();
    project.elsewhere("echo one > f", "echo two > f; echo x > g", "echo three > f");
    expect(project.do(":undo --list -- f")).toMatch(/^1 .*edits.*\n1\.2 .*earlier text of f\n1\.1 .*text of f$/);
    expect(project.do(":undo --show 1.1")).toMatch(/^1.1: earlier text of f\n.*-one\n\+three$/s);
    project.do(":undo --into ../out 1.2");
    expect(project.read("../out/f")).toBe("two\n");
    project.roundTrip(":undo --to 1.1 -- f");
    expect(project.refused(":undo --to 1.1 -- g")).toContain("1.1 is not a text of 'g'");
    expect(project.refused(":undo --show 1.9")).toContain("there is no earlier text 1.9");
  });

  test("a text keeps its number when the file comes back to it", () => {
    using project = new Watched();
    project.elsewhere("echo one > f", "echo two > f", "echo one > f", "echo three > f");
    expect(project.do(":undo --show 1.1")).toEndWith("-one\n+three");
    expect(project.do(":undo --show 1.2")).toEndWith("-two\n+three");
  });
});

describe("outside", () => {
  const WORK = "echo mine > README; echo new > new";
  const FILE = "changes to 1 file were discarded";

  test.each([
    ["git checkout -q -- .", FILE],
    ["rm new", FILE],
    [": > new", FILE],
    ["echo main > README", FILE],
    ["git reset -q --hard; git clean -qf", "changes to 2 files were discarded"],
    ["git branch -qD topic", "3 commits were left on no branch"],
    ["git reset -q --keep HEAD~", "1 commit was left on no branch"],
    ["git stash drop -q", "1 stash was dropped"],
  ])("%s is a loss, and can be taken back", (script, loss) => {
    using project = new Watched(`${DIVERGED}; echo a > a; git add a; git commit -qm A
      echo stashed > a; git stash -q; echo b > b; git add b; git commit -qm B; ${WORK}`);
    project.do("tag typed HEAD~");
    const before = project.fingerprint();
    project.elsewhere(script);
    expect(project.alarms).toEqual([expect.stringContaining(`outside this shell, ${loss}; :undo 2 brings`)]);
    expect(project.refused(":undo")).toMatch(/':undo 2' takes that back.*\n.*':undo 1'.*tag typed/);
    project.sh("git gc -q --prune=now");
    project.do(":undo 2");
    expect(project.fingerprint()).toEqual(before);
  });

  test("a file that :undo has just brought back can be lost and brought back again", () => {
    using project = new Watched("echo new > new");
    project.do("!rm new\n:undo");
    project.elsewhere("rm new");
    project.do(":undo 2");
    expect(project.read("new")).toBe("new\n");
  });

  test("staged work that is reset away survives gc", () => {
    using project = new Watched();
    project.elsewhere("echo staged > README; git add README", "git reset -q --hard; git gc -q --prune=now");
    expect(project.alarms).toHaveLength(1);
    project.do(":undo 2");
    expect(project.sh("cat README; git show :README")).toBe("staged\nstaged\n");
  });

  test("after a git command in the same script, :undo still means that command", () => {
    using project = new Watched("echo new > new");
    expect(project.do("tag a\ngitsh.undo=never !rm new\n:undo")).toStartWith("Undid 1: tag a");
  });

  const CONFLICT = "git stash -qu; git switch -q topic; ! git rebase main >/dev/null 2>&1";
  test.each([
    ["a commit", ["echo more >> README; git add -A; git commit -qm All"]],
    ["a commit and a switch", ["git switch -qc b; git add -A; git commit -qm All; git switch -q main"]],
    ["an amend", ["git add -A; git commit -qm All", "git commit -q --amend -m Other"]],
    ["a stash and its pop", ["git stash -qu", "git stash pop -q"]],
    ["a stash that is popped and committed", ["git stash -qu", "git stash pop -q; git add -A; git commit -qm All"]],
    ["a stash that is applied, then dropped", ["git stash -qu", "git stash apply -q", "git stash drop -q"]],
    [
      "a stash that is applied, committed, then dropped",
      ["git stash -qu", "git stash apply -q; git add -A; git commit -qm All", "git stash drop -q"],
    ],
    ["a rename", ["mv new newer", "git add -A", "git mv newer newest", "git reset -q"]],
    ["a rename with an edit", ["seq 50 > new", "mv new newer; echo 51 >> newer"]],
    ["removing a committed file", ["git commit -qam Mine", "rm README", "git checkout -q README"]],
    ["a merged or renamed branch", ["git branch b", "git branch -qd b; git branch -m topic other"]],
    ["a rebase", [CONFLICT, "echo both > README", "git add README", "git rebase --continue >/dev/null 2>&1"]],
    ["a rebase that is given up", [CONFLICT, "git rebase --abort"]],
    [
      "a squash",
      [
        "git add -A; git commit -qm All",
        "echo x >> new; git commit -qa --fixup=HEAD --date=2001-01-01",
        "git rebase -qi --autosquash --onto HEAD~3 HEAD~2 -Xtheirs",
      ],
    ],
    [
      "a squash by hand",
      ["git stash -qu; git switch -q topic", "git reset -q --soft HEAD~2; git commit -qm Both --date=2001-01-01"],
    ],
    ["discarding what a stash holds", ["git stash -qu; git stash apply -q", "git reset -q --hard; git clean -qf"]],
    ["a merge that is given up", ["git stash -qu; ! git merge topic >/dev/null", "git merge --abort"]],
    ["an autostash", ["! git rebase --autostash topic >/dev/null 2>&1", "git rebase --abort 2>/dev/null"]],
    [
      "a switch between branches with a filtered file",
      [
        `git config filter.x.clean 'tr a-z A-Z'; git config filter.x.smudge 'tr A-Z a-z'; echo 'f filter=x' > .gitattributes
        echo a > f; git add -A; git commit -qm A; git switch -qc b; echo b > f; git commit -qam B; git switch -q main`,
        "git switch -q b",
      ],
    ],
    ["a push and a fetch", [WITH_REMOTE, "git push -q origin topic", "git branch -qD topic; git fetch -q"]],
  ])("%s raises no alarm", (_, scripts) => {
    using project = new Watched(`${DIVERGED}; ${WORK}`);
    project.elsewhere(...scripts);
    expect(project.alarms).toEqual([]);
  });
});

describe("--checkpoint", () => {
  test("it is silent and succeeds outside a repository, in a bare one and with a damaged store", () => {
    using project = new Watched("git init -q --bare ../bare.git");
    project.write(`${STORE}/log.json`, "{");
    for (const cwd of [".", "..", "../bare.git"])
      expect(project.gitsh(["--checkpoint", "name"], { cwd })).toEqual({ status: 0, stdout: "", stderr: "" });
    expect(project.read(`${STORE}/log.json`)).toBe("{");
  });

  test("a named step ends at the next checkpoint, typed line or :undo", () => {
    using project = new Watched(`${IGNORING}; echo secret > .env; echo 1 > a; echo 2 > b`);
    const before = project.fingerprint();
    project.look("first");
    project.sh("rm a .env");
    project.look("idle");
    project.look("second");
    project.sh("rm b");
    project.do("tag t");
    project.look("third");
    project.sh("git commit -q --allow-empty -m Agent");
    expect(project.do(":undo")).toStartWith("Undid 4: third");
    expect(project.steps()).toEqual(["4 undone  third", "3 tag t", "2 second", "1 first"]);
    project.do(":undo\n:undo\n:undo");
    expect(project.fingerprint()).toEqual(before);
  });
});
