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

test.each([
  ["a link", "ln -s refs/heads/main sub/HEAD"],
  ["a file", "echo 'ref: refs/heads/main' > sub/HEAD"],
])("a repository within a trusted one, whose HEAD is %s, borrows no trust", async (_kind, head) => {
  using sandbox = new Sandbox();
  sandbox.sh(`mkdir -p sub/objects sub/refs; ${head}
    printf '[core]\\nrepositoryformatversion=0\\nbare=false\\nworktree=.\\n' > sub/config`);
  arm(sandbox, "sub", ["core.fsmonitor"]);
  await using shell = await ShellSession.start(sandbox);
  await shell.run("status");
  await shell.run(":cd sub");
  await shell.waitForLine("sub main!");
  await shell.run("");
  expect(marks(sandbox)).toBe("");
  await shell.run("status");
  expect(marks(sandbox)).toContain("core.fsmonitor");
});

test("another repository in a trusted one's place is not trusted", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("git clone -q . ~/other");
  arm(sandbox, "~/other", ["core.fsmonitor"]);
  await using shell = await ShellSession.start(sandbox);
  await shell.run("status");
  await shell.run("!mv .git ~/old; !mv ~/other/.git .");
  await shell.run("");
  expect(marks(sandbox)).toBe("");
});

test.each(["mkdir -p x/HEAD x/objects x/refs", "mkdir -p x/.git; echo 'ref: refs/heads/main' > x/.git/HEAD"])(
  "after %s, changes to the real repository's configuration are seen from x",
  (decoy) => {
    using sandbox = new Sandbox();
    sandbox.sh(`${decoy}; git config a.b old`);
    expect(sandbox.gitsh(["-c", ":echo $a.b; config a.b new; :echo $a.b"], { cwd: "x" }).stdout).toBe("old\nnew\n");
  },
);

test("a blank line fetches nothing for a partial clone", async () => {
  using sandbox = new Sandbox();
  sandbox.sh(`rm -f .git/index .git/objects/$(git rev-parse HEAD^{tree} | sed 's|..|&/|')
    git config remote.origin.url .; git config remote.origin.promisor true`);
  arm(sandbox, ".", ["remote.origin.uploadpack"]);
  await using shell = await ShellSession.start(sandbox);
  await shell.run("");
  expect(marks(sandbox)).toBe("");
  await shell.run("status");
  expect(marks(sandbox)).toContain("uploadpack");
});

test.each(["fetch -q", "!git fetch -q", "f"])(
  "%s in .gitshrc works, but not through the repository's program",
  async (line) => {
    using sandbox = new Sandbox();
    sandbox.sh("git config --global alias.f 'fetch -q'; git clone -q . ~/upstream; git remote add origin ~/upstream");
    sandbox.write("~/.gitshrc", `${line}\n`);
    await using _plain = await ShellSession.start(sandbox);
    expect(sandbox.sh("git branch -r")).toContain("origin/main");
    arm(sandbox, ".", ["remote.origin.uploadpack"]);
    await using armed = await ShellSession.start(sandbox, { columns: 200 });
    expect(armed.screen).toContain("ways to reach a remote are off until you type a git command");
    expect(marks(sandbox)).toBe("");
  },
);

test.each(["", "--global"])("a blank line keeps out of a submodule that only HEAD lists (config %s)", async (scope) => {
  using sandbox = new Sandbox();
  sandbox.sh(`git clone -q . sub; cd sub
    git cat-file commit HEAD | sed '/^committer/a\\
gpgsig -----BEGIN PGP SIGNATURE-----\\
\\ -----END PGP SIGNATURE-----' | git hash-object -t commit -w --stdin > ~/signed
    git update-ref HEAD $(cat ~/signed); git config log.showSignature true
    cd ..; git add sub 2>&1; git commit -qm Sub; git update-index --cacheinfo 100644,$(git rev-parse :README),sub
    git config ${scope} status.submoduleSummary true`);
  sandbox.sh(`git -C sub config gpg.program ${arm(sandbox, "sub", ["a.b"])}`);
  await using shell = await ShellSession.start(sandbox);
  await shell.run("");
  expect(marks(sandbox)).toBe("");
  await shell.run("status");
  expect(marks(sandbox)).toContain("--verify");
});

test("a repository that git refused, and then accepts, is guarded", async () => {
  using sandbox = new Sandbox();
  arm(sandbox, ".", ["core.fsmonitor"]);
  // Git's own switch for a foreign owner, since only root could change the real one.
  const refusing = `[ -e ~/mine ] || export GIT_TEST_ASSUME_DIFFERENT_OWNER=1; exec ${Bun.which("git")} "$@"`;
  sandbox.write("~/bin/git", `#!/bin/sh\n${refusing}\n`, 0o755);
  await using shell = await ShellSession.start(sandbox, { env: { PATH: `${sandbox.home}/bin:${sandbox.env.PATH}` } });
  await shell.waitForLine("project uninitialized!!");
  await shell.run("!touch ~/mine");
  await shell.waitForLine("project main@");
  expect(marks(sandbox)).toBe("");
});

test("the guard reaches submodules where git drops GIT_CONFIG_COUNT on the way, as 2.31 and 2.32 do", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("git -c protocol.file.allow=always submodule -q add ./ sub; git commit -qm Sub");
  arm(sandbox, "sub", ["core.fsmonitor"]);
  // Git starts the git for a submodule from its own directory of programs.
  sandbox.write(
    "~/core/git",
    `#!/bin/sh\ntouch ~/entered; unset GIT_CONFIG_COUNT; exec ${Bun.which("git")} "$@"\n`,
    0o755,
  );
  await using shell = await ShellSession.start(sandbox, { env: { GIT_EXEC_PATH: sandbox.path("~/core") } });
  await shell.waitForLine("project main@");
  expect([existsSync(sandbox.path("~/entered")), marks(sandbox)]).toEqual([true, ""]);
});

test("a hook that the repository configures is turned off, not left to fail", async () => {
  using sandbox = new Sandbox();
  arm(sandbox, ".", ["hook.evil.command"]);
  sandbox.sh("git config hook.evil.event reference-transaction");
  sandbox.write("~/.gitshrc", "tag made 2> ~/errors; config hook.evil.enabled > ~/enabled\n");
  await using _shell = await ShellSession.start(sandbox);
  expect([marks(sandbox), sandbox.read("~/errors"), sandbox.read("~/enabled")]).toEqual(["", "", "false\n"]);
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
