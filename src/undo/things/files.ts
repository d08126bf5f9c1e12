// Files as git would check them out, or as they were kept.

import { mkdirSync, mkdtempSync, symlinkSync } from "node:fs";
import { encodeUtf8 } from "../../process/decode.ts";
import { Failure } from "../../process/failure.ts";
import { copyOf, isBlob, type Value } from "../change.ts";
import { recordsOf, type Site, terminated } from "../site.ts";
import { copy, copyValue, Look, linkOrCopy, lstatOf, remove } from "./disk.ts";
import { fileOf, indexInfo, runOnScratchIndex } from "./index.ts";
import type { IndexFile } from "./index-file.ts";

export type Files = ReadonlyMap<string, Value>;

async function addBlobs(site: Site, indexFile: string, blobs: readonly [string, Value][]): Promise<void> {
  const entries = new Map(blobs.map(([name, value]) => [name, `${value?.slice("blob ".length)} 0`]));
  await runOnScratchIndex(site, indexFile, ["update-index", "-z", "--index-info"], { input: indexInfo(site, entries) });
}

/** The names whose files in the work tree have these values. Git judges a blob, through its filters. */
export async function filesMatching(site: Site, files: Files, index: IndexFile, scratch: string): Promise<Set<string>> {
  const look = new Look(site.workTree ?? site.gitDir);
  const indexTime = lstatOf(`${site.gitDir}/index`)?.mtimeMs ?? 0;
  const matching = new Set<string>();
  const doubtful: [string, Value][] = [];
  for (const [name, value] of files) {
    const stats = look.stat(name);
    if (!isBlob(value)) {
      if (look.value(name) === value) matching.add(name);
    } else if (stats?.isFile() || stats?.isSymbolicLink()) {
      const isKnown = stats.ctimeMs < indexTime && index.knows(name, stats) && fileOf(index.value(name)) === value;
      if (isKnown) matching.add(name);
      else doubtful.push([name, value]);
    }
  }
  if (doubtful.length === 0) return matching;
  const own = mkdtempSync(`${scratch}/`);
  await addBlobs(site, `${own}/index`, doubtful);
  // Unchanged files are tagged H alone, and changed ones C too. A name that git refuses has no tag.
  const tagged = new Set(recordsOf(await runOnScratchIndex(site, `${own}/index`, ["ls-files", "-tcmz"]), "\0"));
  remove(own);
  for (const [name] of doubtful) if (tagged.has(`H ${name}`) && !tagged.has(`C ${name}`)) matching.add(name);
  return matching;
}

/** Makes each file under `scratch`, and gives its path there. `indexFile` supplies the attributes. */
export async function stageFiles(
  site: Site,
  files: Files,
  { copies, indexFile, scratch }: { copies: string; indexFile: string; scratch: string },
): Promise<Map<string, string>> {
  const own = mkdtempSync(`${scratch}/`);
  const staged = new Map<string, string>();
  for (const [name, value] of files) {
    if (value === null) continue;
    const path = isBlob(value) ? `${own}/tree/${name}` : `${own}/${staged.size}`;
    staged.set(name, path);
    if (value.startsWith("link ")) symlinkSync(encodeUtf8(value.slice("link ".length)), path);
    if (!copyOf(value)) continue;
    const [source, mode] = [`${copies}/${copyOf(value)}`, Number.parseInt(value.split(" ")[1] ?? "", 8)];
    if (!lstatOf(source)?.isFile() || copyValue(source, mode) !== value)
      throw new Failure(`the copy that was kept of ${name} is missing or damaged`);
    copy(source, path, mode);
  }
  const blobs = [...files].filter(([, value]) => isBlob(value));
  if (blobs.length === 0) return staged;
  if (lstatOf(indexFile)) linkOrCopy(indexFile, `${own}/index`);
  await addBlobs(site, `${own}/index`, blobs);
  mkdirSync(`${own}/tree`);
  // Git would fall back on an attributes file in the work tree, though it is about to go.
  const losesAttributes = [...files].some(([name, value]) => value === null && /(^|\/)\.gitattributes$/.test(name));
  await runOnScratchIndex(site, `${own}/index`, ["checkout-index", `--prefix=${own}/tree/`, "-z", "--stdin"], {
    input: terminated(
      blobs.map(([name]) => name),
      "\0",
    ),
    ...(losesAttributes && { cwd: `${own}/tree`, env: { GIT_WORK_TREE: `${own}/tree` } }),
  });
  return staged;
}
