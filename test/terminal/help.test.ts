import { expect, test } from "bun:test";
import { hostname } from "node:os";
import { Sandbox } from "../support/sandbox.ts";
import { ShellSession } from "../support/shell.ts";
import { TerminalSession } from "../support/terminal.ts";

const [RED, GREEN, YELLOW, BLUE, MAGENTA, CYAN, PLAIN] = [1, 2, 3, 4, 5, 6, -1];

function colorOf(shell: TerminalSession, text: string) {
  return shell.line.includes(text)
    ? shell.cell(shell.cursor.row, shell.line.lastIndexOf(text))?.getFgColor()
    : undefined;
}

test("highlighting shows a mistyped command before Enter", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("git config alias.co checkout");
  await using shell = await ShellSession.start(sandbox);
  shell.type("stauts; co --x $v; :dc; !ls 'open");
  await shell.waitFor(() => colorOf(shell, "stauts") === RED && shell.line.endsWith("open"));
  const colors = ["co ", "--x", "$v", ":dc", "ls", "open"].map((text) => colorOf(shell, text));
  expect(colors).toEqual([GREEN, CYAN, MAGENTA, RED, BLUE, YELLOW]);
  await shell.run("\x15:set gitsh.color.option 99");
  shell.type("log --all");
  await shell.waitFor(() => colorOf(shell, "--all") === 99);
  await shell.run("\x15:set gitsh.highlight off");
  shell.type("log --all");
  await shell.waitForLine("project main@ log --all");
  expect([colorOf(shell, "log"), colorOf(shell, "--all")]).toEqual([PLAIN, PLAIN]);
});

test("highlighting agrees with what a bare word will run", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("git config --global alias.sub.command status; git config alias.cat show");
  sandbox.write("~/.gitshrc", ":function mine (log)\n");
  await using shell = await ShellSession.start(sandbox, { columns: 120 });
  shell.type("rm; ls | grep x; cd; mine; git sort; source; sub; cat; log");
  await shell.waitFor(() => colorOf(shell, "log") === GREEN);
  const colors = ["rm", "ls", "grep", "cd", "mine", "git", "sort", "source", "sub", "cat"].map((text) =>
    colorOf(shell, text),
  );
  expect(colors).toEqual([GREEN, BLUE, BLUE, GREEN, GREEN, GREEN, RED, RED, GREEN, RED]);
});

test("a line that arrives with its Enter is highlighted too", async () => {
  using sandbox = new Sandbox();
  await using shell = await ShellSession.start(sandbox);
  shell.type("tag");
  await shell.waitFor(() => colorOf(shell, "tag") === GREEN);
  await shell.run("");
  await shell.run("stash list");
  expect(shell.cell(shell.cursor.row - 1, "project main@ ".length)?.getFgColor()).toBe(GREEN);
});

test("a suggestion is taken by Right, in part by M-f, and never by Enter", async () => {
  using sandbox = new Sandbox();
  sandbox.write("~/.gitsh_history", ":echo one old\n:echo one two three\n");
  await using shell = await ShellSession.start(sandbox);
  shell.type(":echo o");
  await shell.waitFor(() => shell.line === "project main@ :echo one two three" && shell.cursor.column === 21);
  expect(shell.cell(3, 21)?.isDim()).toBeTruthy();
  expect(await shell.run("\x1bf\x1bf")).toBe("one two");
  expect(shell.rows[3]).toBe("project main@ :echo one two");
  expect(await shell.run(":echo one o\x1b[C")).toBe("one old");
  await shell.run(":set gitsh.autosuggest false");
  expect(await shell.run(":echo o\x1b[C")).toBe("o");
});

test("without habits, hints name the spelling, only after git has rejected the word", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("git config --global gitsh.shellHabits false");
  sandbox.write("s", "ls\n");
  await using shell = await ShellSession.start(sandbox);
  expect(await shell.run("cd ..")).toEndWith("gitsh: hint: built-in commands start with a colon: try :cd");
  expect(await shell.run("ls -l")).toEndWith("gitsh: hint: other programs start with an exclamation mark: try !ls");
  expect(await shell.run("git status")).toEndWith("set help.autocorrect to 'prompt' to have it dropped");
  for (const line of ["rm nope", "nonsense", "gitsh.hints=false ls"]) {
    expect(await shell.run(line)).not.toContain("gitsh: hint");
  }
  expect(await shell.run(":source s")).toEndWith("try !ls");
});

test("git's autocorrect gets no slip to turn into a command, and still mends typos", async () => {
  using sandbox = new Sandbox();
  sandbox.sh(
    "git config --global help.autocorrect immediate; git config --global alias.co checkout; echo edit > README",
  );
  await using shell = await ShellSession.start(sandbox);
  expect(await shell.run("gitsh.shellHabits=false cd README")).toEndWith("try :cd");
  expect(await shell.run("stauts --short")).toEndWith(" M README");
});

test("marks frame the prompt and the output, and tell the directory", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("mkdir 'a b%'");
  await using shell = await ShellSession.start(sandbox);
  await shell.waitForLine("project main@");
  const before = shell.output.length;
  await shell.run(":cd a*; :exit 3 | !cat");
  const marks = [...shell.output.slice(before).matchAll(/\x1b\]([^\x07]*)\x07/g)].map((match) => match[1]);
  const directory = `7;file://${hostname()}${sandbox.directory}/a%20b%25`;
  expect(marks.slice(marks.indexOf("133;C")).slice(0, 5)).toEqual(["133;C", "133;D;3", directory, "133;A", "133;B"]);
});

test.each([
  ["gitsh.terminalMarks=false", { GIT_CONFIG_PARAMETERS: "'gitsh.terminalMarks'='false'" }, "\x1b]"],
  ["TERM=dumb", { TERM: "dumb" }, "\x1b"],
])("%s sends none", async (_name, env, forbidden) => {
  using sandbox = new Sandbox();
  sandbox.write("~/.gitsh_history", ":echo older\n");
  await using shell = new TerminalSession(sandbox, { env });
  await shell.waitFor("project main@");
  shell.type(":echo 'o'k\r");
  await shell.waitFor("ok\nproject main@");
  expect(shell.output).not.toContain(forbidden);
});

test("C-x C-e uses git's editor, but not one that an untrusted repository names", async () => {
  using sandbox = new Sandbox();
  sandbox.sh(
    "git config --global core.editor 'sed -i.bak s/old/mine/'; git config core.editor 'sed -i.bak s/old/theirs/'",
  );
  await using shell = await ShellSession.start(sandbox);
  shell.type(":echo old\x18\x05");
  await shell.waitFor("\nmine\n");
});
