// What settings, the environment, other tools and newer gits must not keep undo from doing.

import { describe, expect, test } from "bun:test";
import { lacks } from "../support/tools.ts";
import { DIVERGED, filesIn, hasGit, hasReftable, Project, WITH_REMOTE } from "./harness.ts";

const STASHES = "for n in 1 2 3; do echo $n > README; git stash -qm number$n; done";
const IGNORING = "echo build/ > .gitignore; git add .; git commit -qm Ignore; mkdir build";
const TRACKS_CONF = `${IGNORING}; git switch -qc b; echo theirs > build/conf; git add -f build; git commit -qm Conf
  git switch -q main; mkdir -p build; echo mine > build/conf`;

describe("a file of one's own in an ignored directory", () => {
  test.each(["switch b", "merge b", "reset --hard b", "checkout b -- build", "restore -s b build", "rebase b"])(
    "comes back after %s",
    (line) => {
      using project = new Project(TRACKS_CONF);
      project.roundTrip(line);
    },
  );

  test("is named where the directory is too large to keep, and what took its place stays", () => {
    using project = new Project(`${TRACKS_CONF}; for n in $(seq 600); do : > build/$n.o; done`);
    expect(project.do("switch -q b")).toMatch(/^gitsh: not kept for :undo .*: build\/conf$/);
    project.do(":undo");
    expect(project.read("build/conf")).toBe("theirs\n");
  });
});

test.each([
  ["echo mine > notes", "diff --output=notes"],
  ["echo mine > notes; mkdir d", "-C d log --output ../notes"],
  ["echo mine > 0000-cover-letter.patch", "format-patch --cover-letter -1"],
  [`${IGNORING}; echo mine > build/0000-cover-letter.patch`, "format-patch --cover-letter -1 -o build"],
  ["echo mine > out.tar", "archive -o out.tar HEAD"],
  ["echo mine > out", "bundle create out main"],
  ["echo mine > README; echo new > new", "checkout-index -af"],
  [STASHES, "reflog delete --updateref --rewrite stash@{0}"],
  [STASHES, "update-ref -d refs/stash"],
])("%#: a command that seems to read, but writes", (setUp, line) => {
  using project = new Project(setUp);
  project.roundTrip(line);
});

test("the stashes come back after reflog expire", () => {
  using project = new Project(STASHES);
  const before = project.fingerprint();
  expect(project.do("reflog expire --expire=now --all")).toContain("3 dropped stashes are kept");
  project.do(":undo");
  expect(project.fingerprint()).toEqual(before);
});

describe("a name means what it means to git", () => {
  test("git-NAME comes before an alias", () => {
    using project = new Project("echo mine > README; git config alias.wipe status");
    project.write("../bin/git-wipe", "#!/bin/sh\ngit reset --hard", 0o755);
    project.env.PATH += `:${project.home}/bin`;
    project.roundTrip("wipe");
  });

  test.each(["alias.reset=status reset --hard", "-c alias.Wipe='reset --hard' wIPE"])("%s", (line) => {
    using project = new Project("echo mine > README");
    project.roundTrip(line);
  });

  test.skipIf(!hasGit("2.54"))("an alias in a subsection", () => {
    using project = new Project("echo mine > README; git config alias.rätta.command 'reset --hard'");
    project.roundTrip("rätta");
  });
});

test.each(["LITERAL", "GLOB", "NOGLOB", "ICASE"])("GIT_%s_PATHSPECS", (kind) => {
  using project = new Project(`${IGNORING}; echo o > build/o; echo mine > 'a*'; echo mine > ab; echo mine > AB`);
  project.env[`GIT_${kind}_PATHSPECS`] = "1";
  for (const line of ["clean -fdx -e x", "clean -f 'a*'"]) project.roundTrip(line);
});

