import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { root } from "../generate.ts";

export const gitsh: string = process.env.GITSH_EXECUTABLE ?? join(root, "dist/gitsh");

/** The large repository takes a while to make: name a directory in GITSH_BENCH_DIR to keep it between runs. */
export const home: string = process.env.GITSH_BENCH_DIR ?? mkdtempSync(join(tmpdir(), "gitsh-bench-"));
if (!process.env.GITSH_BENCH_DIR) process.on("exit", () => rmSync(home, { recursive: true, force: true }));

export const env: Readonly<Record<string, string>> = {
  PATH: process.env.PATH ?? "",
  HOME: home,
  LANG: "C.UTF-8",
  TERM: "xterm-256color",
};

export function write(name: string, content: string): string {
  const path = join(home, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

export function run(argv: string[], cwd: string, input: string = ""): void {
  const { exitCode, stderr } = Bun.spawnSync(argv, { cwd, env, stdin: Buffer.from(input), stdout: "ignore" });
  if (exitCode !== 0) throw new Error(`${argv.join(" ")}: ${stderr}`);
}

/** On `main`, with one file modified and one untracked, and its branches packed as `git gc` leaves them. */
function repository(name: string, files: number, branches: number): string {
  const path = join(home, name);
  if (existsSync(path)) return path;
  mkdirSync(path, { recursive: true });
  const numbered = (count: number, line: (index: number) => string): string =>
    Array.from({ length: count }, (_, index) => line(index)).join("");
  const stream =
    "blob\nmark :1\ndata 2\nx\n\ncommit refs/heads/main\nmark :2\ncommitter A <a@example.com> 0 +0000\ndata 5\nFirst\n" +
    numbered(files, (index) => `M 644 :1 dir${Math.floor(index / 100)}/file${index}\n`) +
    numbered(branches, (index) => `\nreset refs/heads/topic-${String(index).padStart(5, "0")}-work\nfrom :2\n`);
  run(["git", "init", "-q", "-b", "main"], path);
  run(["git", "fast-import", "--quiet"], path, stream);
  // The pause lets the index be newer than the files, or git would have to read them all each time.
  run(
    ["sh", "-ec", "git pack-refs --all; git reset -q --hard; echo y >> dir0/file0; echo z > new; sleep 2; git status"],
    path,
  );
  return path;
}

export const small = (): string => repository("small", 100, 5);
export const medium = (): string => repository("medium", 5000, 5);
export const large = (): string => repository("large", 100_000, 20_000);

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? Number.NaN;
}

export function timed(action: () => void): number {
  const start = performance.now();
  action();
  return performance.now() - start;
}

export function printRow(...cells: string[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function printHeading(...cells: string[]): void {
  console.log();
  printRow(...cells);
  printRow(...cells.map(() => "---"));
}
