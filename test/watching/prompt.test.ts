import { expect, test } from "bun:test";
import { statSync } from "node:fs";
import { ShellSession } from "../support/shell.ts";
import { DIVERGED } from "../undo/harness.ts";
import { STORE, until, Watched } from "./harness.ts";

const EACH_SECOND = "git config --global --unset gitsh.undo; git config --global gitsh.undoInterval 1";

test("timed looks keep edits, and a loss is told once, at the next prompt", async () => {
  using project = new Watched(`${EACH_SECOND}; echo new > new`);
  await using shell = await ShellSession.start(project, { columns: 120 });
  project.write("README", "typed elsewhere\n");
  await until(() => project.log.steps.length === 1);
  project.sh("touch .git/index.lock; echo hello > README; rm new .git/index.lock");
  await until(() => project.alarms.length > 0);
  expect(await shell.run(":undo")).toContain("':undo 2' takes that back");
  await shell.waitFor("gitsh: outside this shell, changes to 2 files were discarded; :undo 2 brings them back");
  await shell.run(":undo 2");
  expect(project.sh("cat README new")).toBe("typed elsewhere\nnew\n");
  expect(shell.screen.match(/outside this shell, changes/g)).toHaveLength(1);
});

test("with no set-up, the first look is taken unasked, and typed programs are recorded", async () => {
  using project = new Watched(`${EACH_SECOND}; echo new > new`);
  project.sh(`rm -r ${STORE}`);
  await using shell = await ShellSession.start(project);
  await until(() => project.has(`${STORE}/look/look.json`));
  const before = project.fingerprint();
  expect(await shell.run("!rm new")).toBe("gitsh: 1 discarded file is kept; :undo brings it back");
  await shell.run("for f in README; do echo $f > $f; done");
  await shell.run(":undo");
  await shell.run(":undo");
  expect(project.fingerprint()).toEqual(before);
});

test("a running program blocks no :undo elsewhere, and looks keep content meanwhile", async () => {
  using project = new Watched(EACH_SECOND);
  await using shell = await ShellSession.start(project);
  await shell.run("tag a");
  shell.type("!sh -c 'echo brief > f; echo runs$((1)); read line; echo last > f'\r");
  await shell.waitFor("runs1");
  await until(() => project.read(`${STORE}/look/look.json`).includes('"kind":"text"'));
  expect(project.do(":undo")).toStartWith("Undid 1");
  expect(project.steps()).toEqual(["1 undone  tag a"]);
  shell.type("\r");
  await shell.waitForPrompt(2);
  expect(project.keeps("brief\n")).toBe(true);
  expect(await shell.run(":undo")).toMatch(/^Undid \d: !sh.*\n {2}removed f$/);
});

test("a dear look runs behind the prompt, and the next line waits for it", async () => {
  using project = new Watched("echo a > a; echo b > b");
  const slow = `case "$*" in *--ignored=*) sleep 0.06; while [ -e ~/hold ]; do sleep 0.02; done;; esac`;
  project.write("~/slow/git", `#!/bin/sh\n${slow}\nexec ${Bun.which("git")} "$@"`, 0o755);
  await using shell = await ShellSession.start(project, { env: { PATH: `${project.home}/slow:${project.env.PATH}` } });
  await shell.run("!sh -c :");
  expect(await shell.run("!sh -c 'rm a; touch ../hold'")).toBe("");
  project.sh("rm ../hold");
  await shell.waitFor("gitsh: 1 discarded file is kept");
  await shell.run("!sh -c 'rm b; touch ../hold'");
  shell.type(":undo\r");
  await shell.waitFor(() => shell.output.split("\x1b]133;C").length > 4);
  project.sh("rm ../hold");
  await shell.waitFor(/Undid 2: .*\n {2}restored b/);
});

test(":pick step and C-x u give a step's number, and preview its diff", async () => {
  using project = new Watched("echo precious > new");
  project.do("!rm new\ntag a");
  await using shell = await ShellSession.start(project, { columns: 140 });
  shell.type(":undo \x18u");
  await shell.waitFor("tag a: nothing ->");
  shell.type("rm");
  await shell.waitFor("-precious");
  shell.type("\r");
  await shell.waitFor(() => /:undo 1$/.test(shell.line));
  shell.type("\x15:pick step\r");
  await shell.waitFor("tag a: nothing ->");
  shell.type("\r");
  await shell.waitFor(/^2$/m);
});

test("--show uses the user's pager", async () => {
  using project = new Watched("echo precious > new; git config --global core.pager 'sed s/^/paged:/'");
  project.do("!rm new");
  await using shell = await ShellSession.start(project);
  expect(await shell.run(":undo --show")).toContain("paged:-precious");
});

test("git in a tight loop beside three shells meets no lock, and raises no alarm", async () => {
  using project = new Watched(`${EACH_SECOND}; ${DIVERGED}; git switch -q topic; echo mine > one; echo new > new`);
  await using shells = new AsyncDisposableStack();
  for (let count = 0; count < 3; count++) shells.use(await ShellSession.start(project));
  const round = `n=$((n + 1)); git stash -qu; git switch -q main; git commit -q --allow-empty -m $n; git switch -q topic
    git stash pop -q; git rebase -q --autostash -Xtheirs main; git add -A; git reset -q; git pack-refs --all`;
  const loop = Bun.spawn(["sh", "-ec", `while [ ! -e ../stop ]; do ${round}; done`], {
    cwd: project.directory,
    env: project.env,
    stdout: "ignore",
    stderr: "pipe",
  });
  const looks = new Set();
  await until(() => {
    looks.add(statSync(project.path(`${STORE}/locks/look`)).atimeMs);
    return looks.size > 2 * Number(process.env.GITSH_FUZZ ?? 1) || loop.exitCode !== null;
  }).finally(() => project.write("../stop", ""));
  expect(await loop.exited, await loop.stderr.text()).toBe(0);
  project.look();
  expect(project.alarms).toEqual([]);
});

test("the shell goes on when its work tree is removed, and no look brings any of it back", async () => {
  using project = new Watched(`${EACH_SECOND}; echo new > new; git init -q ../other`);
  await using shell = await ShellSession.start(project);
  expect(await shell.run("!rm -rf ../project")).toBe("");
  await shell.run(":cd ~/other");
  await until(() => project.has(`~/other/${STORE}/look/look.json`));
  expect(project.has(".")).toBe(false);
});

test("a loss that is undone before the next prompt is not told of", async () => {
  using project = new Watched(`${EACH_SECOND}; echo new > new`);
  await using shell = await ShellSession.start(project, { columns: 120 });
  project.sh("rm new");
  await until(() => project.alarms.length > 0);
  await shell.run(":undo 1");
  await shell.run("tag a");
  await shell.run(":echo");
  expect(project.read("new")).toBe("new\n");
  expect(shell.screen).not.toContain("outside this shell");
});

test("a line that only reads ends a named step too", async () => {
  using project = new Watched();
  await using shell = await ShellSession.start(project);
  project.look("agent");
  project.write("README", "the agent's\n");
  await shell.run("status");
  await until(() => project.log.steps.length === 1);
  project.write("README", "mine\n");
  expect(project.steps()).toEqual(["2 edits", "1 agent"]);
});