test.each([
  "status.showUntrackedFiles=no clean -f",
  "status.relativePaths=true color.ui=always clean -f",
  "GIT_INDEX_FILE=../index read-tree -u --reset HEAD",
  "GIT_INDEX_FILE=../index clean -f",
])("%s", (line) => {
  using project = new Project("echo mine > README; echo new > new");
  project.roundTrip(line);
});

test("after undoing a switch, 'switch -' names the branch that was just left", () => {
  using project = new Project("git branch a; git branch b; git switch -q a; git switch -q main");
  project.do("switch b\n:undo\nswitch -");
  expect(project.sh("git branch --show-current")).toBe("b\n");
});

describe("no needless refusal", () => {
  test.each(["", "!true\n"])("%#: for a tag that was fetched elsewhere", (look) => {
    using project = new Project(`${WITH_REMOTE}; git -C ../remote.git tag v1 main`);
    project.do(`${look}branch a`);
    project.sh("git fetch -q --tags");
    expect(project.do(":undo")).toBe("Undid 1: branch a\n  removed a");
    expect(project.sh("git tag")).toBe("v1\n");
  });

  test.each(["rm README", "git rm -q README", "git rm -q README; git commit -qm Gone"])(
    "for a file that is missing after %s",
    (later) => {
      using project = new Project("echo staged > README; git add README; echo mine > README");
      project.do("reset --hard");
      project.sh(later);
      project.do(":undo 1 -- README");
      expect(project.read("README")).toBe("mine\n");
    },
  );

  test.skipIf(lacks("git-lfs"))("for a staged LFS file, after lfs prune", () => {
    using project = new Project(`git lfs install --skip-repo; ${WITH_REMOTE}; git lfs track '*.bin'; git add .
      git commit -qm Track; echo large > a.bin; git add a.bin`);
    project.do("reset --hard");
    project.sh('git lfs prune; test -z "$(find .git/lfs/objects -type f)"');
    project.do(":undo");
    expect(project.sh("cat a.bin; git status -s")).toBe("large\nA  a.bin\n");
  });
});

test.each(["fetch", "fetch --tags --force", "fetch origin tag v2", "fetch --prune --prune-tags --force"])(
  "the tags that '%s' changed",
  (line) => {
    using project = new Project(`${WITH_REMOTE}; git tag v1; git tag local; git commit -q --allow-empty -m Second
      git push -q; git -C ../remote.git tag v1 main; git -C ../remote.git tag -am Two v2 main`);
    project.roundTrip(line);
  },
);

test.skipIf(!hasGit("2.56")).each([
  ["git switch -q topic", "history drop HEAD~"],
  ["git switch -q topic; echo fixed > one; git add one", "history fixup HEAD~"],
  [":", "replay --onto topic~2 topic~..topic"],
  [":", "refs delete refs/heads/topic"],
  [":", "refs rename refs/heads/topic refs/heads/other"],
  ["git branch old main~; git branch -qu main old", "branch --delete-merged main"],
  ["git merge topic || :; echo resolved > README", "add --resolved"],
  [STASHES, "stash export --to-ref refs/exported"],
  [`${STASHES}; git stash export --to-ref refs/exported; git stash clear`, "stash import refs/exported"],
  [
    "git switch -q topic; mkdir d; touch d/f; git add d; git commit -qm D; git sparse-checkout set e; mkdir d; echo mine > d/new",
    "sparse-checkout clean -f",
  ],
])("%#: a command of a newer git", (setUp, line) => {
  using project = new Project(`${DIVERGED}; ${setUp}`);
  project.roundTrip(line);
});

test("removing a file by name that was to be forgotten stops :undo once", () => {
  using project = new Project("echo secret > .env");
  project.do("clean -f\n:undo\n:undo --forget -- .env\ntag a\n!rm .env");
  expect(project.refused(":undo")).toContain("(!rm .env): none of what it changed could be kept");
});

test("an undone commit can be made again with its message", () => {
  using project = new Project("echo 1 > README; git add README");
  const [again] = /(?<=to commit again with its message: ).*/.exec(project.do("commit -m 'Long message'\n:undo"));
  project.do(again);
  expect(project.sh("git log --format=%s")).toBe("Long message\nFirst\n");
});

