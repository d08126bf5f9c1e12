import { describe, expect, test } from "bun:test";
import { cpSync, rmSync } from "node:fs";
import { executable } from "../support/sandbox.ts";
import { ShellSession } from "../support/shell.ts";
import { DIVERGED, Project } from "./harness.ts";

const WORK = "echo staged > README; git add README; echo mine > README; echo new > new";

/** Runs the line, and kills gitsh just before or after its nth git. False if it needed fewer. */
function killAt(project: Project, line: string, nth: number, when: "before" | "after") {
  const git = `${Bun.which("git")} "$@"`;
  project.write(
    "../killer/git",
    `#!/bin/sh
    n=1; while ! mkdir ${project.home}/count-${nth}-${when}-$n 2>/dev/null; do n=$((n + 1)); done
    [ $n = ${nth} ] || exec ${git}
    ${when === "after" ? git : ":"}; kill -9 $PPID`,
    0o755,
  );

  return (
    project.run([executable, "-c", line], { env: { PATH: `${project.home}/killer:${project.env.PATH}` } }).status ===
    null
  );
}

/** Each time from the same state. Gives how many stages there were. */
function atEachStage(project: Project, line: string, check: () => void) {
  project.sh("cp -Rp . ../saved");
  for (let nth = 1; ; nth++) {
    for (const when of ["before", "after"] as const) {
      rmSync(project.directory, { recursive: true });
      cpSync(project.path("~/saved"), project.directory, { recursive: true, verbatimSymlinks: true });
      if (!killAt(project, line, nth, when)) return nth - 1;
      check();
    }
  }
}

describe("kill -9", () => {
  test.each(["reset --hard", "clean -f"])("at each stage of recording %s", (line) => {
    using project = new Project(WORK);
    const before = project.fingerprint();
    const kills = [];
    atEachStage(project, line, () => {
      const hasRun = !Bun.deepEquals(project.fingerprint(), before);
      kills.push(hasRun ? "late" : "early");
      expect(project.try(":undo").output).toContain(hasRun ? "Undid 1" : "nothing to undo");
      expect(project.fingerprint()).toEqual(before);
    });
    // Three early kills are around reading the configuration and just before the command. The others are in recording.
    expect(kills.join(" ")).toMatch(/^(early ){4,}late( late)*$/);
  });

  test("at each stage of undoing", () => {
    using project = new Project(
      `${DIVERGED}; git branch -qu main topic; git branch a/b; for n in 1 2 3; do echo $n > README; git stash -q; done; ${WORK}`,
    );
    const before = project.fingerprint();
    project.do(
      "reset --hard; clean -f; switch --detach topic; branch -D topic; branch -m a/b a; stash drop stash@{1}; merge main || :echo",
    );
    const after = project.fingerprint();
    const stages = atEachStage(project, ":undo", () => {
      project.try(":undo");
      expect(project.fingerprint()).toEqual(before);
      expect(project.has(".git/index.lock") || project.has(".git/config.lock")).toBe(false);
    });
    expect(stages).toBeGreaterThan(15);
    project.do(":redo");
    expect(project.fingerprint()).toEqual(after);
  }, 300_000);

  test("between two files of an undo", () => {
    using project = new Project("echo a > a; echo b > b");
    project.do("tag earlier\nclean -f");
    const log = JSON.parse(project.read(".git/gitsh-undo/log.json"));
    project.write(".git/gitsh-undo/log.json", JSON.stringify({ ...log, pending: { number: 2, to: "before" } }));
    project.write("a", "a\n");
    expect(project.do(":undo")).toContain("restored b\n  that had been interrupted");
    expect(project.sh("git tag")).toBe("earlier\n");
  });

  const killed = (command: string) => `git config alias.die '!${command}; kill -9 $(cat ../pid)'`;
  const die = (project: Project) => project.run(["sh", "-c", `echo $$ > ../pid; exec ${executable} -c die`]);

  test("a step with no end removes no file, and replaces none that was edited", () => {
    using project = new Project(
      `echo a > a; git add a; git commit -qm A; echo mine > a; ${WORK}; ${killed("git reset -q --hard; git clean -qf")}`,
    );
    die(project);
    project.sh("echo later > a; echo later > later");
    expect(project.do(":undo")).toContain("':undo --into DIR 1' writes what else was kept of a");
    project.do(":undo --into ../old 1");
    expect(project.sh("cat README new a later ../old/a; git show :README")).toBe(
      "mine\nnew\nlater\nlater\nmine\nstaged\n",
    );
  });

  test("a stash that it dropped is named", () => {
    using project = new Project(`echo mine > README; git stash -q; ${killed("git stash drop")}`);
    const stash = project.sh("git rev-parse stash").trim();
    die(project);
    expect(project.refused(":undo")).toContain(`before it, there was the stash ${stash}`);
  });

  test("nor is it undone if a ref has moved, but its files can be had", () => {
    using project = new Project(`${DIVERGED}; ${WORK}; ${killed("git reset -q --hard topic")}`);
    const old = project.sh("git rev-parse HEAD").trim();
    die(project);
    expect(project.refused(":undo")).toContain(`refs have moved since it began\n  before it, main was at ${old}`);
    project.do(":undo --into ../old");
    expect(project.read("../old/README")).toBe("mine\n");
  });
});

