import { afterAll, beforeAll, describe, expect, test } from "bun:test";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { version } from "../../package.json";
import { nativePlatform } from "../../scripts/lib/release/platforms.ts";
import { projectRoot, Sandbox } from "../support/sandbox.ts";
import { lacks } from "../support/tools.ts";

const platform = await nativePlatform();
const packageName = `gitsh-${version}-${platform}`;
const archive = `${packageName}.tar.gz`;
const workshop = new Sandbox({ repository: false });

/** Serves the release, and under other directories copies of it with one fault each. */
const server = Bun.serve({
  hostname: "127.0.0.1",
  port: 0,
  async fetch(request) {
    const [, fault, name] = new URL(request.url).pathname.split("/");
    const bytes = await Bun.file(workshop.path(`out/${name}`)).bytes();
    if (fault === "foreign" && name === "SHA256SUMS") return new Response(`${"0".repeat(64)}  gitsh-1-vms.tar.gz\n`);
    if (name !== archive) return new Response(bytes);
    if (fault === "missing") return new Response("", { status: 404 });
    if (fault === "altered") bytes[1000] ^= 1;
    return new Response(fault === "cut" ? bytes.subarray(0, bytes.length / 2) : bytes);
  },
});
const address = (fault: string) => `${server.url.origin}/${fault}`;

function release(args: string[], env: Record<string, string>, directory = "out") {
  const settings = { GITSH_RELEASE_DIR: workshop.path(directory), ...env };
  return workshop.run([join(projectRoot, "scripts/release"), ...args], { env: settings });
}

beforeAll(() => {
  const { status, stderr } = release(["native"], { GITSH_RELEASE_URL: address("sound") });
  if (status !== 0) throw new Error(stderr);
  mkdirSync(workshop.path("tools"));
  const tools = "sh git curl tar gzip sha256sum shasum uname ldd sysctl mktemp mkdir mv rm cat".split(" ");
  for (const tool of tools.filter((name) => Bun.which(name)))
    symlinkSync(Bun.which(tool), workshop.path(`tools/${tool}`));
});

afterAll(() => {
  server.stop(true);
  workshop[Symbol.dispose]();
});

function brew(formula: string, ...args: string[]) {
  return ["ruby", "-w", join(import.meta.dir, "homebrew.rb"), workshop.path(formula), ...args];
}

describe("scripts/release", () => {
  test("the archive holds the tested executable, and both are within their sizes", async () => {
    workshop.sh(`tar -xzf out/${archive}; cmp ${packageName}/bin/gitsh '${projectRoot}/dist/gitsh'`);
    expect(Bun.file(workshop.path(`${packageName}/bin/gitsh`)).size).toBeLessThanOrEqual(62e6);
    expect(Bun.file(workshop.path(`out/${archive}`)).size).toBeLessThanOrEqual(30e6);
  });

  test.skipIf(platform.endsWith("musl") || lacks("ruby"))(
    "the formula installs the archive and passes its own test",
    () => {
      using sandbox = new Sandbox({ repository: false });
      sandbox.sh(`tar -xzf '${workshop.path(`out/${archive}`)}'`);
      const machine = [process.platform === "darwin" ? "macos" : "linux", process.arch === "x64" ? "intel" : "arm"];
      const sum = Bun.SHA256.hash(readFileSync(workshop.path(`out/${archive}`)), "hex");
      expect(
        sandbox.run(brew("out/Formula/gitsh.rb", ...machine, sandbox.path("~/keg")), { cwd: packageName }),
      ).toEqual({
        status: 0,
        stdout: `${address("sound")}/${archive} ${sum}\nasserted\nasserted\n`,
        stderr: "",
      });
      expect(sandbox.read("~/keg/share/man/man5/gitsh_completions.5")).toContain("GITSH_COMPLETIONS");
    },
  );

  test.skipIf(lacks("ruby"))(
    "archives from other machines are summed, and addressed by the repository that runs the release",
    () => {
      const brewed = { "macos arm": "darwin-arm64", "macos intel": "darwin-x64", "linux arm": "linux-arm64" };
      for (const name of Object.values(brewed)) workshop.write(`gathered/gitsh-${version}-${name}.tar.gz`, name);
      const env = { GITHUB_SERVER_URL: "https://example.com", GITHUB_REPOSITORY: "ann/gitsh" };
      expect(release(["none"], env, "gathered").status).toBe(0);
      for (const [machine, name] of Object.entries(brewed)) {
        const [file, sum] = [`gitsh-${version}-${name}.tar.gz`, Bun.SHA256.hash(name, "hex")];
        expect(workshop.read("gathered/SHA256SUMS")).toContain(`${sum}  ${file}\n`);
        expect(workshop.run(brew("gathered/Formula/gitsh.rb", ...machine.split(" "))).stdout).toBe(
          `https://example.com/ann/gitsh/releases/download/v${version}/${file} ${sum}\n`,
        );
      }
    },
  );

  test("an unknown platform or an odd address is refused", () => {
    expect(release(["vms"], {})).toMatchObject({ status: 1, stderr: expect.stringContaining("no platform vms") });
    expect(release(["none"], { GITSH_RELEASE_URL: "https://a/'b" }).stderr).toContain("not a plain http");
  });
});

