import { describe, expect, test } from "bun:test";
import { DIVERGED, hasReftable, Project, WITH_REMOTE } from "./harness.ts";

const DIRTY = `printf '*.log\\nbuild/\\n' > .gitignore; echo t > tracked; git add .; git commit -qm More
  echo staged > README; git add README; echo unstaged >> README; rm tracked
  mkdir -p new/deep build/out; echo u > new/deep/u; echo s > secret.log; chmod 600 secret.log; echo o > build/out/o
  ln -s nowhere link; echo odd > "$(printf 'caf\\351 \\n*')"; echo i > intended; git add -N intended`;
const STASHES = "for n in 1 2 3; do echo $n > README; git stash -qm number$n; done";
const NESTED = "mkdir -p d/e; echo f > d/e/f; git add d; git commit -qm Nested";
const GITLINK = "git update-index --add --cacheinfo 160000,$(git rev-parse HEAD),d/sub; git commit -qm Sub";
const CONFLICTED = (command: string) => `${DIVERGED}; git ${command} || :; echo resolved > README`;

const CASES: [setUp: string, line: string][] = [
  ...[
    "reset --hard",
    "reset --hard HEAD~",
    "reset",
    "restore .",
    "checkout -f",
    "clean -fd",
    "clean -fdx",
    "clean -fdX",
    "clean -f new/deep",
  ].map((line) => [DIRTY, line]),
  ...[
    "add -A",
    "commit -am x",
    "commit --amend -m y",
    "rm -f README",
    "mv README new/",
    "!git reset --hard",
    "add -A; commit -m x; tag t; switch -c b",
  ].map((line) => [DIRTY, line]),
  ...["stash", "stash -u", "stash -a"].map((line) => [`${DIRTY}; git add intended`, line]),
  [`${DIRTY}; git add intended; git stash -qa`, "stash pop --index"],
  [`${DIRTY}; git config alias.nuke '!git reset --hard; git clean -fd'`, "nuke"],
  [`${DIRTY}; git config alias.nuke '-c a.b=c reset --hard'`, "nuke"],
  [
    "git update-index --assume-unchanged README; echo hidden > README",
    "checkout HEAD -- README; update-index --no-assume-unchanged README",
  ],
  [
    "git update-index --skip-worktree README; echo hidden > README",
    "update-index --no-skip-worktree README; reset --hard",
  ],
  ...["stash drop stash@{1}", "stash drop stash@{2}", "stash clear", "stash pop", "stash branch b"].map((line) => [
    STASHES,
    line,
  ]),
  ["echo secret > .env; chmod 600 .env; git add .env", "reset --hard"],
  ["mkdir d; echo x > d/x; git add d; git commit -qm D; yes | head -c 9000000 > d/large", "mv d e"],
  ["yes | head -c 9000000 > large", "clean -f"],
  ["echo stashed > README; git stash -q; echo other > README; git commit -qam Other", "stash pop"],
  [DIVERGED, "merge topic; !sh -c 'echo resolved > README'; commit -a --no-edit"],
  ["git branch a; git branch b", ":for name in a b ( branch -D $name )"],
  ["git update-index --assume-unchanged README; rm README", "restore ."],
  [
    `git switch -qc side; touch s; git add s; git commit -qm Side; git switch -q main
    echo main > README; git commit -qam Main; git update-index --skip-worktree README; rm README`,
    "rebase side",
  ],
  ["rm README; mkdir README; echo mine > README/notes", "reset --hard"],
  [
    "git update-index --add --cacheinfo 160000,$(git rev-parse HEAD),sub; git commit -qm Sub; echo mine > sub",
    "reset --hard",
  ],
  ...[
    "git rm -q --cached README; echo mine > README",
    "git rm -q README; mkdir README; echo mine > README/notes",
    "git rm -q README; echo README > .gitignore; echo mine > README",
    `${NESTED}; rm -r d; echo mine > d`,
    `${NESTED}; git rm -qr d; mkdir d; echo mine > d/e`,
    `${NESTED}; cp -R d away; rm -r d; ln -s away d`,
    `${GITLINK}; echo mine > d`,
    `${GITLINK}; git rm -q --cached d/sub; mkdir d; echo mine > d/sub`,
  ].flatMap((inTheWay) => ["reset --hard", "restore -SW ."].map((line) => [inTheWay, line])),
  [`${NESTED}; rm -r d; echo mine > d`, "checkout -- d/e/f"],
  [`${NESTED}; git update-index --assume-unchanged d/e/f; rm -r d; echo mine > d`, "restore ."],
  [
    `${NESTED}; git update-index --skip-worktree d/e/f; rm -r d; echo mine > d`,
    "restore --ignore-skip-worktree-bits .",
  ],
  ...[
    "switch topic",
    "switch --detach topic",
    "switch --orphan none",
    "branch -D topic",
    "branch -m topic topic/inner",
    "branch -M main topic",
    "merge topic",
    "rebase topic",
    "cherry-pick main..topic",
    "merge --squash topic",
    "notes add -m n",
    "bisect start topic topic~3",
    "symbolic-ref refs/heads/alias refs/heads/topic",
  ].map((line) => [DIVERGED, line]),
  [CONFLICTED("merge topic"), "merge --abort"],
  [CONFLICTED("merge topic"), "checkout --theirs README"],
  [CONFLICTED("cherry-pick main..topic"), "cherry-pick --abort"],
  [CONFLICTED("rebase --apply topic"), "rebase --abort"],
  [`${DIVERGED}; git format-patch -1 topic~2 --stdout > ../patch; git am -3 ../patch || :`, "am --abort"],
  [`${DIVERGED}; git diff topic~ topic > ../patch`, "apply ../patch"],
  ["git tag -am note v1", "tag -d v1"],
  ["git switch -q --orphan none; echo x > x; git add x", "commit -m Root"],
  [
    "git switch -qc b; echo b > x.log; git add x.log; git commit -qm b; git switch -q main; echo '*.log' > .gitignore; echo mine > x.log",
    "switch b",
  ],
  ["git switch -qc b; git rm -q README; mkdir README; echo x > README/x; git add .; git commit -qm b", "switch main"],
  ...[
    "remote remove origin",
    "remote rename origin far",
    "branch -dr origin/main",
    "branch --unset-upstream",
    "config branch.main.rebase true",
  ].map((line) => [WITH_REMOTE, line]),
];

