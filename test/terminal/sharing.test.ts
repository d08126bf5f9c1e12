import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { executable, Sandbox } from "../support/sandbox.ts";
import { ShellSession } from "../support/shell.ts";
import { lacks } from "../support/tools.ts";

const WAITING = "!sh -c 'echo wait$0; read x < ~/go' ing";

async function underBash(sandbox: Sandbox) {
  const shell = new ShellSession(sandbox, { argv: ["bash", "--norc"], env: { PS1: "bash$ " } });
  await shell.waitForLine("bash$");
  shell.type(`${executable}\r`);
  await shell.waitForLine("project main@");
  return shell;
}

test.skipIf(lacks("less"))("less survives Ctrl-C and a resize", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("seq 1000 2000 > numbers; git add .; git commit -qm Numbers");
  await using shell = await ShellSession.start(sandbox, { env: { GIT_PAGER: "less", LESS: "-R" } });
  shell.type("log -p\r");
  await shell.waitForLine(":");
  const before = shell.output.length;
  shell.type("\x03");
  await shell.waitFor(() => shell.output.length > before);
  shell.resize(60, 40);
  await shell.waitFor("+1022");
  shell.type("G");
  await shell.waitFor("+hello");
  expect(shell.linesRun).toBe(0);
  shell.type("q");
  await shell.waitForPrompt(1);
  expect(await shell.run(":echo back")).toBe("back");
});

test.skipIf(lacks("vi"))("commit and rebase -i in a real editor, and add -p", async () => {
  using sandbox = new Sandbox();
  sandbox.write("README", "changed\n");
  await using shell = await ShellSession.start(sandbox, { env: { GIT_EDITOR: "vi" } });
  shell.type("add -p\r");
  await shell.waitFor("Stage this hunk");
  shell.type("y\r");
  await shell.waitForPrompt(1);
  shell.type("commit\r");
  await shell.waitFor("Please enter the commit message");
  shell.type("iSecond\x1b:wq\r");
  await shell.waitForPrompt(2);
  expect(sandbox.sh("git log --format=%s")).toBe("Second\nFirst\n");
  shell.type("rebase -i HEAD~\r");
  await shell.waitFor("# Commands:");
  shell.type("cwdrop\x1b:wq\r");
  await shell.waitForPrompt(3);
  expect(sandbox.sh("git log --format=%s")).toBe("First\n");
});

test("a command that dies of Ctrl-C takes the rest of the line with it", async () => {
  using sandbox = new Sandbox();
  await using shell = await ShellSession.start(sandbox);
  shell.type(":echo $(!sh -c 'echo wait$0 >&2; exec cat' ing) || !touch a; !touch a\r");
  await shell.waitFor("waiting");
  shell.type("\x03");
  await shell.waitForPrompt(1);
  expect(await shell.run(":echo $?")).toBe("130");
  expect(existsSync(sandbox.path("a"))).toBe(false);
});

test("a command that survives Ctrl-C gets it once, and the line goes on", async () => {
  using sandbox = new Sandbox();
  sandbox.write("s", 'trap "echo caught" INT; echo waiting; until read line; do :; done');
  await using shell = await ShellSession.start(sandbox);
  shell.type("!sh s && :echo went on\r");
  await shell.waitFor("waiting");
  shell.type("\x03");
  await shell.waitFor("caught");
  expect(await shell.run("")).toBe("waiting\n^Ccaught\n\nwent on");
});

test("Ctrl-C ends the wait for a named pipe, and Ctrl-\\ kills only the command", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("mkfifo ~/go");
  await using shell = await ShellSession.start(sandbox);
  shell.type(":echo blo'cked' && :echo a > ~/go\r");
  await shell.waitFor("blocked");
  shell.type("\x03");
  await shell.waitForPrompt(1);
  shell.type("!sh -c 'ulimit -c 0; echo wait$0; exec cat' ing\r");
  await shell.waitFor("waiting");
  shell.type("\x1c");
  await shell.waitForPrompt(2);
  expect(await shell.run(":echo $?")).toBe("131");
});

test("what is typed during a command reaches the next prompt", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("mkfifo ~/go");
  await using shell = await ShellSession.start(sandbox);
  shell.type(`${WAITING}\r`);
  await shell.waitFor("waiting");
  shell.type(":set a 1\r:echo $a");
  await shell.waitFor(":echo $a");
  sandbox.sh("echo > ~/go");
  await shell.waitForPrompt(2);
  expect(await shell.run("2")).toContain("Variable 'a2' is not set");
});