describe.skipIf(lacks("curl"))("scripts/install, with neither Node nor Bun on PATH", () => {
  // Not run synchronously, since this process is also the server.
  async function install(sandbox: Sandbox, script: string, args: string[]) {
    const env = { ...sandbox.env, PATH: workshop.path("tools") };
    const child = Bun.spawn(["sh", script, ...args], { cwd: sandbox.directory, env, stderr: "pipe" });
    return { stdout: await child.stdout.text(), stderr: await child.stderr.text(), status: await child.exited };
  }
  const installer = join(projectRoot, "scripts/install");

  test("the published copy knows its address, and what it installs runs a #! script", async () => {
    using sandbox = new Sandbox();
    sandbox.write("~/.local/bin/gitsh", "older");
    const bin = sandbox.path("~/.local/bin");
    expect(await install(sandbox, workshop.path("out/install.sh"), [])).toEqual({
      status: 0,
      stdout: `Installed gitsh ${version} as ${bin}/gitsh\nAdd ${bin} to your PATH.\n`,
      stderr: "",
    });
    expect(readdirSync(bin)).toEqual(["gitsh"]);
    expect(sandbox.read("~/.local/share/man/man1/gitsh.1")).toContain(".Dt GITSH 1");
    expect(sandbox.read("~/.local/share/man/man5/gitsh_completions.5")).toContain(".Dt GITSH_COMPLETIONS 5");
    const script = sandbox.write("script", "#!/usr/bin/env gitsh\nlog --format=%s | !cat\n", 0o755);
    expect(sandbox.run([script], { env: { PATH: `${bin}:${workshop.path("tools")}` } }).stdout).toBe("First\n");
  });

  test.each([
    ["altered", "does not match its checksum"],
    ["cut", "does not match its checksum"],
    ["missing", "could not download"],
    ["foreign", `lists no archive for ${platform}`],
  ])("a release that is %s leaves the older gitsh alone", async (fault, cause) => {
    using sandbox = new Sandbox({ repository: false });
    sandbox.write("my tools/bin/gitsh", "older");
    const { status, stderr } = await install(sandbox, installer, ["--prefix", "my tools", "--from", address(fault)]);
    expect([status, stderr]).toEqual([1, expect.stringContaining(cause)]);
    expect(readdirSync(sandbox.path("my tools"), { recursive: true }).sort()).toEqual(["bin", "bin/gitsh"]);
    expect(sandbox.read("my tools/bin/gitsh")).toBe("older");
  });

  test("it asks for an address if it has none, and does nothing if it was cut short", async () => {
    using sandbox = new Sandbox({ repository: false });
    expect((await install(sandbox, installer, [])).stderr).toContain("--from or GITSH_RELEASE_URL");
    const whole = workshop.read("out/install.sh");
    await install(sandbox, sandbox.write("cut", whole.slice(0, whole.lastIndexOf(' "$@"'))), []);
    expect(existsSync(sandbox.path("~/.local"))).toBe(false);
  });
});
