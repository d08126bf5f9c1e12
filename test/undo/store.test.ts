import { describe, expect, test } from "bun:test";
import { lstatSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { executable } from "../support/sandbox.ts";
import { DIVERGED, filesIn, Project, WITH_REMOTE } from "./harness.ts";

const STORE = ".git/gitsh-undo";

const stored = (project: Project) => filesIn(project.path(STORE));
const sizeOf = (files: Record<string, string>) => Object.values(files).join("").length;

function rewrite(project: Project, name: string, change: (value) => unknown) {
  project.write(`${STORE}/${name}`, JSON.stringify(change(JSON.parse(project.read(`${STORE}/${name}`)))));
}

describe("what is kept", () => {
  test("is out of git's sight and of other users', and only what changed", () => {
    using project = new Project(
      `${WITH_REMOTE}; ${DIVERGED}; echo SECRET > .env; echo staged > README; git add README; echo BYSTANDER > other`,
    );
    const secret = project.sh("git hash-object .env").trim();
    project.do("clean -f .env\nreset --hard\nbranch -D topic\n:undo 1\n:redo");
    expect(project.run(["git", "cat-file", "-e", secret]).status).toBe(1);
    expect(project.sh("git log --all --format=%s; git for-each-ref --format='%(refname)'; git stash list")).toBe(
      "Main\nFirst\nrefs/heads/main\nrefs/remotes/origin/HEAD\nrefs/remotes/origin/main\n",
    );
    expect(
      project.sh(
        "git push -q --mirror; git -C ../remote.git fsck --unreachable 2>/dev/null; git -C ../remote.git log --all --format=%s",
      ),
    ).toBe("Main\nFirst\n");
    expect(project.sh("exec 2>&1; git fsck --no-dangling; git gc -q; git log --reflog > /dev/null")).toBe("");
    expect(lstatSync(project.path(STORE)).mode & 0o777).toBe(0o700);
    expect(
      Object.values(stored(project)).filter((file) => !file.startsWith("600 ") || file.includes("BYSTANDER")),
    ).toEqual([]);
    project.do(":undo --forget");
    expect(Object.values(stored(project)).join()).not.toContain("SECRET");
    expect(project.has(".git/logs/GITSH_UNDO")).toBe(false);
  });

  test.each([2, 80])("outlives gc, with %d staged files", (count) => {
    using project = new Project(
      `${DIVERGED}; git tag -am note v1; echo x > README; git stash -q; for n in $(seq ${count}); do echo $n > f$n; done; git add .`,
    );
    const before = project.fingerprint();
    project.do("reset --hard; branch -D topic; tag -d v1; stash drop");
    project.sh("git reflog expire --expire=now HEAD main; git gc -q --prune=now");
    project.do(":undo");
    expect(project.fingerprint()).toEqual(before);
  });

  test("but not a deliberate purge, and then nothing is undone", () => {
    using project = new Project(`${DIVERGED}; echo mine > README`);
    project.do("reset --hard; branch -D topic\nreflog expire --expire=now --all\ngc -q --prune=now");
    expect(project.refused(":undo")).toContain("git has pruned the objects that were kept for topic");
    project.do("commit --allow-empty -m x");
    expect(project.sh("git fsck --no-dangling 2>&1")).toBe("");
  });

  test("does not trouble git on a branch with no commits", () => {
    using project = new Project("git switch -q --orphan none; echo x > x");
    project.do("add x\nrm -qf x");
    expect(project.sh("git gc -q --prune=now 2>&1")).toBe("");
    project.do(":undo\n:undo");
    expect(project.sh("git status -s")).toBe("?? x\n");
  });

  test("is small for one branch of 20,000", () => {
    using project = new Project(
      `for n in $(seq 20000); do echo "$n"; done | sed "s|.*|$(git rev-parse HEAD) refs/heads/b&|" > .git/packed-refs`,
    );
    project.do("commit --allow-empty -m x\nbranch -f b7 HEAD");
    expect(sizeOf(stored(project))).toBeLessThan(2000);
  });

  test("a large file is never in memory whole", () => {
    using project = new Project("dd if=/dev/zero of=large bs=1 count=1 seek=200000000 2>/dev/null");
    const { resourceUsage } = Bun.spawnSync([executable, "-c", "clean -f\n:undo"], {
      cwd: project.directory,
      env: project.env,
    });
    expect(lstatSync(project.path("large")).size).toBe(200_000_001);
    // A child's peak starts at its parent's.
    expect(resourceUsage.maxRSS).toBeLessThan(Math.max(process.resourceUsage().maxRSS * 1024, 100e6) + 50e6);
  });

  test("no hook runs but the command's own", () => {
    using project = new Project(`${DIVERGED}; mkdir .git/hooks
      for hook in reference-transaction post-index-change post-checkout fsmonitor; do printf '#!/bin/sh\\necho $0 >> ../ran; exit 0' > .git/hooks/$hook; chmod +x .git/hooks/$hook; done`);
    project.do("switch topic");
    project.sh("git config core.fsmonitor .git/hooks/fsmonitor; rm ../ran");
    project.do(":undo --list\n:undo -n\n:undo\n:redo\n:undo --forget");
    expect(project.has("../ran")).toBe(false);
  });
});

describe("limits", () => {
  /** Unrecorded, so that only the command that removes the file keeps it. */
  const clean = (project: Project, name: string) => {
    project.sh(`yes ${name} | head -c 40000 > ${name}`);
    return project.do("clean -qfx");
  };

  test("old steps go", () => {
    using project = new Project("git config gitsh.undoDays 1; git config --global gitsh.undoDays 90");
    project.do("tag a\ntag b\ntag c");
    rewrite(project, "log.json", (log) => ({
      ...log,
      steps: log.steps.map((step, at) => ({ ...step, touched: Date.now() - [31, 29, 2][at] * 86_400_000 })),
    }));
    expect(project.steps()).toEqual(["3 tag c", "2 tag b"]);
    project.do("gitsh.undoDays=14 tag d");
    expect(readdirSync(project.path(STORE)).filter(Number).sort()).toEqual(["3", "4"]);
  });

  test("past the size, ignored files go first, and then the oldest steps", () => {
    using project = new Project(
      "git config --global gitsh.undoLimit 100k; echo '*.o' > .gitignore; git add .; git commit -qm Ignore",
    );
    for (const name of ["first", "a.o", "second"]) clean(project, name);
    expect(project.do(":undo --list")).toMatch(/^3 .*\n2 .*not all kept\)\n1 /);
    expect(clean(project, "b.o")).toBe("gitsh: not kept for :undo (past gitsh.undoLimit): b.o");
    expect(project.refused(":undo")).toContain("none of what it changed");
    expect(project.steps()).toHaveLength(4);
    clean(project, "third");
    project.do(":undo 3\n:undo 5");
    expect(project.refused(":undo 1")).toContain("there is no step 1");
    expect(sizeOf(stored(project))).toBeLessThan(102_400);
  });

  test("a file that is too large is named, even with hints off, and the rest comes back", () => {
    using project = new Project(
      "git config --global gitsh.undoLimit 10k; git config gitsh.undoLimit 1g; git config gitsh.hints false; echo x > small",
    );
    expect(clean(project, "large")).toBe("gitsh: not kept for :undo (past gitsh.undoLimit): large");
    expect(project.do(":undo")).toEndWith("restored small\n  some of its files were not kept");
  });

  test.each(["stash -u", "mv d e"])("what %s made of a file that was not kept stays", (line) => {
    using project = new Project(
      "git config --global gitsh.undoLimit 10k; mkdir d; echo x > d/x; git add d; git commit -qm D; yes | head -c 40000 > d/large; echo y > d/y",
    );
    project.do(`${line}\n:undo`);
    expect(project.sh("git show stash^3:d/large 2>/dev/null || cat e/large")).toHaveLength(40_000);
  });

  test("of too many files, work and shallow ones are kept", () => {
    using project = new Project(
      "printf '.env\\nmodules/\\n' > .gitignore; git add .; git commit -qm Ignore; echo s > .env; mkdir -p a/b/c/d; echo w > a/b/c/d/work",
    );
    for (let file = 0; file < 10_500; file++) project.write(`modules/${file % 50}/${file}`, "");
    expect(project.do("clean -qfdx")).toMatch(/not kept for :undo \(past 10,000 files\): modules\//);
    project.do(":undo");
    const names = Object.keys(filesIn(project.directory));
    expect(names).toContainValues([".env", "a/b/c/d/work"]);
    expect(names).toHaveLength(10_002);
  });

  test("a large directory whose files are all ignored is not looked into, however the patterns put it", () => {
    using project = new Project(
      "echo '*.o' > .gitignore; git add .; git commit -qm Ignore; mkdir build; for n in $(seq 600); do : > build/$n.o; done",
    );
    project.do("alias.wipe='!rm -r build' wipe 2>/dev/null");
    expect(project.do(":undo --list")).toEndWith("(not all kept)");
  });

  test("a bad setting is reported and gives way to the default", () => {
    using project = new Project("git config --global gitsh.undoLimit lots");
    expect(project.do("tag a")).toBe("gitsh: gitsh.undoLimit: 'lots' is not a size; using '512m'");
  });
});

describe("a store that cannot be trusted", () => {
  test.each([
    ["log.json", '{"version":1,"next', "log.json is damaged"],
    ["log.json", '{"version":1,"next":2,"steps":[{"number":"../.."}]}', "log.json is damaged"],
    ["log.json", "null", "log.json is damaged"],
    ["log.json", Buffer.from('{"version":1,"next":2,"seen":"\xe9","steps":[]}', "latin1"), "log.json is damaged"],
    ["log.json", '{"version":3}', "a newer gitsh's"],
  ])("%#: %s is reported and left alone", (name, content, message) => {
    using project = new Project();
    project.do("tag a");
    project.write(`${STORE}/${name}`, content);
    const files = stored(project);
    for (const line of [":undo", ":redo", ":undo --list", ":undo --into ../x"])
      expect(project.refused(line)).toContain(message);
    project.write("README", "mine\n");
    expect(project.do("reset -q --hard")).toMatch(/not kept for :undo .*: README$/);
    expect(stored(project)).toEqual(files);
    project.do(":undo --forget\ntag b\n:undo");
  });

  test("a forged record of a killed command reads nothing from outside, and steps with numbers still work", () => {
    using project = new Project("echo precious > ../outside");
    project.do("tag a");
    const refs = { listing: "", head: "refs/heads/main", elsewhere: [], fingerprint: "" };
    const files = [{ name: "../outside", stamp: "", mode: 0o644, slot: 0 }];
    const lists = { reflogs: [], operation: [], closed: [], nested: [] };
    const reach = { refs: [], index: true, files: "any" };
    project.write(`${STORE}/open/1/0`, "forged");
    project.write(
      `${STORE}/open/1/before.json`,
      JSON.stringify({
        line: "x",
        began: 1,
        lastTouched: 0,
        config: "",
        underWay: false,
        reach,
        refs,
        files,
        ...lists,
      }),
    );
    expect(project.refused(":undo")).toContain("before.json is damaged");
    project.do(":undo 1\ntag b");
    expect(project.steps()).toEqual(["2 tag b", "1 undone  tag a"]);
  });

  test.each(["changes.json", "[0-9a-f][0-9a-f][0-9a-f]*"])("a step with a damaged %s is refused", (name) => {
    using project = new Project("echo mine > README");
    project.do("tag a\nreset --hard; tag b");
    project.sh(`for file in ${STORE}/2/${name}; do echo junk > $file; done`);
    expect(project.refused(":undo")).toContain("damaged");
    project.do(":undo 1");
  });

  const link = { kind: "file", before: "link ../outside", after: null };
  test.each([
    ...[
      "../outside/x",
      "/tmp/x",
      ".git/hooks/pre-commit",
      "a/.GIT/config",
      ".g\u200cit/x",
      "door/x",
      "real-git/hooks/x",
      "a//b",
      "",
    ].map((name) => [[{ name }]]),
    [[{ ...link, name: "new" }, { name: "new/x" }]],
    ...["hooks/pre-commit", "config", "rebase-merge/../config", "sequencer/x"].map((name) => [
      [{ kind: "operation", name }],
    ]),
    [[{ ...link, kind: "operation", name: "rebase-merge" }]],
    ...["../../x", "refs/../config", "config", "refs/heads/a\0b"].map((name) => [
      [{ kind: "ref", name, before: "ref:refs/heads/main" }],
    ]),
    [[{ kind: "setting", name: "core.pager", before: "evil\0" }]],
    [[{ kind: "file", name: "x", before: "copy 644 ../../config" }]],
    [[{ kind: "file", name: "x", before: `copy 4755 ${"0".repeat(64)}` }]],
  ])("a forged change is refused: %j", (forged) => {
    using project = new Project(
      "mkdir ../outside; echo mine > mine; mv .git real-git; echo 'gitdir: real-git' > .git; ln -s ../outside door",
    );
    project.do("clean -f mine");
    symlinkSync(project.path("../outside"), project.path("real-git/sequencer"));
    const file = "real-git/gitsh-undo/1/changes.json";
    const [sound] = JSON.parse(project.read(file));
    project.write(file, JSON.stringify(forged.map((change) => ({ ...sound, ...change }))));
    const everything = () => Object.entries(filesIn(project.home)).filter(([name]) => !name.includes("gitsh-undo"));
    const before = everything();
    expect(project.try(":undo")).toEqual({
      status: 1,
      output: expect.stringMatching(/is damaged|in the way|has changed since/),
    });
    expect(everything()).toEqual(before);
  });

  test.each(["", "/1", "/2", "/open", "/locks", "/work", "/log.json.new", "/locks/use"])(
    "nothing is written through a link at gitsh-undo%s",
    (name) => {
      using project = new Project("mkdir -p ../outside/1; echo precious > ../outside/1/file; echo mine > mine");
      project.do("clean -f");
      rmSync(project.path(STORE + name), { recursive: true, force: true });
      symlinkSync(project.path(/use|new/.test(name) ? "../outside/1/file" : "../outside"), project.path(STORE + name));
      project.try("tag a\n:undo\n:undo 1\n:undo --forget");
      expect(filesIn(project.path("../outside"))).toEqual({ "1/file": "644 precious\n" });
      expect(project.do("tag b\n:undo")).toStartWith("Undid");
    },
  );
});

// Never write these files again: each later gitsh must read what the first one kept.
test("a store of version 1 is still read", () => {
  using project = new Project();
  const fixture = `${import.meta.dir}/version-1`;
  rmSync(project.directory, { recursive: true });
  project.write("README", "");
  project.sh(`sh ${fixture}/before.sh`);
  const before = project.fingerprint();
  project.sh(`sh ${fixture}/steps.sh`);
  const after = project.fingerprint();
  for (const name of Object.keys(filesIn(`${fixture}/gitsh-undo`))) {
    // The added ending keeps the formatter off them.
    project.write(`${STORE}/${name.replace(/\.txt$/, "")}`, readFileSync(`${fixture}/gitsh-undo/${name}`));
  }
  // As if no days had passed.
  rewrite(project, "log.json", (log) => ({
    ...log,
    steps: log.steps.map((step) => ({ ...step, touched: Date.now() + step.number })),
  }));
  project.do(":undo\n:undo\n:undo");
  expect(project.fingerprint()).toEqual(before);
  project.do(":redo\n:redo\n:redo");
  expect(project.fingerprint()).toEqual(after);
});
