import { describe, expect, test } from "bun:test";
import { DIVERGED, WITH_REMOTE } from "../undo/harness.ts";
import { Watched } from "./harness.ts";

describe("--to", () => {
  test("it goes back across steps, edits, losses and undos, and is itself a step", () => {
    using project = new Watched(`${DIVERGED}; echo mine > README; git add README; echo new > new`);
    const start = project.fingerprint();
    project.do("stash\nswitch topic\nbranch -D main");
    project.elsewhere("echo edit > one; echo more > more", "rm new; git commit -qam Agent");
    project.do("!rm more\n:undo\ntag t");
    const end = project.fingerprint();
    expect(project.do(":undo -n --to 1")).toStartWith("Would go back to before 1");
    expect(project.fingerprint()).toEqual(end);
    project.roundTrip(":undo --to 1");
    project.do(":redo");
    expect(project.fingerprint()).toEqual(start);
    expect(project.do(":undo --to 1")).toStartWith("All is as it was before 1");
    expect(project.steps()[0]).toMatch(/^\d+ :undo --to 1$/);
  });

  test("into the middle of a rebase, which can then go on", () => {
    using project = new Watched(`${DIVERGED}; git switch -q topic`);
    project.elsewhere("! git rebase main >/dev/null 2>&1", "echo both > README; git add README");
    const middle = project.fingerprint();
    project.elsewhere("git rebase --abort");
    project.do(`:undo --to ${project.log.next - 1}`);
    expect(project.fingerprint()).toEqual(middle);
    project.sh("git rebase --continue");
  });

  test("what no look had seen before a git command stays", () => {
    using project = new Watched("echo a > a; echo b > b; git add .; git commit -qm AB");
    project.sh("echo mine > README; echo new > new; rm a");
    const before = project.fingerprint();
    project.do("tag t");
    const { number } = project.log.steps.at(-1);
    project.elsewhere("echo later > b");
    project.do(`:undo --to ${number}`);
    expect(project.fingerprint()).toEqual(before);
  });

  test("across an undo that found nothing to do", () => {
    using project = new Watched();
    project.do("!rm README\nrestore README\ntag t\n:undo 1\n:redo 1\n:undo --to 3");
    expect(project.read("README")).toBe("hello\n");
  });

  test("with paths, only those", () => {
    using project = new Watched("echo a > a; echo b > b");
    project.do("!rm a\ntag t");
    project.elsewhere("echo 2 > a; echo 2 > b");
    project.do(":undo --to 1 -- a");
    expect(project.sh("cat a b; git tag")).toBe("a\n2\nt\n");
    expect(project.refused(":undo --to 1 -- other")).toContain("no step since 1 has changed 'other'");
  });

  test("it names the pushes that it cannot take back", () => {
    using project = new Watched(WITH_REMOTE);
    project.do("commit -q --allow-empty -m Two\npush -q");
    expect(project.do(":undo --to 1")).toContain("not taken back: 2 (push -q)");
  });

  test("it refuses whole where something was forgotten or not kept", () => {
    using project = new Watched("git config --global gitsh.undoLimit 100k; echo a > a; head -c 200000 /dev/zero > big");
    project.do("!rm big\n!rm a\ntag t");
    expect(project.refused(":undo --to 1")).toContain("not kept: big");
    project.do(":undo --forget -- a");
    expect(project.refused(":undo --to 2")).toContain("not kept: a");
    project.do(":undo --to 3");
  });
});

describe("--show", () => {
  test("refs, files and the index", () => {
    using project = new Watched("echo staged > README; echo new > new");
    project.do("commit -qam Two; !rm new; !echo x > made");
    const shown = project.do(":undo --show");
    expect(shown).toMatch(/^1: commit.*\n {2}main: \w{7} -> \w{7}\n/);
    for (const part of ["-hello\n+staged", "+++ /dev/null\n@@ -1 +0,0 @@\n-new", "+++ b/made"])
      expect(shown).toContain(part);
  });

  test("with the user's colours", () => {
    using project = new Watched("git config --global color.diff always; git config --global color.diff.old blue");
    project.do("!echo x > README");
    expect(project.do(":undo --show 1")).toContain("\x1b[34m-hello");
  });
});

test("--list with a path gives the steps that hold it", () => {
  using project = new Watched("mkdir d; echo a > d/a; echo b > b");
  project.do("!echo 1 > d/a\n!rm b\ntag t\n!echo 2 > d/a");
  expect(project.do(":undo --list -- a", "d").match(/^\d+/gm)).toEqual(["4", "1"]);
  expect(project.do(":undo --list -- other")).toBe("");
});

describe("--forget with a path", () => {
  test("nothing of it stays or is kept again, until a bare --forget", () => {
    using project = new Watched("echo secret1 > key; echo other > other");
    project.elsewhere("echo secret2 > key", "echo secret3 > key", "rm key other", "echo secret4 > key");
    project.do("!echo x >> key");
    expect(project.do(":undo -n --forget -- key")).toStartWith("Would forget key");
    expect(project.keeps(/secret\d\n/)).toBe(true);
    expect(project.do(":undo --forget -- key")).not.toContain("git's own objects");
    project.elsewhere("echo secret5 > key");
    project.do("!sh -c 'echo secret6 > key'\nclean -qf");
    expect(project.keeps(/secret\d\n/)).toBe(false);
    project.do(":undo 2");
    expect(project.read("other")).toBe("other\n");
    project.do(":undo --forget");
    project.elsewhere("echo secret7 > key");
    expect(project.keeps("secret7")).toBe(true);
  });

  test("it says if git has the content too", () => {
    using project = new Watched();
    project.elsewhere("echo secret > key", "git add key");
    expect(project.do(":undo --forget -- key")).toContain("git's own objects still hold content of key");
  });
});