test.each(CASES)("%#: there and back again", (setUp, line) => {
  using project = new Project(setUp);
  project.roundTrip(line);
});

const LAYOUTS: [name: string, init: string, setUp: string][] = [
  ["SHA-256", "--object-format=sha256", ":"],
  ["a split index", "", "git config core.splitIndex true; git update-index --split-index"],
  ["an index of version 4", "", "git update-index --index-version 4"],
  ["a git directory elsewhere", "--separate-git-dir=../store", ":"],
  ["reftable", "--ref-format=reftable", ":"],
];

for (const [name, init, setUp] of LAYOUTS) {
  test.skipIf(name === "reftable" && !hasReftable)(name, () => {
    using project = new Project(`${setUp}; ${DIVERGED}; ${STASHES}`, init);
    const reflog = () => project.sh("git reflog --format=%gs topic | grep -v gitsh:");
    const logged = reflog();
    for (const line of ["cherry-pick main..topic", "rebase topic", "branch -D topic", "stash drop stash@{1}"])
      project.roundTrip(line);
    expect(reflog()).toBe(logged);
    project.sh(DIRTY);
    for (const line of ["commit -am x", "clean -fdx"]) project.roundTrip(line);
    const before = project.fingerprint();
    project.do("reset --hard HEAD~2\ngc -q --prune=now\n:undo");
    expect(project.fingerprint()).toEqual(before);
    const upkeep =
      "exec 2>&1; git fsck --no-dangling; git gc -q; git reflog expire --expire=now --all; git gc -q --prune=now";
    expect(project.sh(upkeep)).toBe("");
    project.do("tag t\n:undo --forget\ntag u");
    expect(project.sh(`${upkeep}; git symbolic-ref HEAD`)).toBe("refs/heads/main\n");
  });
}

