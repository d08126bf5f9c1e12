import { describe, expect, test } from "bun:test";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { executable, projectRoot, Sandbox } from "./support/sandbox.ts";
import { TerminalSession } from "./support/terminal.ts";

const example = (name: string) => join(projectRoot, "examples", `${name}.gitsh`);

describe("pre-push", () => {
  const commit = (message: string) => `git commit -q --allow-empty -m '${message}'`;

  /** The remote already has an unfinished commit. */
  function withHook() {
    const sandbox = new Sandbox({ env: { PATH: `${dirname(executable)}:${process.env.PATH}` } });
    sandbox.sh(
      `${commit("WIP of old")}; git init -q --bare ~/far; git remote add origin ~/far; git push -q origin main`,
    );
    sandbox.write(".git/hooks/pre-push", readFileSync(example("pre-push")), 0o755);
    return sandbox;
  }

  test("names each unfinished commit, on any of the refs, and nothing is pushed", () => {
    using sandbox = withHook();
    const before = sandbox.sh("git ls-remote origin");
    sandbox.sh(`git branch topic; ${commit("fixup! Add")}; ${commit("Add")}; git switch -q topic; ${commit("WIP")}`);
    const { status, stderr } = sandbox.run(["git", "push", "origin", "main", "topic"]);
    expect(status).toBe(1);
    expect(stderr).toMatch(/^refs\/heads\/main: \w+ fixup! Add\nrefs\/heads\/topic: \w+ WIP\n.*Unfinished commits: 2/);
    expect(sandbox.sh("git ls-remote origin")).toBe(before);
  });

  test("lets finished commits, new branches, deletions, forced pushes and empty ones through", () => {
    using sandbox = withHook();
    sandbox.sh(`${commit("WIPE the cache\n\nWIP no more")}; git push -q origin main main:topic; git push -q origin :topic
      git push -q origin main; git clone -q ~/far ~/other; (cd ~/other; ${commit("Theirs")}; git push -q)
      ${commit("Ours")}; git push -qf origin main`);
    expect(sandbox.sh("git ls-remote --heads origin")).toBe(
      `${sandbox.sh("git rev-parse main").trim()}\trefs/heads/main\n`,
    );
  });

  test("refuses what it cannot check", () => {
    using sandbox = withHook();
    const input = `refs/heads/main ${"1".repeat(40)} refs/heads/main ${"0".repeat(40)}\n`;
    const { status, stderr } = sandbox.gitsh([example("pre-push"), "origin"], { input });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/Cannot tell what is being pushed\n$/)]);
  });
});

describe.each([[[]], [["-e"]]])("build-release with the flags %j", (flags) => {
  const BUILD = "mkdir dist; cp README dist";

  /** `make -C DIRECTORY dist` runs `build` there. */
  function project(build: string) {
    const sandbox = new Sandbox();
    sandbox.write("~/bin/make", `#!/bin/sh\ncd "$2"; ${build}\n`, 0o755);
    sandbox.sh("mkdir ~/'temporary files'; echo uncommitted > README");
    Object.assign(sandbox.env, {
      PATH: `${sandbox.home}/bin:${sandbox.env.PATH}`,
      TMPDIR: sandbox.path("~/temporary files"),
    });
    return sandbox;
  }

  async function start(sandbox: Sandbox) {
    const terminal = new TerminalSession(sandbox, { argv: [executable, ...flags, example("build-release")] });
    await terminal.waitFor("Version?");
    terminal.type("v1.2.0\r");
    return terminal;
  }

  function expectTidied(sandbox: Sandbox, tags: string) {
    expect(readdirSync(sandbox.path("~/temporary files"))).toEqual([]);
    expect(sandbox.sh("git worktree list").trim().split("\n")).toHaveLength(1);
    expect(sandbox.sh("git tag")).toBe(tags);
  }

  test.each([
    ["y\r", 0, "v1.2.0\n"],
    ["n\r", 0, ""],
    ["\x03", 130, ""],
  ])("builds what is committed, and then takes %j", async (keys, status, tags) => {
    using sandbox = project(BUILD);
    await using terminal = await start(sandbox);
    await terminal.waitFor("Tag v1.2.0?");
    terminal.type(keys);
    expect(await terminal.process.exited).toBe(status);
    expect(sandbox.sh("tar -xzOf v1.2.0.tar.gz dist/README")).toBe("hello\n");
    expectTidied(sandbox, tags);
  });

  test("removes the work tree when the build fails", async () => {
    using sandbox = project(`${BUILD}; exit 2`);
    await using terminal = await start(sandbox);
    await terminal.waitFor("The build failed");
    expect(await terminal.process.exited).toBe(1);
    expectTidied(sandbox, "");
  });

  test.each(["Ctrl-C", "SIGTERM", "SIGHUP"] as const)("removes the work tree at %s in the build", async (ending) => {
    using sandbox = project(`${BUILD}; echo building; exec cat`);
    await using terminal = await start(sandbox);
    await terminal.waitFor("building");
    if (ending === "Ctrl-C") terminal.type("\x03");
    else terminal.process.kill(ending);
    await terminal.process.exited;
    expect(terminal.process.signalCode).toBe(ending === "Ctrl-C" ? "SIGINT" : ending);
    expect(existsSync(sandbox.path("v1.2.0.tar.gz"))).toBe(false);
    expectTidied(sandbox, "");
  });

  test("removes the work tree at Ctrl-C while git is adding it", async () => {
    using sandbox = project(BUILD);
    sandbox.write(".git/hooks/post-checkout", "#!/bin/sh\necho adding; exec cat /dev/tty\n", 0o755);
    await using terminal = await start(sandbox);
    await terminal.waitFor("adding");
    terminal.type("\x03");
    await terminal.process.exited;
    expectTidied(sandbox, "");
  });

  test("with no terminal it needs the version, and a new one", () => {
    using sandbox = project(BUILD);
    const statusOf = (...args: string[]) =>
      Bun.spawnSync([executable, ...flags, example("build-release"), ...args], {
        cwd: sandbox.directory,
        env: sandbox.env,
        detached: true,
      }).exitCode;
    expect([statusOf(), statusOf("one"), statusOf("v2.0.0"), statusOf("v2.0.0")]).toEqual([1, 1, 0, 1]);
    expectTidied(sandbox, "v2.0.0\n");
  });
});