test.skipIf(lacks("bash"))("Ctrl-Z suspends gitsh with its command, and fg resumes both", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("mkfifo ~/go");
  await using shell = await underBash(sandbox);
  // A command already inside a read of the terminal can take a key meant for bash, if the kernel is slow to stop it.
  shell.type("!sh -c 'echo wait$0; read x < ~/go; read x; echo got $x' ing && :echo then\r");
  await shell.waitFor("waiting");
  shell.type("\x1a");
  await shell.waitFor(/Stopped.*bash\$$/s);
  shell.type("fg\r");
  await shell.waitFor(/\$ fg\n./);
  sandbox.sh("echo > ~/go");
  shell.type("this\r");
  await shell.waitFor("got this\nthen\nproject main@");
});

test.skipIf(lacks("bash"))("Ctrl-Z suspends :pick, and fg draws its list again", async () => {
  using sandbox = new Sandbox();
  await using shell = await underBash(sandbox);
  shell.type(":echo got $(:pick branch)\r");
  await shell.waitFor("1/1");
  shell.type("\x1a");
  await shell.waitFor(/Stopped.*bash\$$/s);
  shell.type("fg\r");
  await shell.waitFor(/\$ fg\n.*1\/1/s);
  shell.type("\r");
  await shell.waitFor("got main\nproject main@");
});

test.skipIf(lacks("bash"))("a command that stops only itself suspends gitsh too, and fg resumes both", async () => {
  using sandbox = new Sandbox();
  await using shell = await underBash(sandbox);
  shell.type("!sh -c 'kill -STOP $$; echo re$0' sumed\r");
  await shell.waitFor(/Stopped.*bash\$$/s);
  expect(shell.screen).not.toContain("resumed");
  shell.type("fg\r");
  await shell.waitFor("resumed\nproject main@");
});

test.each([
  ["stops itself", "!sh -c 'echo wait$0; kill -STOP $$; echo re$1' ing sumed", ""],
  ["stops itself on Ctrl-Z, as top does", "!sh s", "\x1a"],
  ["has a child that stops itself on Ctrl-Z", "!sh -c 'sh s; :'", "\x1a"],
])("with no shell above, a command that %s is resumed", async (_how, command, keys) => {
  using sandbox = new Sandbox();
  sandbox.write("s", "trap 'kill -STOP $$; echo resumed; exit' TSTP; echo waiting; while :; do :; done");
  await using shell = await ShellSession.start(sandbox);
  shell.type(`${command}\r`);
  await shell.waitFor("waiting");
  shell.type(keys);
  await shell.waitForPrompt(1);
  expect(shell.screen).toContain("resumed");
});

test("a child that dies in raw mode, and output with no final line break", async () => {
  using sandbox = new Sandbox();
  await using shell = await ShellSession.start(sandbox);
  const modes = await shell.run("!stty -g");
  await shell.run("!sh -c 'stty raw -echo; printf partial; kill -9 $$'");
  expect(shell.rows.at(-2)).toStartWith("partial");
  expect(await shell.run("!stty -g")).toBe(modes);
});

test.each(["TERM", "HUP"])("SIG%s at the prompt restores the terminal", async (signal) => {
  using sandbox = new Sandbox();
  const script = `stty -g > ~/before; ${executable}; stty -g > ~/after; echo over; read x`;
  await using shell = await ShellSession.start(sandbox, { argv: ["sh", "-c", script] });
  process.kill(Number(await shell.run("!sh -c 'echo $PPID'")), `SIG${signal}`);
  await shell.waitFor("over");
  expect(sandbox.read("~/after")).toBe(sandbox.read("~/before"));
  expect(shell.emulator.modes.bracketedPasteMode).toBe(false);
});

test.each([
  ["heeds", executable],
  ["ignores", `trap '' HUP; ${executable}`],
])("a closed terminal ends a shell whose parent %s SIGHUP", async (_how, command) => {
  using sandbox = new Sandbox();
  await using shell = await ShellSession.start(sandbox, { argv: ["sh", "-c", `${command} 2> ~/errors`] });
  shell.process.terminal?.close();
  await shell.process.exited;
  expect(sandbox.read("~/errors")).toBe("");
});
