import { expect, test } from "bun:test";
import { Sandbox } from "../support/sandbox.ts";
import { ShellSession } from "../support/shell.ts";
import { TerminalSession } from "../support/terminal.ts";

async function start(sandbox: Sandbox) {
  sandbox.sh("git config --global gitsh.prompt '>'; git config --global gitsh.autosuggest false");
  const terminal = new TerminalSession(sandbox);
  await terminal.waitForLine(">");
  return terminal;
}

test("Tab builds a command that runs, whatever the file is called", async () => {
  using sandbox = new Sandbox();
  sandbox.write("it's #1 (final)*", "");
  await using terminal = await start(sandbox);
  terminal.type("add \t&& commit --am\t--no-ed\t-q && :echo done$?\r");
  await terminal.waitFor("done0");
  expect(sandbox.sh("git ls-tree --name-only HEAD; git rev-list --count HEAD")).toBe("README\nit's #1 (final)*\n1\n");
});

test("the common prefix comes first, then a described menu to choose from", async () => {
  using sandbox = new Sandbox();
  sandbox.sh(`git branch topic/old
    GIT_COMMITTER_DATE='2090-01-01T00:00' git commit -q --allow-empty -m 'Newer work' && git branch topic/young`);
  await using terminal = await start(sandbox);
  terminal.type("switch t\t");
  await terminal.waitForLine("> switch topic/");
  terminal.type("\t");
  await terminal.waitFor(/topic\/young +Newer work\s+topic\/old +First/);
  terminal.type("\t\r");
  await terminal.waitForLine("> switch topic/young");
});

test("what one command makes, the next Tab offers", async () => {
  using sandbox = new Sandbox();
  await using terminal = await start(sandbox);
  terminal.type("branch fresh; :set alias.go switch\rgo fr\t");
  await terminal.waitForLine("> go fresh");
});

test("a faulty rule is reported once, and the others work", async () => {
  using sandbox = new Sandbox();
  sandbox.write("~/.gitsh_completions", "broken $brunch\n\ndeploy (staging|production)\n");
  await using terminal = new TerminalSession(sandbox, { columns: 200 });
  await terminal.waitFor(".gitsh_completions:1:8: unknown variable $brunch");
  terminal.type("depl\tst\t");
  await terminal.waitFor("deploy staging");
  expect(terminal.screen.match(/unknown variable/g)).toHaveLength(1);
});

test("a slash or a space takes the directory that is selected", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("mkdir xa xb");
  await using shell = await ShellSession.start(sandbox);
  expect(await shell.run("!echo x\t\t/y x\t\t\t z")).toBe("xa/y xb/ z");
});
