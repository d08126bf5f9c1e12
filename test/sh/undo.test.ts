import { expect, test } from "bun:test";
import { ShellSession } from "../support/shell.ts";
import { Project, WITH_REMOTE, WITH_SUBMODULE } from "../undo/harness.ts";

const WORK = `echo build/ > .gitignore; mkdir d; echo f > d/f; git add .; git commit -qm More; git branch a; git branch b
  echo mine > README; echo mine > d/f; echo new > d/new; mkdir d/build; head -c 2000000 /dev/zero > d/build/large`;

const start = (project: Project) => ShellSession.start(project);

test("what a line of sh changes is its step", async () => {
  using project = new Project(WORK);
  await using shell = await start(project);
  const before = project.fingerprint();
  for (const line of [
    "(git reset --hard)",
    "(cd d && git clean -fdx)",
    "if true; then git -C d clean -fdx; fi",
    "(cd d && rm -r build/*)",
    "(cd d; echo over > build/large)",
    "for name in a b; do git branch -D $name; done",
    "{ git stash -u; git switch a; }",
    "cat <<< over > README",
  ]) {
    await shell.run(line);
    expect(project.fingerprint(), line).not.toEqual(before);
    expect(await shell.run(":undo")).toMatch(new RegExp(`^Undid \\d+: ${RegExp.escape(line)}\n`));
    expect(project.fingerprint(), line).toEqual(before);
  }
});

test("one that only reads is no step", async () => {
  using project = new Project(WORK);
  await using shell = await start(project);
  await shell.run("if git diff --quiet; then echo clean; fi");
  expect(project.has(".git/gitsh-undo")).toBe(false);
});

test("a push in it stops :undo once", async () => {
  using project = new Project(`${WITH_REMOTE}; git commit -q --allow-empty -m Second`);
  await using shell = await start(project);
  await shell.run("tag a");
  await shell.run("if true; then git push; fi");
  expect(await shell.run(":undo")).toContain("a push cannot be undone");
  expect(await shell.run(":undo")).toStartWith("Undid 1: tag a");
});

test.each(["(cd sub && git reset --hard)", "if true; then git -C sub restore .; fi"])(
  "%s is recorded in the repository that it acts on",
  async (line) => {
    using project = new Project(`${WITH_SUBMODULE}; echo mine > sub/README`);
    await using shell = await start(project);
    await shell.run("tag a");
    expect(await shell.run(line)).toContain("1 discarded file is kept");
    expect(await shell.run(":undo")).toStartWith(`Undid 1: ${line} (in ${project.path("sub")})`);
    expect(project.sh("cat sub/README; git tag")).toBe("mine\na\n");
  },
);
