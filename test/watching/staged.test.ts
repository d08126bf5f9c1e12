import { expect, test } from "bun:test";
import { Watched } from "./harness.ts";

test.each([
  ["echo staged > README; git add README; echo hello > README", "README"],
  ["echo staged > new; git add new; rm new", "new"],
])("work that only the index had is a loss when it is reset: %s", (staging, name) => {
  using project = new Watched();
  project.elsewhere(staging, "git reset -q --hard");
  expect(project.alarms).toEqual(["outside this shell, changes to 1 file were discarded; :undo 2 brings them back"]);
  project.do(":undo 2");
  expect(project.sh(`git show :${name}`)).toBe("staged\n");
});

test("a staged text that a newer one replaces is no loss, and is kept", () => {
  using project = new Watched();
  project.elsewhere("echo 1 > README; git add README; echo 2 > README", "git reset -q");
  expect(project.alarms).toEqual([]);
  project.do(":undo --into ../old 1.1");
  expect(project.read("../old/README")).toBe("1\n");
});

test("a file that is emptied in an editor started here is an edit", () => {
  using project = new Watched("echo mine > README");
  project.write("../bin/nano", '#!/bin/sh\n: > "$1"\n', 0o755);
  project.do("!../bin/nano README");
  expect([project.steps(), project.alarms]).toEqual([["1 edits"], []]);
  project.do(":undo 1");
  expect(project.read("README")).toBe("mine\n");
});

test("a nested repository that is removed here is no loss from outside", () => {
  using project = new Watched();
  project.do("init -q sub\n:echo x > sub/x\nclean -qffd");
  project.look();
  expect(project.alarms).toEqual([]);
});
