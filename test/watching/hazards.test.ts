import { describe, expect, test } from "bun:test";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { look } from "../../src/undo/look/look.ts";
import { executable } from "../support/sandbox.ts";
import { DIVERGED, filesIn } from "../undo/harness.ts";
import { STORE, Watched } from "./harness.ts";

describe("a look in the middle of another terminal's command raises no alarm", () => {
  const HOOKS = "reference-transaction post-index-change post-checkout post-rewrite";

  test.each([
    "git stash -qu; git stash pop -q",
    "git stash -qk; git stash -q; git stash pop -q --index; git stash drop -q",
    "git rebase -q --autostash -Xtheirs main",
    "git rebase -q --autostash --apply main || git rebase --abort",
    "git merge -q --autostash -Xours main",
  ])("%s", (script) => {
    using project = new Watched(`${DIVERGED}; git switch -q topic; echo mine > one; echo staged > two; git add two
      echo new > new; mkdir ../hooks; for hook in ${HOOKS}; do ln -s ../hook ../hooks/$hook; done`);
    project.write("../hook", `#!/bin/sh\nexec env -i PATH="$PATH" HOME="$HOME" ${executable} --checkpoint`, 0o755);
    project.elsewhere(`git() { command git -c core.hooksPath=${project.home}/hooks "$@"; }; ${script}`);
    expect(project.log.steps.length).toBeGreaterThan(1);
    expect(project.alarms).toEqual([]);
  });
});

test("a hostile configuration gets nothing run by a look or a checkpoint", () => {
  using project =
    new Watched(`${DIVERGED}; echo '* filter=x diff=x merge=x' > .gitattributes; git add .; git commit -qm A
    echo stashed > README; git stash -q; git config --global --unset gitsh.undo`);
  const run = project.write("../run", `#!/bin/sh\necho "$0 $*" >> ${project.home}/ran; cat`, 0o755);
  const keys = `core.fsmonitor core.pager pager.status pager.log core.sshCommand core.alternateRefsCommand gpg.program
    filter.x.clean filter.x.smudge filter.x.process diff.x.textconv diff.x.command diff.external merge.x.driver
    hook.x.command remote.origin.uploadpack`;
  project.sh(`echo mine > README; git add README; echo new > new; git branch -qD topic; git stash drop -q
    mkdir -p .git/hooks; for hook in reference-transaction post-index-change; do ln -s ${run} .git/hooks/$hook; done
    for key in ${keys.replaceAll("\n", "")}; do git config $key ${run}; done
    git config hook.x.event post-index-change; git config log.showSignature true; git config filter.x.required true
    git config remote.origin.url .; git config remote.origin.promisor true; touch README .gitattributes`);
  project.look("named");
  project.sh("echo main > README; rm new");
  project.look();
  project.elsewhere("echo more > other", "rm other");
  expect(project.alarms).toHaveLength(2);
  expect(project.has("../ran") && project.read("../ran")).toBe(false);
});

/** Each time from the same state, kills a checkpoint just after one more of its gits. */
function killAtEachStage(project: Watched, check: () => void) {
  const killer = `#!/bin/sh
    n=1; while ! mkdir ../count/$n 2>/dev/null; do n=$((n + 1)); done
    ${Bun.which("git")} "$@"; status=$?; [ $n != $NTH ] || kill -9 $PPID; exit $status`;
  project.write("../killer/git", killer.replace("../count", `${project.home}/count`), 0o755);
  project.sh("cp -Rp . ../saved");
  for (let nth = 1; ; nth++) {
    project.sh("rm -rf ../count .git; mkdir ../count; cp -Rp ../saved/.git .");
    const env = { PATH: `${project.home}/killer:${project.env.PATH}`, NTH: String(nth) };
    if (project.gitsh(["--checkpoint"], { env }).status === 0) return expect(nth).toBeGreaterThan(3);
    check();
  }
}