test("--into writes what was only staged beside the file", () => {
  using project = new Project("echo staged > README; git add README; echo mine > README; echo a > a; git add a");
  project.do("reset --hard\n:undo --into ../old");
  expect(filesIn(project.path("../old"))).toEqual({
    README: "644 mine\n",
    "README.staged": "644 staged\n",
    a: "644 a\n",
  });
});

describe("how refs are stored", () => {
  const REFTABLE = "--ref-format=reftable";

  for (const [init, lock] of [
    ["", "packed-refs.lock"],
    ["", "HEAD.lock"],
    [REFTABLE, "reftable/tables.list.lock"],
  ]) {
    test.skipIf(init !== "" && !hasReftable)(`${lock} is found before anything changes`, () => {
      using project = new Project("echo mine > README", init);
      project.do("switch -c b; reset --hard");
      project.write(`.git/${lock}`, "");
      expect(project.refused(":undo")).toContain(`${lock}, and nothing was changed`);
    });
  }

  for (const format of ["files", "reftable"]) {
    test.skipIf(!hasGit("2.54"))(`as ${format}, outside the git directory`, () => {
      using project = new Project(`mkdir ../refs; rm -rf .git; GIT_REFERENCE_BACKEND=${format}://$HOME/refs git init -q
        git add .; git commit -qm First; ${DIVERGED}; ${STASHES}; echo mine > README`);
      for (const line of ["reset --hard HEAD~", "branch -D topic", "stash drop stash@{1}", "switch -f topic"])
        project.roundTrip(line);
      project.do("branch -D topic; reset --hard\nreflog expire --expire=now HEAD\ngc -q --prune=now");
      project.write(`../refs/${format === "files" ? "refs/heads/topic" : "reftable/tables.list"}.lock`, "");
      expect(project.refused(":undo")).toContain("nothing was changed");
      project.sh("find ../refs -name '*.lock' -delete");
      project.do(":undo");
      expect(project.sh("git log -1 --format=%s topic; git fsck --no-dangling 2>&1")).toBe("Two\n");
    });
  }

  for (const init of ["", REFTABLE]) {
    test.skipIf(init !== "" && !hasReftable)(`a stash message in another encoding ${init}`, () => {
      using project = new Project(
        `git config i18n.commitEncoding latin1; for n in 1 2 3; do echo $n > README; git stash -qm "$(printf 'caf\\351')$n"; done`,
        init,
      );
      // With reftable, a byte that is not UTF-8 comes back as U+FFFD.
      const list = () => project.sh(`git stash list --format='%H %gs' ${init ? "" : "| od -c"}`);
      const before = list();
      project.do("stash drop stash@{1}\n:undo\nstash clear\n:undo");
      expect(list()).toBe(before);
    });
  }
});

test("the purge that the manual advises keeps the stashes", () => {
  using project = new Project(`${DIVERGED}; ${STASHES}`);
  project.do("branch -D topic\n-c gc.reflogExpire=now -c gc.reflogExpireUnreachable=now gc -q --prune=now");
  expect(project.refused(":undo")).toContain("git has pruned");
  expect(project.sh("git stash list | wc -l; git fsck --no-dangling 2>&1").trim()).toBe("3");
});

test.skipIf(lacks("git-filter-repo")).each(["sh", "do"])("%#: fsck and gc pass after filter-repo", (how) => {
  using project = new Project(`${DIVERGED}; echo staged > README; git add README`);
  project.do("reset --hard\nbranch gone topic~\ncommit --allow-empty -m x");
  project[how](`${how === "sh" ? "git " : ""}filter-repo --force --invert-paths --path one`);
  project.try(":undo\ncommit --allow-empty -m y");
  expect(project.sh("exec 2>&1; git fsck --no-dangling; git gc -q --prune=now; git fsck --no-dangling")).toBe("");
});
