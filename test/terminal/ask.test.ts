import { describe, expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { executable, Sandbox } from "../support/sandbox.ts";
import { ShellSession } from "../support/shell.ts";
import { TerminalSession } from "../support/terminal.ts";

const [LEFT, UP, ESCAPE, CTRL_C, CTRL_D] = ["\x1b[D", "\x1b[A", "\x1b", "\x03", "\x04"];
const pasted = (text: string) => `\x1b[200~${text}\x1b[201~`;

/** Runs a script under sh, which then tells its status and whether the terminal's modes are as they were. */
function script(sandbox: Sandbox, text: string, { flags = "", env = {} } = {}) {
  const outer = `modes=$(stty -g); sh -c 'echo $$ > ~/pid; exec "$0" ${flags} -c "$1"' "$0" "$1"; status=$?
    [ "$modes" = "$(stty -g)" ] && echo "restored, status $status"; read -r rest; echo "left: $rest"; read -r end`;
  return new TerminalSession(sandbox, { argv: ["sh", "-c", outer, executable, text], env });
}

test(":ask prints the answer or the default, and keys typed ahead go to whatever comes next", async () => {
  using sandbox = new Sandbox();
  await using shell = await ShellSession.start(sandbox);
  shell.type("tag $(:ask Version? v1); tag $(:ask Next? v2)\rv0.9\r\r:echo next");
  await shell.waitForLine("project main@ :echo next");
  expect(shell.screen).toContain("Version? [v1] v0.9\nNext? [v2]\n");
  expect(sandbox.sh("git tag")).toBe("v0.9\nv2\n");
});

test("questions, a list, :read and a program share what is typed ahead", async () => {
  using sandbox = new Sandbox();
  await using terminal = script(
    sandbox,
    ":confirm Go? && :echo $(:ask One?) $(:pick branch) $(:ask Two?) > out; :read line; :echo $line >> out",
  );
  terminal.type("yes\r1\r\r2\rthree\rfour\r");
  await terminal.waitFor("restored, status 0\nleft: four");
  expect(sandbox.read("out")).toBe("1 main 2\nthree\n");
});

test("two stages of a pipeline ask in turn", async () => {
  using sandbox = new Sandbox();
  await using terminal = script(sandbox, ":ask Word? | (:ask Word?; !cat) | !sort > out");
  await terminal.waitFor("Word?");
  terminal.type("one\rtwo\r");
  await terminal.waitFor("Word? one\nWord? two\nrestored, status 0");
  expect(sandbox.read("out")).toBe("one\ntwo\n");
});

test.each([
  ["editing keys", `bd${LEFT}c\x01a\x05 xy\x17\x7f`, "abcd"],
  ["Alt with a letter, which is no Escape", "one three\x1bbtwo ", "one two three"],
  ["keys that mean nothing here", `a${UP}\t\x0c\x18b\x1b[15~${CTRL_D}z`, "az"],
  ["wide characters", `é日😀😀\x7f${LEFT}本`, "é日本😀"],
  ["a paste, whose line breaks answer nothing", `${pasted("one\ntwo\n")}!`, "one two!"],
  ["an answer of several screens", "x".repeat(3000), "x".repeat(3000)],
])(":ask takes %s", async (_name, keys, answer) => {
  using sandbox = new Sandbox();
  await using terminal = script(sandbox, ":ask Text? < /dev/null > out 2> /dev/null");
  await terminal.waitFor("Text?");
  terminal.type(`${keys}\r`);
  await terminal.waitFor("restored, status 0");
  expect(sandbox.read("out")).toBe(`${answer}\n`);
});

test("a question leaves earlier output alone, and shows control characters as text", async () => {
  using sandbox = new Sandbox();
  await using terminal = script(sandbox, "!printf half; :ask $text $text > out", { env: { text: "\x1b[2J" } });
  await terminal.waitFor("half\n^[[2J [^[[2J]");
  terminal.type("a\x7f\r");
  await terminal.waitFor("half\n^[[2J [^[[2J]\nrestored");
  expect(sandbox.read("out")).toBe("\x1b[2J\n");
});

test(":confirm waits for Enter, and asks again after anything but yes or no", async () => {
  using sandbox = new Sandbox();
  await using terminal = script(
    sandbox,
    ":for n in 1 2 3 4 (:confirm $n?; :echo $? >> out); :confirm --default yes 5?; :echo $? >> out",
  );
  await terminal.waitFor("1? [y/N]");
  terminal.type("y");
  await terminal.waitFor("1? [y/N] y");
  terminal.type("\x7fn\rY\r\ryep\ryes\r\r");
  await terminal.waitFor("4? [y/N] yep\nPlease type y or n. 4? [y/N] yes\n5? [Y/n]\nrestored");
  expect(sandbox.read("out")).toBe("1\n0\n1\n0\n0\n");
});

describe.each(["xterm-256color", "dumb"])("with TERM=%s", (TERM) => {
  test.each([ESCAPE, CTRL_C, CTRL_D])("%j abandons the script, but for what it has deferred", async (key) => {
    using sandbox = new Sandbox();
    const text = ":defer (:echo tidied); :if :confirm Go? (!touch x) :else (!touch x); !touch x";
    await using terminal = script(sandbox, text, { env: { TERM } });
    await terminal.waitFor("Go?");
    terminal.type(key);
    await terminal.waitFor("Go? [y/N]\ntidied\nrestored, status 130");
    expect(existsSync(sandbox.path("x"))).toBe(false);
    if (TERM === "dumb") expect(terminal.output).not.toContain(ESCAPE);
    else expect(terminal.output.match(/\?25[hl]/g)?.at(-1)).toBe("?25h");
  });

  test.each(["", ":defer (!touch tidied);"])("SIGTERM at a question restores the terminal: %s", async (before) => {
    using sandbox = new Sandbox();
    await using terminal = script(sandbox, `${before} :ask Name?`, { env: { TERM } });
    await terminal.waitFor("Name?");
    process.kill(Number(sandbox.read("~/pid")), "SIGTERM");
    await terminal.waitFor("restored, status 143");
    expect(existsSync(sandbox.path("tidied"))).toBe(before !== "");
    expect(terminal.output).not.toMatch(/\?25l(?!.*\?25h)|\?2004h(?!.*\?2004l)/s);
  });

  test("a secret is neither echoed nor traced", async () => {
    using sandbox = new Sandbox();
    const text = `:set key "$(:ask --secret Key?)"; :echo "key=$key" > out; !true $(:echo $key)
      :ask --secret Other? $fallback`;
    await using terminal = script(sandbox, text, { flags: "-x", env: { TERM, fallback: "swordfish" } });
    await terminal.waitFor(/^Key\?/m);
    terminal.type("hunter  twoo\x7f\r");
    await terminal.waitFor(/^Other\?/m);
    terminal.type("\r");
    await terminal.waitFor("restored, status 0");
    expect(sandbox.read("out")).toBe("key=hunter  two\n");
    expect(terminal.screen).toContain("Key? ***********\n+ :set key '***'\n");
    expect(terminal.output).not.toMatch(/hunter|two|swordfish/);
  });
});

test("Escape at a question, and Ctrl-C at :read, abandon the line and not the shell", async () => {
  using sandbox = new Sandbox();
  await using shell = await ShellSession.start(sandbox);
  shell.type("tag $(:ask Name? v1) || tag v2\r");
  await shell.waitFor("Name? [v1]");
  shell.type(ESCAPE);
  await shell.waitForPrompt(1);
  expect(await shell.run(":echo $?")).toBe("130");
  shell.type(":echo 'read'ing; :read name || tag v3\r");
  await shell.waitFor("reading");
  shell.type(CTRL_C);
  await shell.waitForPrompt(3);
  expect(await shell.run(":echo $?; tag")).toBe("130");
});

test.each([
  [":ask Name? ann", 0, "ann\n", /^$/],
  [":ask Name? ''", 0, "\n", /^$/],
  [":confirm --default yes Go?", 0, "", /^$/],
  [":confirm --default=no Go?", 1, "", /^$/],
  [":echo hello $(:ask Name?)", 1, "", /^gitsh: ask: there is no terminal to ask on: Name\?\n.*DEFAULT/],
  [":if :not :confirm Go? (:echo no) :else (:echo yes)", 1, "", /no terminal to ask on: Go\?\n.*--default/],
  [":ask; :ask a b c; :ask --hidden a; :ask a --secret", 1, "", /^(usage: :ask .*\n){4}$/],
  [":confirm; :confirm a b; :confirm --default yes; :confirm --default y a", 1, "", /^(usage: :confirm .*\n){4}$/],
])("with no terminal: %s", (text, status, stdout, stderr) => {
  using sandbox = new Sandbox();
  // A session of its own has no controlling terminal, also when the tests are run at one.
  const result = Bun.spawnSync([executable, "-c", text], {
    env: sandbox.env,
    stdin: Buffer.from("y\n"),
    detached: true,
  });
  expect([result.exitCode, result.stdout.toString()]).toEqual([status, stdout]);
  expect(result.stderr.toString()).toMatch(stderr);
});
