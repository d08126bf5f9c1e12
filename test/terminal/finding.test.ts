import { describe, expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { Sandbox } from "../support/sandbox.ts";
import { ShellSession } from "../support/shell.ts";

function furnished(inputrc = "") {
  const sandbox = new Sandbox();
  sandbox.write("~/.inputrc", inputrc);
  sandbox.sh(`git config --global gitsh.prompt '>'; git config --global gitsh.autosuggest false
    git tag v1; git branch feature/login-form; echo kept >> README; git stash -qm Shelved
    git switch -qc maintenance; touch parser.c; git add .
    GIT_COMMITTER_DATE=2090-01-01T00:00 git commit -qm 'Mend the parser' -m 'It lost a token.'; git switch -q main
    git remote add origin ../far; git update-ref refs/remotes/origin/far HEAD; git update-ref refs/remotes/origin/main HEAD
    printf 'more\\033[2J\\n' >> README; echo fresh > 'new file'; touch ./-x`);
  return sandbox;
}

describe.each([
  ["emacs", 80, 24],
  ["vi", 40, 10],
])("in %s mode at %i by %i", (mode, columns, rows) => {
  test("keys put choices in the line", async () => {
    using sandbox = furnished(`set editing-mode ${mode}`);
    const hash = sandbox.sh("git rev-parse --short maintenance").trim();
    await using shell = await ShellSession.start(sandbox, { columns, rows });
    for (const [keys, line] of [
      ["switch main\x18b\r", "switch main"],
      ["log 'v1..log\x18b\r", "log 'v1..feature/login-form'"],
      ["show \x18t\r", "show v1"],
      ["show \x18cparser\r", `show ${hash}`],
      ["stash pop \x18s\r", "stash pop stash@{0}"],
      ["add \x18f\t\t\t\r", "add README ./-x new\\ file"],
      ["switch kept\x18b\x15\x07", "switch kept"],
      ["switch kept\x18b\x03", "switch kept"],
      ["switch login\t\x1f", "switch login"],
    ]) {
      shell.type(`\x15${keys}%`);
      await shell.waitFor(() => shell.screen.replace(/ ?%$/, "¦").endsWith(`> ${line}¦`));
    }
    expect([shell.linesRun, shell.rows.length]).toEqual([0, 4]);
  });

  test("an entry of the history replaces the line, and does not run", async () => {
    using sandbox = furnished(`set editing-mode ${mode}`);
    sandbox.write("~/.gitsh_history", ":echo a 1\nlog\n:echo a 2\n:echo a 1\n");
    await using shell = await ShellSession.start(sandbox, { columns, rows });
    shell.type("echo a\x18r");
    await shell.waitFor("history> echo a\n> :echo a 1\n  :echo a 2\n  2/3");
    shell.type("\x0e\r");
    await shell.waitForLine("> :echo a 2");
    expect(shell.linesRun).toBe(0);
  });
});

test("a key says why it has no list, and keeps the line", async () => {
  using sandbox = new Sandbox();
  await using shell = await ShellSession.start(sandbox);
  shell.type("show v\x18t");
  await shell.waitFor(/there is no tag to choose from\nproject main. show v$/);
});

test("a key gives a numbered list under gitsh.pick=false", async () => {
  using sandbox = furnished();
  sandbox.sh("git config gitsh.pick false");
  await using shell = await ShellSession.start(sandbox);
  shell.type("switch main\x18b");
  await shell.waitFor("1) main  First\n2) maintenance  Mend the parser\n");
  shell.type("2\r");
  await shell.waitForLine("> switch maintenance");
});

test("branches are local and then remote-only, and the match is marked", async () => {
  using sandbox = furnished();
  await using shell = await ShellSession.start(sandbox);
  shell.type(":pick branch\r");
  await shell.waitFor(/> maintenance .*\n {2}feature.*\n {2}main .*\n {2}far +\(origin\) First\n {2}4\/4/);
  shell.type("ogi\x01l");
  await shell.waitFor(/branch> logi\n> feature\/login-form .*\n {2}1\/4/);
  const underlined = [9, 10, 13, 14].map((column) => Boolean(shell.cell(shell.cursor.row + 1, column)?.isUnderline()));
  expect(underlined).toEqual([false, true, true, false]);
});

test.each([
  ["commit --all", /It lost a token\.\n+ {2}A +parser\.c/],
  ["commit -- main..maintenance", /1\/1 .*It lost a token/s],
  ["branch", /\n {2}[0-9a-f]+ Mend the parser\n {2}[0-9a-f]+ First$/],
  ["tag", /\n {2}[0-9a-f]+ First$/],
  ["stash", "+kept"],
  ["file", "+more^[[2J"],
])(":pick %s has a preview", async (list, preview) => {
  using sandbox = furnished();
  await using shell = await ShellSession.start(sandbox);
  shell.type(`:pick ${list}\r`);
  await shell.waitFor(preview);
});

test("a preview runs nothing that the repository names, and follows the selection", async () => {
  using sandbox = furnished();
  const trap = sandbox.write("~/trap", `#!/bin/sh\ntouch ${sandbox.path("~/sprung")}\n`, 0o755);
  sandbox.write(".git/info/attributes", "* diff=x");
  sandbox.sh(`for key in diff.external diff.x.textconv core.fsmonitor; do git config $key ${trap}; done`);
  await using shell = await ShellSession.start(sandbox);
  shell.type("\x18f");
  await shell.waitFor("+more");
  shell.type("new");
  await shell.waitFor("+fresh");
  expect(existsSync(sandbox.path("~/sprung"))).toBe(false);
});

test.each([
  ["gitsh.preview=false", { env: { GIT_CONFIG_PARAMETERS: "'gitsh.preview'='false'" } }],
  ["a small screen", { columns: 45, rows: 24 }],
])("with %s the list has the room that a preview would take", async (_name, options) => {
  using sandbox = furnished();
  sandbox.sh("for n in $(seq 20); do git tag t$n; done");
  await using shell = await ShellSession.start(sandbox, options);
  shell.type(":pick tag\r");
  await shell.waitFor(/tag>(\n.* First){12}\n {2}21\/21.*$/);
});

describe("while input is still arriving", () => {
  async function start(sandbox: Sandbox, keys = "") {
    sandbox.sh("mkfifo ~/gate");
    const shell = await ShellSession.start(sandbox);
    shell.type(`:echo got $(!sh -c 'echo maintenance; exec cat ~/gate' | :pick)\r${keys}`);
    return shell;
  }

  test("Enter takes the row that is drawn", async () => {
    using sandbox = new Sandbox();
    await using shell = await start(sandbox);
    await shell.waitFor("1/1…");
    shell.type("main");
    await shell.waitFor("pick> main\n> maintenance");
    shell.type("\r");
    await shell.waitFor(() => !shell.screen.includes("pick>"));
    sandbox.sh(": > ~/gate");
    await shell.waitFor("got maintenance");
  });

  test("an Enter that was typed ahead waits for the best match", async () => {
    using sandbox = new Sandbox();
    await using shell = await start(sandbox, "main\r");
    await shell.waitFor("pick> main\n> maintenance");
    sandbox.sh("echo main > ~/gate");
    await shell.waitFor(/got main\n/);
  });

  test("an arrow with no row to move to holds up no later key", async () => {
    using sandbox = new Sandbox();
    await using shell = await start(sandbox, "z");
    await shell.waitFor("0/1…");
    shell.type("\x1b[B\x7f");
    await shell.waitFor("1/1…");
    shell.type("\x1b");
    await shell.waitForPrompt(1);
  });

  test.each(["", "main\r"])("Ctrl-C after %j ends the writer too", async (keys) => {
    using sandbox = new Sandbox();
    await using shell = await start(sandbox, keys);
    await shell.waitFor("1/1…");
    shell.type("\x03");
    await shell.waitForPrompt(1);
    expect(await shell.run(":echo $?")).toBe("130");
  });
});

test("one list can feed another", async () => {
  using sandbox = furnished();
  await using shell = await ShellSession.start(sandbox);
  shell.type(":pick --multi branch | :pick Which?\r");
  await shell.waitFor("0 marked");
  shell.type("\t\t\r");
  await shell.waitFor("Which?\n> maintenance\n  feature/login-form\n  2/2 ");
});

test.each([
  ["!printf ' a  b c' | :pick --field 2", "\r", /\bb$/],
  ["!printf 'a\\nb\\0c\\0' | :pick --field=2", "\r", /\bb$/],
  ["!echo a | :pick --field 2", "\r", /there is no field 2 in: a$/],
  ["!echo a | :pick --field 0", "", /takes a number from 1 up, not '0'$/],
  ["!yes | :pick", "", /past the limit of 2,000,000 lines$/],
  ["!true | :pick", "", /there is nothing to choose from$/],
  [":pick tag --all", "", /only commit takes --all or revisions$/],
  [":pick commit -- nowhere", "", /unknown revision: nowhere$/],
  [":pick commit -- --output=x", "", /unknown revision: --output=x$/],
])("%s", async (line, keys, printed) => {
  using sandbox = new Sandbox();
  await using shell = await ShellSession.start(sandbox);
  shell.type(`${line}\r${keys}`);
  await shell.waitForPrompt(1);
  expect(shell.rows.at(-2)).toMatch(printed);
});
