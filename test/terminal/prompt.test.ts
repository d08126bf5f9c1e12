import { expect, test } from "bun:test";
import { Sandbox } from "../support/sandbox.ts";
import { ShellSession } from "../support/shell.ts";

const CONFLICT = `git tag base; echo a > README; git commit -qam A; git switch -qc topic base;
  echo b > README; git commit -qam B; echo c > other; git add other; git commit -qm C`;

/** A git whose `status` logs itself, then waits for a line on the named pipe `~/go`. */
function withHeldStatus(sandbox: Sandbox) {
  sandbox.sh("mkfifo ~/go");
  const script = `#!/bin/sh\nif [ "$1" = status ]; then echo $$ >> ~/probes; read x < ~/go; fi\nexec ${Bun.which("git")} "$@"\n`;
  sandbox.write("~/bin/git", script, 0o755);
  return { env: { PATH: `${sandbox.path("~/bin")}:${sandbox.env.PATH}` } };
}

test("each state has its sigil and colour, and a change made elsewhere shows at the next prompt", async () => {
  using sandbox = new Sandbox({ repository: false });
  await using shell = await ShellSession.start(sandbox);
  const colors = () => [shell.cell(shell.cursor.row, 8)?.getFgColor(), shell.cell(shell.cursor.row, 8)?.getBgColor()];
  await shell.waitForLine("project uninitialized!!");
  expect(colors()).toEqual([-1, 1]);
  for (const [change, prompt, color] of [
    ["git init -q", "project main@", 4],
    ["touch a", "project main!", 1],
    ["git add a", "project main&", 3],
    ["git commit -qm a; git config gitsh.color.default 200", "project main@", 200],
  ] as const) {
    sandbox.sh(change);
    await shell.run(":echo");
    await shell.waitForLine(prompt);
    expect(colors()).toEqual([color, -1]);
  }
});

const STATES = [
  ["a merge", "git merge main", "project topic|MERGE&"],
  ["a rebase", "git rebase --merge main", "project topic|REBASE 1/2&"],
  ["a rebase by patches", "git rebase --apply main", "project topic|REBASE 1/2&"],
  [
    "an interactive rebase",
    "GIT_SEQUENCE_EDITOR='sed -i.bak 2s/pick/edit/' git rebase -i base",
    "project topic|REBASE 2/2@",
  ],
  ["a cherry-pick", "git cherry-pick main", "project topic|CHERRY-PICK&"],
  ["a revert", "git revert --no-edit main", "project topic|REVERT&"],
  ["an am", "git format-patch -1 --stdout main | git am", "project topic|AM@"],
  ["a bisection", "git tag middle HEAD~; git bisect start HEAD base", "project middle|BISECT@"],
  ["a tag of the branch's name", "git tag topic", "project topic@"],
  ["an exact tag", "git switch -d base", "project base@"],
  ["an unborn branch", "git switch --orphan fresh", "project fresh@"],
  ["a long name", "git switch -c feature/0123456789", "project feature/0123456…@"],
  [
    "a split index and a sparse checkout",
    "git update-index --split-index; git sparse-checkout set x; echo >> other",
    "project topic&",
  ],
];

async function expectPrompt(refFormat: string, setUp: string, prompt: string) {
  using sandbox = new Sandbox({ env: { GIT_DEFAULT_REF_FORMAT: refFormat } });
  sandbox.sh(`${CONFLICT}; ${setUp} || true`);
  await using shell = await ShellSession.start(sandbox);
  await shell.waitForLine(prompt);
}

test.each([...STATES, ["HEAD as a symbolic link", "ln -sf refs/heads/topic .git/HEAD", "project topic@"]])(
  "the prompt in %s",
  (_name, setUp, prompt) => expectPrompt("files", setUp, prompt),
);

const knowsReftable = /ref-format/.test(Bun.spawnSync(["sh", "-c", "git init -h 2>&1"]).stdout.toString());
test.skipIf(!knowsReftable).each(STATES)("with reftable (needs git 2.45), the prompt in %s", (_name, setUp, prompt) =>
  expectPrompt("reftable", setUp, prompt),
);

test("a detached HEAD shows seven digits", async () => {
  using sandbox = new Sandbox();
  const hash = sandbox.sh("git switch -qd; git rev-parse HEAD");
  await using shell = await ShellSession.start(sandbox);
  await shell.waitForLine(`project ${hash.slice(0, 7)}...@`);
});