describe("kill -9", () => {
  test("at each stage of a look", () => {
    using project = new Watched("echo mine > README; echo new > new");
    project.sh("git checkout -q README; echo newer > new");
    killAtEachStage(project, () => {
      expect(project.steps()).toEqual(["2 outside: 1 file discarded", "1 edits"]);
      expect(project.do(":undo --show 2")).toContain("-mine");
    });
  });

  test("between the writing of the log and of the look", () => {
    using project = new Watched("echo mine > README; echo new > new");
    project.elsewhere("echo newer > new");
    project.sh(`cp -Rp ${STORE}/look ../look`);
    project.elsewhere("git checkout -q README; echo newest > new", `rm -r ${STORE}/look; mv ../look ${STORE}`);
    expect(project.steps()).toEqual(["2 outside: 1 file discarded", "1 edits"]);
    project.do(":undo --to 1");
    expect(project.sh("cat README new")).toBe("mine\nnew\n");
  });

  test("at each stage of a migration", () => {
    using project = new Watched();
    const fixture = `${import.meta.dir}/../undo/version-1`;
    project.sh(`rm -rf .git README; : > README; sh ${fixture}/before.sh`);
    const before = project.fingerprint();
    project.sh(`sh ${fixture}/steps.sh`);
    for (const name of Object.keys(filesIn(`${fixture}/gitsh-undo`))) {
      const content = readFileSync(`${fixture}/gitsh-undo/${name}`, "latin1");
      const fresh = content.replace(/"touched":\d+(\d{6})/g, (_, end) => `"touched":${Date.now() + Number(end)}`);
      project.write(`${STORE}/${name.replace(/\.txt$/, "")}`, Buffer.from(fresh, "latin1"));
    }
    // What a kill leaves of a file that was being written.
    project.write(`${STORE}/log.json.new`, '{"version":2,');
    const versions = new Set();
    killAtEachStage(project, () => {
      versions.add(project.log.version);
      expect(project.do(":undo -n")).toStartWith("Would undo 3");
      expect(project.steps()).toHaveLength(3);
    });
    expect(versions).toEqual(new Set([1, 2]));
    project.do(":undo\n:undo\n:undo");
    expect(project.fingerprint()).toEqual(before);
  });
});

test.each([0, 1, 64])("a disk that takes no more than %d blocks a file loses nothing that was kept", (blocks) => {
  using project = new Watched("echo mine > README; for n in 1 2 3 4; do echo $n > $n; done; echo small > grows");
  project.sh("git checkout -q README; yes | head -c 200000 > grows");
  const script = `trap '' XFSZ; ulimit -f ${blocks}; ${executable} --checkpoint; ${executable} --checkpoint name`;
  expect(project.run(["sh", "-ec", script])).toEqual({ status: 0, stdout: "", stderr: "" });
  project.look();
  expect(project.alarms).toHaveLength(1);
  project.do(":undo --to 1");
  expect(project.sh("cat README grows")).toBe("mine\nsmall\n");
});

test("a copy of a file that changes meanwhile is named by what was copied", async () => {
  using project = new Watched();
  const write =
    "n=$((n + 1)); yes $n | head -c $((n % 2 * 3000000 + 500000)) 1<> busy; [ $((n % 4)) != 0 ] || : > busy";
  const writer = Bun.spawn(["sh", "-c", `while [ ! -e ../stop ]; do ${write}; done; echo last > busy`], {
    cwd: project.directory,
  });
  const store = await project.store();
  for (let count = 0; count < 15; count++) await look(store, { keepsContent: true });
  project.write("../stop", "");
  await writer.exited;
  const copies = readdirSync(project.path(STORE), { recursive: true }).filter((name) => /\w{64}$/.test(`${name}`));
  expect(copies.length).toBeGreaterThan(1);
  for (const name of copies)
    expect(name).toEndWith(Bun.SHA256.hash(readFileSync(project.path(`${STORE}/${name}`)), "hex"));
  project.elsewhere(":", "rm busy");
  project.do(`:undo ${project.log.next - 1}`);
  expect(project.read("busy")).toBe("last\n");
});

test.each([".git", "."])("a look does not bring back the directory %s", async (name) => {
  using project = new Watched("echo new > new");
  const store = await project.store();
  const looking = look(store).catch(() => false);
  rmSync(project.path(name), { recursive: true });
  await looking;
  await look(store).catch(() => false);
  expect(project.has(name)).toBe(false);
});

test("of 50,000 untracked files the shallowest are kept, and the rest is named", () => {
  using project = new Watched();
  project.elsewhere(`mkdir deps; cd deps; mkdir 0; (cd 0; for n in $(seq 500); do echo $n > $n; done)
    for n in $(seq 99); do cp -Rl 0 $n; done; echo precious > ../notes`);
  expect(project.do(":undo --list")).toContain("left out (too many files): deps/");
  project.elsewhere("rm notes");
  expect(project.alarms).toEqual([expect.stringContaining("changes to 1 file were")]);
  project.do(`:undo ${project.log.next - 1}`);
  expect(project.read("notes")).toBe("precious\n");
});
