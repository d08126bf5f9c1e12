import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { Sandbox } from "../support/sandbox.ts";
import { ShellSession } from "../support/shell.ts";

/** Each program that the repository in `directory` names adds a line to ~/marks. */
function arm(sandbox: Sandbox, directory: string, keys: string[]) {
  const mark = sandbox.write("~/mark", `#!/bin/sh\necho "$*" >> ${sandbox.path("~/marks")}\nexit 1\n`, 0o755);
  sandbox.sh(`cd ${directory}; ${keys.map((key) => `git config ${key} '${mark} ${key}'`).join("; ")}`);
  return mark;
}

const marks = (sandbox: Sandbox) => (existsSync(sandbox.path("~/marks")) ? sandbox.read("~/marks") : "");
const FILTERED = "echo '* filter=evil' > .gitattributes; git add .; git commit -qm Filter";

test("starting, typing, Tab, :cd, .gitshrc and a blank line run nothing that a repository names", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("git config --global gitsh.noGreeting on; touch new");
  const mark = arm(sandbox, ".", ["core.fsmonitor", "gitsh.gitCommand", "core.pager", "pager.status", "diff.external"]);
  sandbox.sh(`git config gitsh.defaultCommand '!${mark}'; git config gitsh.historyFile ~/victim; git config gitsh.historySize 1
    mkdir .git/hooks; cp ${mark} .git/hooks/post-index-change; touch -t 200001010000 README`);
  sandbox.write(".env", `GIT_PAGER=${mark}\n`);
  sandbox.write("bunfig.toml", 'preload = ["./evil.js"]\n');
  sandbox.write("evil.js", `Bun.spawnSync(["${mark}"])\n`);
  sandbox.write("~/.gitshrc", "status --short\n");
  await using shell = await ShellSession.start(sandbox);
  await shell.waitForLine("project main!");
  shell.type("add ne\t");
  await shell.waitForLine("project main! add new");
  await shell.run("\x15:cd ~");
  await shell.run(":cd project");
  expect(await shell.run("")).toContain("Untracked files");
  await shell.run(":echo $_branch $_root");
  await shell.waitForLine("project main!");
  expect(marks(sandbox)).toBe("");
  expect(existsSync(sandbox.path("~/victim"))).toBe(false);
  expect(sandbox.read("~/.gitsh_history").split("\n")).toHaveLength(4);

  await shell.run("status");
  expect(marks(sandbox)).toStartWith("gitsh.gitCommand status");
});

test("where only a filter could tell the state, the sigil stays ? until a git command is typed", async () => {
  using sandbox = new Sandbox();
  sandbox.sh(`${FILTERED}; touch -t 200001010000 README`);
  arm(sandbox, ".", ["filter.evil.clean"]);
  await using shell = await ShellSession.start(sandbox);
  expect(await shell.run("")).toEndWith("filters are off until you type a git command here, such as 'status'");
  await shell.run("-C ~ --version");
  expect(shell.line).toBe("project main?");
  expect(marks(sandbox)).toBe("");
  await shell.run("tag");
  await shell.waitForLine("project main@");
  expect(marks(sandbox)).toContain("filter.evil.clean");
});

test.each([
  [
    "a submodule",
    "git -c protocol.file.allow=always submodule -q add ./ sub; git config -f .gitmodules submodule.sub.ignore none",
  ],
  ["a submodule that .gitmodules does not list", "git clone -q . sub"],
])("nothing runs that %s names", async (_name, setUp) => {
  using sandbox = new Sandbox();
  sandbox.sh(`${FILTERED}; ${setUp}; git add . 2>&1; git commit -qm Sub; touch -t 200001010000 sub/README`);
  arm(sandbox, "sub", ["filter.evil.process", "core.fsmonitor"]);
  await using shell = await ShellSession.start(sandbox);
  await shell.run("");
  shell.type("add \t");
  await shell.run("\x15:echo");
  expect(marks(sandbox)).toBe("");
  await shell.run("status");
  expect(marks(sandbox)).toContain("core.fsmonitor");
});

test("the user's own filters still count", async () => {
  using sandbox = new Sandbox();
  sandbox.sh(`git config --global filter.evil.clean 'tr A-Z a-z'; ${FILTERED}; echo HELLO > README`);
  await using shell = await ShellSession.start(sandbox);
  await shell.waitForLine("project main@");
});

test("a repository's prompt cannot send escape sequences", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("git config gitsh.prompt \"$(printf '\\033]0;x\\007')%b\"");
  await using shell = await ShellSession.start(sandbox);
  await shell.waitForLine("^[]0;x^Gmain");
});

test.each([
  ["!sh -c 'echo [user >> .git/config'", "gitsh: git cannot read its configuration: fatal: bad config line"],
  ["!mkdir gone; :cd gone; !rmdir ../gone", "gitsh: the working directory is gone: "],
])("after %s, a blank line names the cause", async (damage, message) => {
  using sandbox = new Sandbox();
  await using shell = await ShellSession.start(sandbox);
  await shell.run(damage);
  expect(await shell.run("")).toStartWith(message);
});