test("the prompt follows :cd into every layout, and survives deletion", async () => {
  using sandbox = new Sandbox();
  sandbox.sh(`git worktree add -q ../linked; git clone -q --bare . ../bare.git
    git -c protocol.file.allow=always submodule -q add ../bare.git sub; git commit -qm Sub; echo x >> sub/README`);
  await using shell = await ShellSession.start(sandbox);
  await shell.waitForLine("project main&");
  for (const [line, prompt] of [
    [":cd sub", "sub main&"],
    [":cd ../.git/refs", "refs main@"],
    [":cd ~/bare.git", "bare.git main@"],
    [":cd ~/linked", "linked linked@"],
    ["!rm -rf ~/linked", "linked uninitialized!!"],
    [":cd ../project", "project main&"],
  ]) {
    await shell.run(line);
    await shell.waitForLine(prompt);
  }
});

test("where refs are not in files, git is asked", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("mkdir .git/reftable; git branch real");
  // Any git will do as a stand-in for one with reftable, whose HEAD file is a decoy.
  const git = sandbox.write(
    "~/git",
    '#!/bin/sh\n[ "$1" = symbolic-ref ] && exec echo refs/heads/real\nexec git "$@"\n',
    0o755,
  );
  sandbox.sh(`git config --global gitsh.gitCommand ${git}`);
  await using shell = await ShellSession.start(sandbox);
  await shell.waitForLine("project real@");
});

test("upstream, stashes, status and several lines", async () => {
  using sandbox = new Sandbox();
  sandbox.sh(`${CONFLICT}; git branch -qu main; echo x >> README; git stash -q`);
  await using shell = await ShellSession.start(sandbox);
  await shell.run(":set gitsh.prompt '%~ %G%n%b%u%s%? 100%%'; !false");
  await shell.waitForLine("topic ↑2↓1 ⚑1 [1] 100%");
  expect(shell.rows.at(-2)).toBe("~/project git");
});

test("names are shown, never obeyed", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("git switch -qc 100%d");
  sandbox.write("a\x1b[2J%b/.keep", "");
  await using shell = await ShellSession.start(sandbox, { cwd: "a\x1b[2J%b" });
  await shell.waitForLine("a^[[2J%b 100%d!");
  expect(shell.output).not.toContain("\x1b[2J");
});

test.each([{ TERM: "vt100" }, { TERM: "vt220" }, { NO_COLOR: "1" }])("no colour with %j", async (env) => {
  using sandbox = new Sandbox();
  await using shell = await ShellSession.start(sandbox, { env });
  await shell.run(":echo 'a' $HOME");
  shell.type(":ec");
  await shell.waitForLine("project main@ :ec");
  expect(shell.output).not.toMatch(/\x1b\[[\d;]*[1-9][\d;]*m/);
});

test("a slow repository gets a dim ?, takes typing, and is repainted in place", async () => {
  using sandbox = new Sandbox();
  await using shell = await ShellSession.start(sandbox, withHeldStatus(sandbox));
  shell.type("log");
  await shell.waitForLine("project main? log");
  expect(shell.cell(3, 12)?.isDim()).toBeTruthy();
  sandbox.sh("echo > ~/go");
  await shell.waitForLine("project main@ log");
  expect(shell.rows).toHaveLength(4);
  expect(shell.cursor).toEqual({ row: 3, column: 17 });
});

test("probes never pile up", async () => {
  using sandbox = new Sandbox();
  // Or the program below would wait for a status of its own.
  sandbox.sh("git config gitsh.undo never");
  await using shell = await ShellSession.start(sandbox, withHeldStatus(sandbox));
  for (let count = 0; count < 5; count++) await shell.run(":echo");
  // The command waits for every earlier probe to be gone, and would wait for ever for one that was left running.
  await shell.run("!sh -c 'for p in $(cat ~/probes); do while kill -0 $p 2>/dev/null; do :; done; done'");
  sandbox.sh("echo > ~/go");
  await shell.waitForLine("project main@");
});

test("probes take no lock", async () => {
  using sandbox = new Sandbox();
  const index = () => sandbox.sh("ls -i .git/index; cksum < .git/index");
  sandbox.sh("touch -t 200001010000 README");
  const before = index();
  await using shell = await ShellSession.start(sandbox);
  await shell.run("--version");
  await shell.waitForLine("project main@");
  expect(index()).toBe(before);
});