describe("other layouts", () => {
  test.each(["", "--sparse-index"])("a sparse checkout %s", (option) => {
    using project = new Project(`mkdir in out; echo 1 > in/f; echo 1 > out/f; git add .; git commit -qm One
      echo 2 > in/f; echo 2 > out/f; git commit -qam Two; git sparse-checkout init --cone ${option} || git sparse-checkout init --cone
      git sparse-checkout set in; echo mine > in/f`);
    project.roundTrip("reset --hard HEAD~");
    expect(project.has("out")).toBe(false);
    expect(project.sh("git status --short")).toBe(" M in/f\n");
  });

  test("a bare repository", () => {
    using project = new Project(`${DIVERGED}; git clone -q --bare . ../bare.git`);
    project.roundTrip("branch -D topic; tag v1; update-ref refs/heads/main main~", "../bare.git");
  });

  test("a work tree named from outside it", () => {
    using project = new Project("echo mine > README");
    project.do("--git-dir=project/.git --work-tree project reset --hard", "..");
    project.do(":undo");
    expect(project.read("README")).toBe("mine\n");
  });

  test("filters and line endings leave a modified file's bytes alone, and apply to a clean one", () => {
    using project =
      new Project(`git config core.autocrlf true; git config filter.up.clean 'tr A-Z a-z'; git config filter.up.smudge 'tr a-z A-Z'
      echo '*.up filter=up' > .gitattributes; echo one > clean.up; echo one > dirty.up; git add .; git commit -qm One
      echo two > clean.up; git commit -qam Two; rm *.up; git checkout -q .; printf 'MiXed\\r\\nends\\n' > dirty.up`);
    project.roundTrip("reset --hard HEAD~");
    expect([project.read("clean.up"), project.read("dirty.up")]).toEqual(["TWO\r\n", "MiXed\r\nends\n"]);
  });

  test("attributes count as they were, not as the step left them", () => {
    using project = new Project(
      `git switch -qc b; echo 'README eol=crlf' > .gitattributes; echo b > README; git add .; git commit -qm b; git switch -q main`,
    );
    project.roundTrip("switch b");
  });

  test("each linked work tree has its own steps, and never moves another's branch", () => {
    using project = new Project("git branch b; git worktree add -q ../other b; echo mine > ../other/README");
    project.roundTrip("commit -am x", "../other");
    project.do("branch c");
    project.do("commit -am y", "../other");
    expect(project.steps()).toEqual(["1 branch c"]);
    expect(project.do(":undo -n")).toStartWith("Would undo 1");
    project.sh("git -C ../other switch -q c");
    expect(project.refused(":undo 1")).toContain("c is checked out in another work tree");
    project.do("switch b");
    project.sh("git -C ../other switch -q main");
    expect(project.refused(":undo 2")).toContain("main is checked out in another work tree");
  });
});

test("a deleted or renamed branch comes back with its reflog and its upstream", () => {
  using project = new Project(`${DIVERGED}; git branch -qu main topic`);
  const reflog = (name: string) =>
    project.sh(`git reflog --date=raw --format='%H %gd %gn %gs' ${name} | grep -v gitsh:`);
  const [topic, main] = [reflog("topic"), reflog("main")];
  for (const line of ["branch -D topic", "branch -m topic other", "branch -M main topic"]) {
    project.roundTrip(line);
    expect([reflog("topic"), reflog("main")]).toEqual([topic, main]);
  }
  expect(project.sh("git rev-parse --abbrev-ref topic@{u}; git fsck --no-dangling 2>&1")).toBe("main\n");
});

