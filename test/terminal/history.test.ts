import { expect, test } from "bun:test";
import { lstatSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { Sandbox } from "../support/sandbox.ts";
import { ShellSession } from "../support/shell.ts";

const FILE = "~/.gitsh_history";
const UP = "\x1b[A";

async function leave(shell: ShellSession) {
  shell.type("\x04");
  await shell.process.exited;
}

test("an entry is on disk before its command runs, in a private file", async () => {
  using sandbox = new Sandbox();
  await using shell = await ShellSession.start(sandbox);
  shell.type("!sh -c 'kill -9 $PPID'\r");
  await shell.process.exited;
  expect(sandbox.read(FILE)).toBe("!sh -c 'kill -9 $PPID'\n");
  expect(statSync(sandbox.path(FILE)).mode & 0o777).toBe(0o600);
});

test("several lines are one entry; blanks, repeats and lines behind a space are none", async () => {
  using sandbox = new Sandbox();
  {
    await using shell = await ShellSession.start(sandbox);
    for (const line of [":echo a", ":echo a", "", " :echo secret", ":echo b &&\r\r:echo c"]) await shell.run(line);
    expect(await shell.run(":history 2")).toBe("    2  :echo b &&\n       \n       :echo c\n    3  :history 2");
  }
  expect(sandbox.read(FILE)).toBe(":echo a\n:echo b &&\n\t\n\t:echo c\n:history 2\n");
  await using shell = await ShellSession.start(sandbox);
  expect(await shell.run(UP + UP)).toBe("b\nc");
});

test.each([
  ["Ruby gitsh's", Buffer.from("log\n:echo é\n")],
  ["one with a mark, CRLF and no final line break", Buffer.from("\ufefflog\r\n:echo é")],
  ["UTF-16", Buffer.from("\ufefflog\r\n:echo é\r\n", "utf16le")],
])("a history file opens and grows: %s", async (_name, content) => {
  using sandbox = new Sandbox();
  sandbox.write(FILE, content);
  await using shell = await ShellSession.start(sandbox);
  expect(await shell.run(`${UP} x`)).toBe("é x");
  expect(sandbox.gitsh(["-c", ":history"]).stdout).toBe("    1  log\n    2  :echo é\n    3  :echo é x\n");
});

test("the size and the file can be set in .gitshrc, and trimming keeps a link and odd bytes", async () => {
  using sandbox = new Sandbox();
  sandbox.write("~/.gitshrc", ":set gitsh.historyFile '~/link'\n:set gitsh.historySize 3\n");
  symlinkSync(sandbox.write("~/real", Buffer.from("one\ntwo\n\tmore\ncaf\xe9\n", "latin1")), sandbox.path("~/link"));
  await using shell = await ShellSession.start(sandbox);
  await shell.run(":echo");
  await leave(shell);
  expect(readFileSync(sandbox.path("~/real"), "latin1")).toBe("two\n\tmore\ncaf\xe9\n:echo\n");
  expect(lstatSync(sandbox.path("~/link")).isSymbolicLink()).toBe(true);
});

test.each([
  ["a mistyped size", "git config --global gitsh.historySize 1O000"],
  ["a parse error before .gitshrc sets the size", "printf ')\\n:set gitsh.historySize 1000\\n' > ~/.gitshrc"],
])("%s trims nothing", async (_what, setUp) => {
  using sandbox = new Sandbox();
  const entries = Array.from({ length: 600 }, (_, index) => `log -${index}\n`).join("");
  sandbox.write(FILE, entries);
  sandbox.sh(setUp);
  await using shell = await ShellSession.start(sandbox);
  await leave(shell);
  expect(sandbox.read(FILE)).toBe(entries);
});

test("shells that write and trim at once lose nothing", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("git config --global gitsh.historySize 120; git config --global gitsh.prompt '>'");
  sandbox.write(FILE, "old\n".repeat(200));
  const lines = (name: string) => Array.from({ length: 40 }, (_, index) => `:set ${name} ${index}`);
  await Promise.all(
    ["a", "b", "c"].map(async (name) => {
      await using shell = await ShellSession.start(sandbox);
      shell.type(`${lines(name).join("\r")}\r`);
      await shell.waitForPrompt(40);
      await leave(shell);
    }),
  );
  expect(sandbox.read(FILE).trimEnd().split("\n").sort()).toEqual(["a", "b", "c"].flatMap(lines).sort());
});

test("a file that cannot be written is one warning, and history still works", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("git config --global gitsh.historyFile /no/such/file");
  await using shell = await ShellSession.start(sandbox, { columns: 120 });
  await shell.run(":echo a");
  await shell.run(":echo b");
  expect(await shell.run(UP + UP)).toBe("a");
  expect(shell.rows.filter((row) => row.startsWith("gitsh:"))).toEqual([
    "gitsh: cannot write the history file /no/such/file: No such file or directory",
  ]);
});
