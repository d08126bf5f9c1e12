import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { executable, Sandbox } from "../support/sandbox.ts";
import { ShellSession } from "../support/shell.ts";
import { TerminalSession } from "../support/terminal.ts";

const DOWN = "\x1b[B";

test("picks a piped line inside $(…), and gives the terminal back with the keys typed after it", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("git branch alpha; git branch beta");
  await using shell = await ShellSession.start(sandbox);
  shell.type("switch -q $(branch --format=%(refname:short) | :pick Where?)\r");
  await shell.waitFor("Where?\n> alpha\n  beta\n  main\n  3/3");
  shell.type("zz\r");
  await shell.waitFor("0/3");
  shell.type("\x7f\x7fET\r:echo next");
  await shell.waitForLine("project beta@ :echo next");
  expect(shell.rows).toHaveLength(5);
});

test("--multi inside @(…), and cancelling deletes nothing", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("git branch a; git branch b; git branch c");
  await using shell = await ShellSession.start(sandbox);
  for (const [index, cancel] of ["\x1b", "\x03"].entries()) {
    shell.type("branch -D @(:pick --multi branch) || !touch x; !touch x\r");
    await shell.waitFor("0 marked");
    shell.type("\t");
    await shell.waitFor("1 marked");
    shell.type(cancel);
    await shell.waitForPrompt(index + 1);
  }
  expect(existsSync(sandbox.path("x"))).toBe(false);
  expect(sandbox.sh("git branch | wc -l").trim()).toBe("4");
  shell.type("branch -qD @(:pick --multi branch)\r");
  await shell.waitFor(/> \[ \] a +First/);
  await shell.run(` ${DOWN}${DOWN}\t`);
  expect(sandbox.sh("git branch")).toBe("  b\n* main\n");
});

test.each([
  ["tag", /v1 +Release/, "v1"],
  ["commit", /[0-9a-f]{7} +First/, /^[0-9a-f]{7,}$/],
  ["stash", /stash@\{0\} +.*kept/, "stash@{0}"],
  ["file", /new file +untracked/, "new file"],
  ["remote", /origin +\.\.\/far/, "origin"],
])(":pick %s lists with descriptions", async (list, row, choice) => {
  using sandbox = new Sandbox();
  sandbox.sh(
    "git tag -m Release v1; echo x >> README; git stash -qm kept; touch 'new file'; git remote add origin ../far",
  );
  await using shell = await ShellSession.start(sandbox);
  shell.type(`:pick ${list} > ~/choice\r`);
  await shell.waitFor(row);
  await shell.run("");
  expect(sandbox.read("~/choice").trimEnd()).toMatch(choice);
});

test("50,000 lines fit the screen, and control characters are only shown", async () => {
  using sandbox = new Sandbox();
  await using shell = await ShellSession.start(sandbox, { rows: 10, columns: 40 });
  shell.type("(!printf '\\033[2J%0100d\\n' 0; !seq 49999) | :pick\r");
  await shell.waitFor(/> \^\[\[2J0+…\n.*50000\/50000/s);
  shell.type("4999");
  await shell.waitFor("41/50000");
  await shell.run("8");
  expect(shell.rows.at(-2)).toBe("49998");
});

test.each([{ TERM: "dumb" }, { GIT_CONFIG_PARAMETERS: "'gitsh.pick'='false'" }])(
  "a numbered list with %j",
  async (env) => {
    using sandbox = new Sandbox();
    await using shell = new TerminalSession(sandbox, { env });
    await shell.waitFor("project main@");
    shell.type(":echo got @(!printf 'ant\\nbee\\nbat\\n' | :pick --multi)\r");
    await shell.waitFor("3) bat");
    shell.type("b\r2 1\r");
    await shell.waitFor("got bat bee");
  },
);

test("a script picks on its terminal, and fails clearly without one", async () => {
  using sandbox = new Sandbox();
  const script = `printf 'a\\nb\\n' | ${executable} -c :pick > ~/choice; echo status $?; read x`;
  await using terminal = new TerminalSession(sandbox, { argv: ["sh", "-c", script] });
  await terminal.waitFor("2/2");
  terminal.type(`${DOWN}\r`);
  await terminal.waitFor("status 0");
  expect(sandbox.read("~/choice")).toBe("b\n");

  const alone = Bun.spawn([executable, "-c", ":pick branch"], {
    cwd: sandbox.directory,
    env: sandbox.env,
    detached: true,
    stderr: "pipe",
  });
  expect([await alone.exited, await alone.stderr.text()]).toEqual([
    1,
    "gitsh: pick: there is no terminal to choose on\n",
  ]);
});

test("a script that is killed while it picks leaves the terminal in its normal mode", async () => {
  using sandbox = new Sandbox();
  const script = `stty -g > before; ${executable} -c '!sh -c "echo \\$PPID > pid"; :pick branch'; stty -g > after; echo done; read x`;
  await using terminal = new TerminalSession(sandbox, { argv: ["sh", "-c", script] });
  await terminal.waitFor("1/1");
  process.kill(Number(sandbox.read("pid")), "SIGTERM");
  await terminal.waitFor("done");
  expect(sandbox.read("after")).toBe(sandbox.read("before"));
});

test("the list follows a resize at once", async () => {
  using sandbox = new Sandbox();
  await using shell = await ShellSession.start(sandbox, { columns: 40 });
  shell.type("!printf '%050d' 7 | :pick\r");
  await shell.waitFor("0…");
  shell.resize(80, 24);
  await shell.waitFor("007\n  1/1");
  await shell.run("");
  expect(shell.rows.at(-2)).toBe("7".padStart(50, "0"));
});

test.each([
  ["untracked files", "echo fresh > new; echo more >> README; git stash -qu", /\+more.*\+fresh/s],
  [
    "ignored files",
    "echo out > .gitignore; git add .; git commit -qm Ignore; echo built > out; git stash -qa",
    /\+built/,
  ],
  ["what was only staged", "echo staged >> README; git add README; echo hello > README; git stash -q", /\+staged/],
])("a stash's preview has %s", async (_name, setUp, preview) => {
  using sandbox = new Sandbox();
  sandbox.sh(setUp);
  await using shell = await ShellSession.start(sandbox, { columns: 140, rows: 50 });
  shell.type(":pick stash\r");
  await shell.waitFor(preview);
});

test("the list of branches says whose upstream is gone, and which another work tree has", async () => {
  using sandbox = new Sandbox();
  sandbox.sh(`git remote add origin ../nowhere; git update-ref refs/remotes/origin/old HEAD
    git branch --track old origin/old; git branch -dr origin/old; git worktree add -q ../linked`);
  await using shell = await ShellSession.start(sandbox);
  shell.type(":pick branch\r");
  await shell.waitFor(/linked +\(in \/.*old +\(upstream gone\) First/s);
});
