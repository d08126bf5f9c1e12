import { expect, test } from "bun:test";
import { ShellSession } from "../support/shell.ts";
import { Project } from "../undo/harness.ts";

const IGNORING = "echo .env > .gitignore; git add .; git commit -qm Ignore; echo secret > .env";

test.each(["X=.env; echo bad > $X", "for f in .env; do cp README $f; done", "(rm $(echo .env))"])(
  "an ignored file whose name only bash knows is kept: %s",
  async (line) => {
    using project = new Project(IGNORING);
    await using shell = await ShellSession.start(project);
    expect(await shell.run(line)).toBe("gitsh: 1 discarded file is kept; :undo brings it back");
    expect(await shell.run(":undo")).toEndWith("restored .env");
    expect(project.read(".env")).toBe("secret\n");
  },
);

test("one that some other program overwrites is not, since builds do that all the time", async () => {
  using project = new Project(IGNORING);
  await using shell = await ShellSession.start(project);
  expect(await shell.run("for f in .env; do env cp README $f; done")).toBe("");
  expect(project.steps()).toEqual([]);
});

test("a reader is one whatever a variable gives it, but not whatever a sub-shell does", async () => {
  using project = new Project("echo mine > mine");
  await using shell = await ShellSession.start(project);
  await shell.run('for f in mine; do cat "$f"; done');
  expect(project.has(".git/gitsh-undo")).toBe(false);
  await shell.run("for f in mine; do echo ${g:-$(rm $f)}; done");
  expect(await shell.run(":undo")).toEndWith("restored mine");
});
