import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { encodeUtf8 } from "../../process/decode.ts";
import { statOf } from "../../process/lookup.ts";
import { type Repo, type RunOptions, recordsOf, run, terminated, zeroHash } from "../repo.ts";
import { type IndexEntry, type IndexStage, MODE } from "../values.ts";
import { lstatOf, makeParents, remove } from "./disk.ts";
import { IndexFile } from "./index-file.ts";

/** Or git would set and clear marks as it saw fit. */
const LITERALLY: readonly string[] = ["sparseCheckout", "ignoreStat"].flatMap((key) => ["-c", `core.${key}=false`]);

const NO_INDEX = "none";
const TRAILER_BYTES = 8;

/** One command's index after is the next one's before. */
let lastRead: IndexFile | undefined;

export function runOnIndex(repo: Repo, file: string, args: readonly string[], options?: RunOptions): Promise<string> {
  return run(repo, [...LITERALLY, ...args], { ...options, env: { ...options?.env, GIT_INDEX_FILE: file } });
}

/** As `runOnIndex`, for an index that is thrown away and must leave no shared part in the git directory. */
export const runOnScratchIndex: typeof runOnIndex = (repo, file, args, options) =>
  runOnIndex(repo, file, ["-c", "core.splitIndex=false", ...args], options);

/** Git only ever replaces the file, and ends it with a checksum unless told not to. A hard link has the same id. */
function idOf(fd: number): string {
  const [{ ino, size, mtimeMs }, trailer] = [fs.fstatSync(fd), Buffer.alloc(TRAILER_BYTES)];
  fs.readSync(fd, trailer, 0, TRAILER_BYTES, Math.max(0, size - TRAILER_BYTES));
  return Bun.hash(`${ino} ${size} ${mtimeMs} ${trailer.toString("hex")}`).toString(16);
}

function withOpen<T>(file: string, read: (fd: number) => T): T | undefined {
  if (!statOf(file)?.isFile()) return undefined;
  const fd = fs.openSync(file, "r");
  try {
    return read(fd);
  } finally {
    fs.closeSync(fd);
  }
}

export function indexId({ gitDir }: Repo): string {
  return withOpen(`${gitDir}/index`, idOf) ?? NO_INDEX;
}

/** Git rewrites a split, sparse or compressed index as a plain one. */
async function withScratchCopy<T>(bytes: Buffer, use: (file: string) => Promise<T>): Promise<T> {
  const scratch = fs.mkdtempSync(`${tmpdir()}/gitsh-`);
  try {
    if (bytes.length > 0) fs.writeFileSync(`${scratch}/index`, bytes);
    return await use(`${scratch}/index`);
  } finally {
    remove(scratch);
  }
}

/** `savedAs` is the id of an index that `saveIndex` wrote to the file. */
export async function readIndex(
  repo: Repo,
  file: string = `${repo.gitDir}/index`,
  savedAs?: string,
): Promise<IndexFile> {
  const read = withOpen(file, (fd) => {
    const id = savedAs ?? idOf(fd);
    return id === lastRead?.id ? lastRead : { id, bytes: fs.readFileSync(fd) };
  });
  if (read instanceof IndexFile) return read;
  const { id, bytes } = read ?? { id: NO_INDEX, bytes: Buffer.alloc(0) };
  const direct = (bytes[7] ?? 0) <= 3 ? new IndexFile(id, bytes, repo.hashBytes) : undefined;
  lastRead = direct?.isWhole
    ? direct
    : await withScratchCopy(bytes, async (copy) => {
        await runOnScratchIndex(repo, copy, ["update-index", "--force-write-index", "--index-version=2"]);
        return new IndexFile(id, fs.readFileSync(copy), repo.hashBytes);
      });
  return lastRead;
}

/** By a hard link, which costs nothing, unless git has replaced the index since it was read. */
export function saveIndex({ gitDir }: Repo, index: IndexFile, path: string): void {
  if (index.id === NO_INDEX || lstatOf(path)) return;
  remove(`${path}.new`);
  try {
    fs.linkSync(`${gitDir}/index`, `${path}.new`);
  } catch {
    // Some file systems have no hard links.
  }
  if (withOpen(`${path}.new`, idOf) !== index.id) {
    remove(`${path}.new`);
    fs.writeFileSync(`${path}.new`, index.bytes, { flag: "wx", mode: 0o600 });
  }
  fs.renameSync(`${path}.new`, path);
}

/** The names whose entries differ from the commit's. With no commit, that is all of them. */
export function stagedNames(repo: Repo, index: IndexFile, commit: string | null): Promise<string[]> {
  const args = commit ? ["diff-index", "--cached", "--name-only", "-z", commit, "--"] : ["ls-files", "-z"];
  return withScratchCopy(index.bytes, async (file) => recordsOf(await runOnScratchIndex(repo, file, args), "\0"));
}

type Unmarked = Pick<IndexStage, "mode" | "hash" | "stage" | "intentToAdd">;

/** Input for `update-index -z --index-info`, which takes no marks. */
export function indexInfo(repo: Repo, entries: ReadonlyMap<string, readonly Unmarked[] | null>): string {
  const removals = Array.from(entries.keys(), (name) => `0 ${zeroHash(repo)}\t${name}`);
  const additions = [...entries].flatMap(([name, stages]) =>
    (stages ?? [])
      .filter(({ intentToAdd }) => !intentToAdd)
      .map(({ mode, hash, stage }) => `${mode.toString(8)} ${hash} ${stage}\t${name}`),
  );
  return terminated([...removals, ...additions], "\0");
}

/** Only `add` makes such entries, and only of files that exist: so it is shown a work tree of empty ones. */
async function intendToAdd(repo: Repo, file: string, modes: ReadonlyMap<string, number>): Promise<void> {
  const root = `${file}-intended`;
  fs.mkdirSync(root);
  for (const [name, mode] of modes) {
    makeParents(root, name);
    const path = encodeUtf8(`${root}/${name}`);
    if (mode === MODE.link) fs.symlinkSync("none", path);
    else fs.writeFileSync(path, "", { flag: "wx", mode: mode & 0o700 });
  }
  const args = ["--literal-pathspecs", "add", "-Nf", "--pathspec-from-file=-", "--pathspec-file-nul"];
  await runOnIndex(repo, file, args, {
    input: terminated(modes.keys(), "\0"),
    cwd: root,
    env: { GIT_WORK_TREE: root },
  });
}

export async function setEntries(
  repo: Repo,
  file: string,
  entries: ReadonlyMap<string, IndexEntry | null>,
): Promise<void> {
  await runOnIndex(repo, file, ["update-index", "-z", "--index-info"], { input: indexInfo(repo, entries) });
  const marked = (mark: "intentToAdd" | "assumeUnchanged" | "skipWorktree"): Map<string, number> =>
    new Map([...entries].flatMap(([name, entry]) => (entry?.[0]?.[mark] ? [[name, entry[0].mode] as const] : [])));
  if (marked("intentToAdd").size > 0) await intendToAdd(repo, file, marked("intentToAdd"));
  const options = { "--assume-unchanged": marked("assumeUnchanged"), "--skip-worktree": marked("skipWorktree") };
  for (const [option, names] of Object.entries(options)) {
    const input = terminated(names.keys(), "\0");
    if (input) await runOnIndex(repo, file, ["update-index", option, "-z", "--stdin"], { input });
  }
}
