import { expect, test } from "bun:test";
import { version } from "../../package.json";
import { Sandbox } from "../support/sandbox.ts";
import { ShellSession } from "../support/shell.ts";
import { TerminalSession } from "../support/terminal.ts";

test("greets, sources .gitshrc past its errors, and runs status for a blank line", async () => {
  using sandbox = new Sandbox();
  sandbox.write("~/.gitshrc", ":echo $nope\n:set greeting hi\n");
  await using shell = await ShellSession.start(sandbox, { columns: 200 });
  await shell.waitForLine("project main@");
  expect(shell.rows).toEqual([
    `gitsh ${version}`,
    "Type :exit to exit",
    "Type :undo to take back a command",
    `gitsh: ${sandbox.home}/.gitshrc:1: Variable 'nope' is not set`,
    "project main@",
  ]);
  expect(await shell.run(":echo $greeting")).toBe("hi");
  expect(await shell.run("  ")).toContain("On branch main");
  await shell.run(":set gitsh.defaultCommand ':echo a && :echo b'");
  expect(await shell.run("")).toBe("a\nb");
});

test("gitsh.noGreeting takes any git boolean", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("git config --global gitsh.noGreeting yes");
  await using shell = await ShellSession.start(sandbox);
  expect(shell.rows).toHaveLength(1);
});

test("a day's work, typed over several lines", async () => {
  using sandbox = new Sandbox();
  sandbox.write("README", "changed\n");
  await using shell = await ShellSession.start(sandbox);
  await shell.run(":set user.name 'Zoë Q'");
  shell.type("switch -c topic && add @(diff -z --name-only --relative) &&\r");
  await shell.waitForLine(">");
  await shell.run('  GIT_AUTHOR_DATE=2020-01-02T00:00:00Z commit -m "Tidy $_branch"');
  await shell.run("log --format=%(describe:tags)%an:%s $_prior..HEAD | !sort > ~/out.txt");
  expect(await shell.run(":echo $nope || :echo recovered")).toBe("gitsh: Variable 'nope' is not set\nrecovered");
  expect(sandbox.read("~/out.txt")).toBe("Zoë Q:Tidy topic\n");
  await shell.waitForLine("project topic@");
});

test.each([
  [":exit\r", 1],
  [":q 0\r", 0],
  ["\x04", 1],
  ["exit 3\r", 3],
  ["quit\r", 1],
])("%j leaves with status %d after a failure", async (keys, status) => {
  using sandbox = new Sandbox();
  await using shell = await ShellSession.start(sandbox);
  await shell.run("!false");
  shell.type(keys);
  expect(await shell.process.exited).toBe(status);
});

test("an alias named exit is git's", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("git config --global alias.exit '!echo stayed'");
  await using shell = await ShellSession.start(sandbox);
  expect(await shell.run("exit")).toBe("stayed");
});

test("a line with a slip in it runs nothing", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("git branch fix");
  await using shell = await ShellSession.start(sandbox);
  expect(await shell.run("branch -D fix#12")).toContain("quote it to keep it in the word, or add a space");
  expect(await shell.run("branch -D fix &")).toContain("no background jobs");
  expect(sandbox.sh("git branch --list fix")).toBe("  fix\n");
});

test("a bad setting warns once and takes its default", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("git config --global gitsh.historySize lots; git config --global gitsh.color.default bleu");
  await using shell = await ShellSession.start(sandbox);
  await shell.run(":echo a");
  await shell.waitForLine("project main@");
  expect(shell.rows.filter((row) => row.startsWith("gitsh:"))).toEqual([
    "gitsh: gitsh.historySize: 'lots' is not a count; using '10000'",
    "gitsh: gitsh.color.default: 'bleu' is not a colour; using 'blue'",
  ]);
  expect(shell.cell(shell.cursor.row, 8)?.getFgColor()).toBe(4);
});

test("a missing gitsh.gitCommand ends the shell with 69", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("git config --global gitsh.gitCommand /no/git");
  await using shell = new TerminalSession(sandbox);
  expect(await shell.process.exited).toBe(69);
});

test.each([
  ["configuration", "echo '[broken' >> .git/config", [expect.stringContaining("cannot read its configuration")]],
  ["HEAD", "echo nonsense > .git/HEAD", []],
  ["index", "echo nonsense > .git/index", []],
])("a corrupt %s leaves a working shell with the user's settings", async (_part, damage, messages) => {
  using sandbox = new Sandbox();
  sandbox.sh(`git config --global gitsh.prompt 'mine%#'; git config --global gitsh.noGreeting on; ${damage}`);
  await using shell = await ShellSession.start(sandbox, { columns: 200 });
  expect(await shell.run(":echo fine")).toBe("fine");
  expect(shell.rows.slice(0, -3)).toEqual(messages);
  expect(shell.rows.slice(-3).join("\n")).toMatch(/^mine(!!|\?) :echo fine\nfine\nmine(!!|\?)$/);
});

test("a broken ~/.gitconfig is reported at the start", async () => {
  using sandbox = new Sandbox();
  sandbox.write("~/.gitconfig", "[broken\n");
  await using shell = await ShellSession.start(sandbox);
  expect(shell.screen).toContain("gitsh: git cannot read its configuration: fatal: bad config line 1");
});

test("the prompt follows a work tree that core.worktree puts elsewhere", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("mkdir ~/tree; mv README ~/tree; git config core.worktree ~/tree");
  await using shell = await ShellSession.start(sandbox);
  await shell.waitForLine("project main@");
  await shell.run(":echo more >> ~/tree/README");
  await shell.waitForLine("project main&");
});