describe("a disk that takes no more", () => {
  const limited = (project: Project, line: string) =>
    project.run(["sh", "-c", `trap '' XFSZ; ulimit -f 64; exec ${executable} -c "$0" 2>&1`, line]);

  test("the command runs, what is lost is named, and the rest comes back", () => {
    using project = new Project(
      "echo a > a; git add a; git commit -qm A; echo mine > a; yes | head -c 200000 > README",
    );
    expect(limited(project, "reset -q --hard")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("(File too large): README"),
    });
    project.do(":undo");
    expect(project.sh("cat README a")).toBe("hello\nmine\n");
  });

  test("an undo changes nothing", () => {
    using project = new Project("yes | head -c 200000 > README");
    project.do("reset --hard; tag a");
    const before = project.fingerprint();
    expect(limited(project, ":undo")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("nothing was changed: File too large"),
    });
    expect(project.fingerprint()).toEqual(before);
  });

  // A user's own mount namespace, in which to have a tiny or a read-only file system.
  const mayMount =
    Bun.which("unshare") && Bun.spawnSync(["unshare", "-rm", "mount", "-t", "tmpfs", "none", "/mnt"]).exitCode === 0;
  const mounted = (project: Project, script: string) =>
    project.run(["unshare", "-rm", "sh", "-c", `exec 2>&1; ${script}`]).stdout;

  test.skipIf(!mayMount)("a full git directory", () => {
    using project = new Project("echo mine > mine; cp -R .git ../saved");
    const fill =
      "mount -t tmpfs -o size=256k none .git; cp -R ../saved/. .git; cat /dev/zero > .git/ballast 2>/dev/null";
    expect(mounted(project, `${fill}; ${executable} -c 'clean -f'; echo $?`)).toMatch(
      /^Removing mine\ngitsh: not kept for :undo \(.*space left.*\): mine\n0\n$/,
    );
  });

  test.skipIf(!mayMount && process.getuid() === 0)("a read-only git directory", () => {
    using project = new Project("echo mine > mine");
    const line = `${executable} -c 'clean -f'; echo $?`;
    const output = mayMount
      ? mounted(project, `mount --bind -o ro .git .git; ${line}`)
      : project.sh(`chmod a-w .git; ${line.replace(";", " 2>&1;")}; chmod u+w .git`);
    expect(output).toMatch(
      /^Removing mine\ngitsh: not kept for :undo \((Read-only file system|Permission denied)\): mine\n0\n$/,
    );
  });
});

describe("others at work", () => {
  test("another program's index.lock stops an undo, and stays", () => {
    using project = new Project(WORK);
    project.do("reset --hard; tag a");
    project.write(".git/index.lock", "");
    expect(project.refused(":undo")).toContain("another program holds");
    expect(project.try("clean -qf\nreset --hard").output).toMatch(
      /^gitsh: 1 discarded file is kept.*\nfatal: Unable to create/,
    );
    project.sh("rm .git/index.lock");
    project.do(":undo\n:undo");
    expect(project.sh("cat README new")).toBe("mine\nnew\n");
  });

  test("while another shell's command runs, :undo refuses, and each step is its own shell's", async () => {
    using project = new Project("git config alias.wait '!git tag slow; echo waiting; read answer'");
    await using shell = await ShellSession.start(project);
    shell.type("wait\r");
    await shell.waitFor("waiting");
    project.do("tag quick");
    expect(project.refused(":undo")).toContain("another gitsh is still at work");
    shell.type("\r");
    await shell.waitForPrompt(1);
    const head = project.sh("git rev-parse HEAD").trim();
    expect(project.do(":undo")).toBe(`Undid 2: wait\n  removed tag slow\n  tag slow was at ${head}`);
  });

  test("many shells at once lose no step", async () => {
    using project = new Project();
    const names = [..."abcdef"];
    for (const name of names) project.write(name, name);
    await Promise.all(
      names.map(
        (name) =>
          Bun.spawn([executable, "-c", `clean -qf ${name}`], {
            cwd: project.directory,
            env: project.env,
            stderr: "ignore",
          }).exited,
      ),
    );
    project.do(":undo\n".repeat(names.length));
    expect(names.map((name) => project.read(name))).toEqual(names);
  });
});
