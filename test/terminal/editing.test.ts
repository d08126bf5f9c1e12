import { describe, expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { executable, Sandbox } from "../support/sandbox.ts";
import { TerminalSession } from "../support/terminal.ts";
import { lacks } from "../support/tools.ts";

const [PASTE_ON, PASTE_OFF] = ["\x1b[?2004h", "\x1b[?2004l"];
const paste = (text: string) => `\x1b[200~${text}\x1b[201~`;

function plainSandbox() {
  const sandbox = new Sandbox();
  sandbox.write("~/.gitconfig", "[gitsh]\nprompt = $\nnoGreeting = true\n");
  return sandbox;
}

async function start(sandbox: Sandbox, options: ConstructorParameters<typeof TerminalSession>[1] = {}) {
  const shell = new TerminalSession(sandbox, options);
  await shell.waitForLine("$");
  return shell;
}

function shows(shell: TerminalSession, screen: string, cursor?: { row: number; column: number }) {
  const holds = () => shell.screen === screen && (!cursor || Bun.deepEquals(shell.cursor, cursor));
  return shell.waitFor(Object.assign(holds, { toString: () => `${JSON.stringify(cursor)}\n${screen}\n` }));
}

describe("the screen", () => {
  test("wide characters wrap, and a resize lays them out again", async () => {
    using sandbox = plainSandbox();
    await using shell = await start(sandbox, { columns: 11 });
    shell.type(":echo 日本語e\u0301😀");
    await shows(shell, "$ :echo 日\n本語e\u0301😀", { row: 1, column: 7 });
    shell.resize(30, 24);
    await shows(shell, "$ :echo 日本語e\u0301😀", { row: 0, column: 17 });
    shell.type("\x02\x7f\r");
    await shows(shell, "$ :echo 日本語😀\n日本語😀\n$");
  });

  test("a command taller than the screen can be edited at its top", async () => {
    using sandbox = plainSandbox();
    await using shell = await start(sandbox, { rows: 3 });
    shell.type(":echo 'a\rb\rc\rd\re' >out");
    await shows(shell, "> c\n> d\n> e' >out");
    shell.type("\x1b4\x10\x05!");
    await shows(shell, "$ :echo 'a!\n> b\n> c", { row: 0, column: 11 });
    shell.type("\r!cat out | !tr '\\n' ,\r");
    await shell.waitFor("a!,b,c,d,e,\n$");
  });

  test("the menu opens under the line, and is gone once the line has run", async () => {
    using sandbox = plainSandbox();
    sandbox.sh("touch file-a file-b");
    await using shell = await start(sandbox);
    shell.type("!echo fi\t\t");
    await shows(shell, "$ !echo file-\n  file-a  file-b");
    shell.type("\x1b");
    await shows(shell, "$ !echo file-");
    shell.type("\t\t\t\r\r");
    await shows(shell, "$ !echo file-b\nfile-b\n$");
  });

  test("a dumb terminal gets no escape code", async () => {
    using sandbox = plainSandbox();
    await using shell = await start(sandbox, { env: { TERM: "dumb" } });
    shell.type(":echo ac");
    await shell.waitForLine("$ :echo ac");
    shell.type("\x02b\r");
    await shows(shell, "$ :echo abc\nabc\n$");
    expect(shell.output).not.toContain("\x1b");
  });
});

describe("a bracketed paste", () => {
  test("waits for Enter, and the mode is off while commands run", async () => {
    using sandbox = plainSandbox();
    await using shell = await start(sandbox);
    shell.type(paste(":echo one\r:echo\ttwo"));
    await shows(shell, "$ :echo one\n> :echo two");
    shell.type("\r");
    await shell.waitFor("one\ntwo\n$");
    expect(shell.output.match(/\x1b\[\?2004.|one\r\ntwo/g)).toEqual([PASTE_ON, PASTE_OFF, "one\r\ntwo", PASTE_ON]);
  });

  test("can be switched off", async () => {
    using sandbox = plainSandbox();
    sandbox.write("~/.inputrc", "set enable-bracketed-paste off\n");
    await using shell = await start(sandbox);
    expect(shell.output).not.toContain(PASTE_ON);
  });

  test.each([
    ["with", paste],
    ["without", (text: string) => text],
  ])("a megabyte arrives whole %s it", async (_name, wrap) => {
    using sandbox = plainSandbox();
    await using shell = await start(sandbox);
    const text = "0123456é9".repeat(100_000);
    shell.type(`:echo ${wrap(text)} >out\r:echo done\r`);
    await shell.waitFor(/done\n\$$/);
    expect(sandbox.read("out") === `${text}\n`).toBe(true);
  });
});

describe("keys typed ahead", () => {
  test("go to the command that reads them, and the rest to the next prompt", async () => {
    using sandbox = plainSandbox();
    await using shell = await start(sandbox);
    shell.type("!cat READ\t\r!dd bs=1 count=3 of=out 2>/dev/null\rabc:echo $(!cat out)!\r");
    await shell.waitFor(/hello\n.*\n.*\nabc!\n\$$/);
  });

  test("include a Ctrl-D typed while a command runs", async () => {
    using sandbox = plainSandbox();
    sandbox.sh("mkfifo gate");
    await using shell = await start(sandbox);
    shell.type("!sh -c 'echo ready; cat gate'\r");
    await shell.waitFor(/^ready/m);
    shell.type(":echo ahead >out\r\x04seen");
    await shell.waitFor("seen");
    sandbox.sh(": >gate");
    expect(await shell.process.exited).toBe(0);
    expect(sandbox.read("out")).toBe("ahead\n");
  });
});

describe("the terminal's mode", () => {
  test("is repaired after a command, but a deliberate change lasts", async () => {
    using sandbox = plainSandbox();
    await using shell = await start(sandbox);
    shell.type("!stty -ixon erase '#'\r!stty -g >before\r!stty raw -echo\r!stty -g >after\r:echo ab#c\r");
    await shell.waitFor(/^ac\n\$$/m);
    expect(sandbox.read("after")).toBe(sandbox.read("before"));
    shell.type("!stty -a\r");
    await shell.waitFor("-ixon");
  });

  test.skipIf(lacks("perl"))("is made blocking again after a command", async () => {
    using sandbox = plainSandbox();
    await using shell = await start(sandbox);
    shell.type("!perl -MFcntl -e 'fcntl STDIN, F_SETFL, O_NONBLOCK'\r");
    shell.type("!perl -MFcntl -le 'print q(flag ), O_NONBLOCK & fcntl STDIN, F_GETFL, 0'\r");
    await shell.waitFor("flag 0\n$");
  });

  test.skipIf(lacks("bash"))("Ctrl-Z suspends, and fg brings the line back", async () => {
    using sandbox = plainSandbox();
    await using shell = new TerminalSession(sandbox, {
      argv: ["bash", "--norc"],
      env: { PS1: "bash: ", G: executable },
    });
    await shell.waitForLine("bash:");
    shell.type('"$G"\r');
    await shell.waitForLine("$");
    shell.type(":echo ac\x02\x1c\x1a");
    await shell.waitFor(/Stopped.*\nbash:$/);
    shell.type("fg\r");
    await shell.waitForLine("$ :echo ac");
    shell.type("b\r");
    await shell.waitFor(/"\$G"\n\$ :echo abc\nabc\n\$$/);
  });

  test("a closed terminal ends the shell, even with the hang-up ignored", async () => {
    using sandbox = plainSandbox();
    await using shell = await start(sandbox, { argv: ["sh", "-c", `trap '' HUP; "$0"; :`, executable] });
    shell.type(":echo never >out");
    await shell.waitFor("never");
    shell.process.terminal?.close();
    await shell.process.exited;
    expect(existsSync(sandbox.path("out"))).toBe(false);
  });
});

describe("an inputrc", () => {
  test.skipIf(lacks("readline-common", existsSync("/etc/inputrc")))("the system's loads in silence", async () => {
    using sandbox = plainSandbox();
    await using shell = await start(sandbox, { env: { INPUTRC: "" } });
    expect(shell.screen).toBe("$");
  });

  test("a broken one gets one line, and its good lines work", async () => {
    using sandbox = plainSandbox();
    sandbox.write("~/.inputrc", '$bad\n"worse\n$if gitsh\n"\\C-xq": "\\eb\\"\\ef\\""\n$endif\n');
    await using shell = await start(sandbox, { columns: 200 });
    shell.type("word\x18q");
    await shows(shell, `gitsh: ${sandbox.path("~/.inputrc")}: line 1: unknown directive $bad\n$ "word"`);
  });
});
