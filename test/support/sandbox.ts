import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";

export const projectRoot = join(import.meta.dir, "../..");
export const executable = process.env.GITSH_EXECUTABLE ?? join(projectRoot, "dist/gitsh");

/** A throw-away HOME that holds `project`, a repository on `main` with one commit. Declare it with `using`. */
export class Sandbox {
  home: string;
  directory: string;
  env: Record<string, string>;

  constructor({ repository = true, env = {} as Record<string, string>, parent = tmpdir() } = {}) {
    this.home = realpathSync(mkdtempSync(join(parent, "gitsh-")));
    this.directory = join(this.home, "project");
    this.env = {
      PATH: process.env.PATH ?? "",
      HOME: this.home,
      LANG: "C.UTF-8",
      TERM: "xterm-256color",
      INPUTRC: join(this.home, ".inputrc"),
      GIT_CONFIG_NOSYSTEM: "1",
      GIT_DEFAULT_REF_FORMAT: "files",
      GIT_CEILING_DIRECTORIES: dirname(this.home),
      ...env,
    };
    mkdirSync(this.directory);
    // A timed look would land at another point in each run, so tests that want them turn them on.
    const settings = "[init]\ndefaultBranch = main\n[gitsh]\nundoInterval = 0\n";
    this.write("~/.gitconfig", `[user]\nname = Ann\nemail = ann@example.com\n${settings}`);
    if (repository) {
      this.write("README", "hello\n");
      this.sh("git init -q --template= && git add README && git commit -qm First");
    }
  }

  /** Relative to the project, or to HOME behind `~/`. */
  path(name: string) {
    return name.startsWith("~/") ? join(this.home, name.slice(2)) : resolve(this.directory, name);
  }

  write(name: string, content: string | Uint8Array, mode = 0o644) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content, { mode });
    return this.path(name);
  }

  read(name: string) {
    return readFileSync(this.path(name), "utf8");
  }

  run(argv: string[], { input = "" as string | Uint8Array, env = {} as Record<string, string>, cwd = "." } = {}) {
    const result = Bun.spawnSync(argv, {
      cwd: this.path(cwd),
      env: { ...this.env, ...env },
      stdin: Buffer.from(input),
    });
    return { status: result.exitCode, stdout: result.stdout.toString(), stderr: result.stderr.toString() };
  }

  gitsh(args: string[], options: Parameters<Sandbox["run"]>[1] = {}) {
    return this.run([executable, ...args], options);
  }

  /** Set-up commands, which must succeed. */
  sh(script: string) {
    const { status, stdout, stderr } = this.run(["sh", "-ec", script]);
    if (status !== 0) throw new Error(`${script}\n${stdout}${stderr}`);
    return stdout;
  }

  [Symbol.dispose]() {
    rmSync(this.home, { recursive: true, force: true, maxRetries: 3 });
  }
}
