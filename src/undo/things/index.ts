import { mkdirSync, mkdtempSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { encodeUtf8 } from "../../process/decode.ts";
import { statOf } from "../../process/lookup.ts";
import type { Value } from "../change.ts";
import { type RunOptions, run, type Site, terminated } from "../site.ts";
import { makeParents, remove } from "./disk.ts";
import { IndexFile } from "./index-file.ts";

/** Or git would set and clear marks as it saw fit. */
const LITERALLY: readonly string[] = ["sparseCheckout", "ignoreStat"].flatMap((key) => ["-c", `core.${key}=false`]);

export type Entries = ReadonlyMap<string, Value>;

export function runOnIndex(
  site: Site,
  file: string,
  args: readonly string[],
  options: RunOptions = {},
): Promise<string> {
  return run(site, [...LITERALLY, ...args], { ...options, env: { ...options.env, GIT_INDEX_FILE: file } });
}

/** As `runOnIndex`, for an index that is thrown away and must leave no shared part in the git directory. */
export function runOnScratchIndex(
  site: Site,
  file: string,
  args: readonly string[],
  options?: RunOptions,
): Promise<string> {
  return runOnIndex(site, file, ["-c", "core.splitIndex=false", ...args], options);
}

export async function readIndex(site: Site, file: string = `${site.gitDir}/index`): Promise<IndexFile> {
  const bytes = statOf(file)?.isFile() ? readFileSync(file) : Buffer.alloc(0);
  const index = (bytes[7] ?? 0) <= 3 ? new IndexFile(bytes, site.hashBytes) : undefined;
  if (index?.isWhole) return index;
  // Git rewrites every other form as the plain one.
  const scratch = mkdtempSync(`${tmpdir()}/gitsh-`);
  try {
    writeFileSync(`${scratch}/index`, bytes);
    await runOnScratchIndex(site, `${scratch}/index`, ["update-index", "--force-write-index", "--index-version=2"]);
    return new IndexFile(readFileSync(`${scratch}/index`), site.hashBytes);
  } finally {
    remove(scratch);
  }
}

/** The file that checking out an entry would give. Null for a conflict, a submodule or an intent to add. */
export function fileOf(entry: Value): Value {
  const match = /^(1[02]0\d{3} \w+) 0a?s?$/.exec(entry ?? "");
  return match && `blob ${match[1]}`;
}

/** Input for `update-index -z --index-info`, which takes no marks. */
export function indexInfo({ hashBytes }: Site, entries: Entries): string {
  const removals = [...entries.keys()].map((name) => `0 ${"00".repeat(hashBytes)}\t${name}`);
  const additions = [...entries].flatMap(([name, value]) =>
    value && !value.endsWith("i") ? value.split(",").map((stage) => `${stage.replace(/a?s?$/, "")}\t${name}`) : [],
  );
  return terminated([...removals, ...additions], "\0");
}

/** Only `add` makes such entries, and only of files that exist: so it is shown a work tree of empty ones. */
async function intendToAdd(site: Site, file: string, entries: readonly [string, Value][]): Promise<void> {
  const root = `${file}-intended`;
  mkdirSync(root);
  for (const [name, value] of entries) {
    makeParents(root, name);
    const path = encodeUtf8(`${root}/${name}`);
    if (value?.startsWith("120000")) symlinkSync("none", path);
    else writeFileSync(path, "", { flag: "wx", mode: value?.startsWith("100755") ? 0o700 : 0o600 });
  }
  const input = terminated(
    entries.map(([name]) => name),
    "\0",
  );
  const args = ["--literal-pathspecs", "add", "-Nf", "--pathspec-from-file=-", "--pathspec-file-nul"];
  await runOnIndex(site, file, args, { input, cwd: root, env: { GIT_WORK_TREE: root } });
}

export async function setEntries(site: Site, file: string, entries: Entries): Promise<void> {
  await runOnIndex(site, file, ["update-index", "-z", "--index-info"], { input: indexInfo(site, entries) });
  const marked = (mark: RegExp): [string, Value][] => [...entries].filter(([, value]) => mark.test(value ?? ""));
  if (marked(/i$/).length > 0) await intendToAdd(site, file, marked(/i$/));
  for (const [mark, option] of [
    [/ 0as?i?$/, "--assume-unchanged"],
    [/ 0a?si?$/, "--skip-worktree"],
  ] as const) {
    const input = terminated(
      marked(mark).map(([name]) => name),
      "\0",
    );
    if (input) await runOnIndex(site, file, ["update-index", option, "-z", "--stdin"], { input });
  }
}
