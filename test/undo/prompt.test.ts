import { expect, test } from "bun:test";
import { Sandbox } from "../support/sandbox.ts";
import { ShellSession } from "../support/shell.ts";
import { filesIn, Project } from "./harness.ts";

test("it is on at the prompt with no set-up, and steps outlive the shell", async () => {
  using sandbox = new Sandbox();
  sandbox.write("README", "mine\n");
  {
    await using shell = await ShellSession.start(sandbox);
    expect(await shell.run("reset --hard")).toEndWith("First\ngitsh: 1 discarded file is kept; :undo brings it back");
  }
  await using shell = await ShellSession.start(sandbox);
  expect(await shell.run(":undo")).toBe("Undid 1: reset --hard\n  restored README");
  expect(sandbox.read("README")).toBe("mine\n");
});

test("a line with a leading space is kept by its commands' names alone", async () => {
  using project = new Project();
  await using shell = await ShellSession.start(project);
  await shell.run(" commit --allow-empty -m hunter2 && tag a");
  expect(project.steps()).toEqual(["1 commit; tag"]);
  expect(Object.values(filesIn(project.path(".git/gitsh-undo"))).join()).not.toContain("hunter2");
});

test("a command that Ctrl-C ended is a step", async () => {
  using project = new Project(
    "echo mine > README; git config alias.slow '!git reset -q --hard; echo waiting; read answer'",
  );
  await using shell = await ShellSession.start(project);
  shell.type("slow\r");
  await shell.waitFor("waiting");
  shell.type("\x03");
  await shell.waitForPrompt(1);
  expect(await shell.run(":undo")).toBe("Undid 1: slow\n  restored README");
});

test("after a command with recording off, :undo does not take an older step for it", async () => {
  using project = new Project("echo mine > README");
  await using shell = await ShellSession.start(project);
  await shell.run("tag a");
  await shell.run("gitsh.undo=never reset --hard");
  expect(await shell.run(":undo")).toContain("was not recorded, so nothing was undone");
});

test("listing and a dry run start nothing that an untrusted repository names", async () => {
  using project = new Project("echo 'README filter=x' > .gitattributes; echo mine > README");
  project.do("reset --hard");
  project.sh("git config filter.x.clean 'touch ../ran; cat'; touch README");
  await using shell = await ShellSession.start(project);
  expect(await shell.run(":undo --list")).toContain("reset --hard");
  await shell.run(":undo -n");
  expect(project.has("../ran")).toBe(false);
});
