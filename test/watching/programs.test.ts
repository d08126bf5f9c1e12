import { describe, expect, test } from "bun:test";
import { Project } from "../undo/harness.ts";
import { STORE, Watched } from "./harness.ts";

const WORK = `printf '.env\\nbuild/\\n' > .gitignore; git add .; git commit -qm Ignore; mkdir build d
  echo secret > .env; echo out > build/out; echo mine > README; echo new > new; echo deep > d/deep`;
const kept = (count: number) =>
  count === 1
    ? "gitsh: 1 discarded file is kept; :undo brings it back"
    : `gitsh: ${count} discarded files are kept; :undo brings them back`;

describe("a typed program is taken back", () => {
  test.each([
    ["!rm new", kept(1)],
    ["!rm -r build .env d", kept(3)],
    ["!mv new README", kept(1)],
    ["!mv new d", ""],
    ["!cp new .env", kept(1)],
    ["!echo x | !tee new > /dev/null", kept(1)],
    ["!sed -i s/secret/other/ .env", ""],
    ["!truncate -s 0 README", kept(1)],
    ["!echo x > .env", kept(1)],
    ["log > new", kept(1)],
    ["!echo x >> new", ""],
    ["!echo x > fresh", ""],
    ["!echo README | !xargs git checkout -q --", kept(1)],
    ["!sh -c 'echo more >> new'", ""],
    ["!sh -c 'rm -r new build; : > .env'", expect.stringContaining("kept; :undo brings")],
    ["!sh -c 'git add -A; git commit -qm All; git switch -qc other'", ""],
    ["!rm new; add -A; commit -qm All; !echo x > README", kept(1)],
  ])("%s", (line, notice) => {
    using project = new Watched(WORK);
    expect(project.roundTrip(line)).toEqual(notice);
    expect(project.steps()).toEqual([`1 undone  ${line}`]);
  });

  test("with no look before it, and from a directory below", () => {
    using project = new Project(WORK);
    const before = project.fingerprint();
    project.do("!rm deep ../new", "d");
    project.do(":undo");
    expect(project.fingerprint()).toEqual(before);
  });
});

test("a tracked file that was missing already is no part of the step", () => {
  using project = new Watched();
  project.do("!rm -f README\n!rm -f README");
  expect(project.steps()).toEqual(["1 !rm -f README"]);
  project.roundTrip("!echo x > README");
});

test("readers cost nothing", () => {
  using project = new Project(WORK);
  project.do("!ls; !cat new | !grep new | !head -1; !ls > /dev/null");
  expect(project.has(STORE)).toBe(false);
});

test("of ignored files, an unknown program keeps 200 small ones, shallow first", () => {
  using project = new Watched(`${WORK}; mkdir build/deep; for n in $(seq 300); do echo $n > build/deep/$n; done
    head -c 1100000 /dev/zero > build/large`);
  project.do("!sh -c 'rm -r build .env'\n:undo");
  expect(project.sh("cat .env build/out; ls build; ls build/deep | wc -l").split(/\s+/)).toEqual(
    "secret out deep out 198 ".split(" "),
  );
});

test("what an editor changes counts as edits", () => {
  using project = new Watched(WORK);
  project.env.EDITOR = project.write("../editor", '#!/bin/sh\necho typed >> "$1"', 0o755);
  project.do("tag a\n!../editor new");
  expect(project.steps()).toEqual(["2 edits", "1 tag a"]);
});

test("after a program in the same line, :undo takes back only that line", () => {
  using project = new Watched(WORK);
  project.do("tag a");
  expect(project.refused("!sh -c 'exit 1' || :undo")).toContain("this line has changed nothing");
  const before = project.fingerprint();
  project.do("!sh -c 'rm new; exit 1' || :undo");
  expect(project.fingerprint()).toEqual(before);
});

test(":undo stops once at a path outside the work tree", () => {
  using project = new Watched("echo x > ../x");
  project.do("tag a\n!rm ../x");
  expect(project.refused(":undo")).toContain("outside the work tree, where nothing is kept");
  expect(project.do(":undo")).toStartWith("Undid 1");
});

test("what changed since a killed shell's program began is its step", () => {
  using project = new Watched(WORK);
  const before = project.fingerprint();
  expect(project.try("!sh -c 'rm new .env; kill -9 $PPID'").status).toBe(null);
  expect(project.do(":undo --list")).toMatch(/^1 .*shell killed\)$/);
  project.do(":undo");
  expect(project.fingerprint()).toEqual(before);
});

test("an ignored directory that a program removes, and that was kept only in part, is named", () => {
  using project = new Watched(`printf 'big\\nsmall\\n' > .gitignore; git add .; git commit -qm Ignore
    mkdir -p big/deep small; echo x > small/x; for n in $(seq 300); do echo $n > big/deep/$n; done`);
  expect(project.do("!env rm -r small")).toBe("");
  expect(project.do("!env rm -r big")).toBe("gitsh: not kept for :undo (ignored, and past 200 files or 1 MB): big");
  expect(project.do(":undo")).toEndWith("some of its files were not kept");
  expect(project.do(":undo")).toEndWith("restored small/x");
});

test("ln -f keeps the ignored file that it replaces", () => {
  using project = new Watched("echo .env > .gitignore; git add .; git commit -qm Ignore; echo secret > .env");
  project.roundTrip("!ln -sf README .env");
});

test("the directory that the shell stands in can be brought back", () => {
  using project = new Watched("mkdir -p d/e; echo x > d/e/x");
  expect(project.do(":cd d/e\n!rm -r ../../d\n:undo")).toContain("restored d/e/x");
});