test("a dropped stash returns to its place beneath later ones", () => {
  using project = new Project(STASHES);
  project.do("stash drop stash@{1}\n!sh -c 'echo 4 > README'\nstash -m number4\n:undo 1");
  expect(project.sh("git stash list --format=%gs").match(/\d/g)).toEqual(["4", "3", "2", "1"]);
});

test("plumbing finds restored files clean", () => {
  using project = new Project(DIVERGED);
  project.roundTrip("switch topic");
  expect(project.sh("git diff-files --name-only")).toBe("");
});

test("a file that was never new is not removed when it stops being ignored or is added", () => {
  using project =
    new Project(`git branch b; echo build/ > .gitignore; git add .; git commit -qm Ignore; mkdir build; echo o > build/o
    git config alias.go '!git switch b'; git config alias.take '!git add -f build'`);
  for (const line of ["go", "take"]) project.roundTrip(line);
});

describe("an operation that stopped on the way", () => {
  test("comes back from --abort with what was resolved, and goes on", () => {
    using project = new Project(`${DIVERGED}; git switch -q topic`);
    project.try("rebase main");
    project.write("README", "resolved\n");
    project.do("add README\nrebase --abort\ngc -q --prune=now\n:undo\nrebase --continue");
    expect(project.sh("git log --format=%s; git show HEAD:README")).toBe("Two\nOne\nTopic\nMain\nFirst\nresolved\n");
  });

  test.each([
    ["rebase topic", "rebase --continue"],
    ["merge topic", "commit --no-edit"],
    ["cherry-pick main..topic", "cherry-pick --continue"],
    ["revert --no-edit topic~2", "revert --continue"],
    ["merge --autostash topic", "commit --no-edit"],
  ])("is one step once it is complete: %s", (start, end) => {
    using project = new Project(`echo o > other; git add other; git commit -qm Other; ${DIVERGED}`);
    if (start.includes("autostash")) project.write("other", "mine\n");
    const before = project.fingerprint();
    project.try(start);
    project.write("README", "resolved\n");
    project.do(`tag between main\nadd README\n${end}`);
    const after = project.fingerprint();
    expect(project.steps()).toEqual([`1 ${start}`, "2 tag between main"]);
    project.do(":undo");
    expect(project.sh("git tag")).toBe("between\n");
    project.do(":undo");
    expect(project.fingerprint()).toEqual(before);
    project.do(":redo\n:redo");
    expect(project.fingerprint()).toEqual(after);
  });

  test("includes resolutions of files that git had left alone", () => {
    using project = new Project(`git switch -qc b; git rm -q README; printf '\\0b' > binary; git add .; git commit -qm b
      git switch -q main; echo main > README; printf '\\0main' > binary; git add .; git commit -qm Main`);
    const before = project.fingerprint();
    project.try("merge b");
    project.sh("rm README; echo resolved > binary");
    project.do("add -A\ncommit --no-edit\n:undo");
    expect(project.fingerprint()).toEqual(before);
  });

  test("includes what was amended where a rebase paused, but removes no file that was untracked", () => {
    using project = new Project(`${DIVERGED}; git switch -q topic; echo mine > untracked`);
    const before = project.fingerprint();
    project.do("sequence.editor='sed -i.old 1s/pick/edit/' rebase -i HEAD~2");
    project.write("README", "amended\n");
    project.do("add -A\ncommit --amend --no-edit\nrebase --continue\n:undo");
    expect(project.fingerprint()).toEqual(before);
    project.do(":redo");
    expect(project.sh("git status -s; cat README")).toBe("amended\n");
  });

  test("keeps what --skip threw away", () => {
    using project = new Project(DIVERGED);
    project.try("rebase topic");
    project.write("README", "an hour's work\n");
    project.do("rebase --skip\n:undo --into ../old");
    expect([project.read("../old/README"), project.read("../old/README.~1~")]).toEqual(["main\n", "an hour's work\n"]);
  });
});
