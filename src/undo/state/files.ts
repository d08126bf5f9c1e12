// Files as git would check them out, or as they were kept.

import { mkdirSync, mkdtempSync, symlinkSync } from "node:fs";
import { encodeUtf8 } from "../../process/decode.ts";
import { Failure } from "../../process/failure.ts";
import { isSame } from "../change.ts";
import { type Repo, recordsOf, terminated } from "../repo.ts";
import { type Blob, blobOf, type FileValue } from "../values.ts";
import { type Copies, copyValue } from "./content.ts";
import { copy, linkOrCopy, lstatOf, remove } from "./disk.ts";
import { indexInfo, runOnScratchIndex } from "./index.ts";
import type { IndexFile } from "./index-file.ts";
import type { Tree } from "./tree.ts";

export type Files = ReadonlyMap<string, FileValue | null>;

async function addBlobs(repo: Repo, indexFile: string, blobs: ReadonlyMap<string, Blob>): Promise<void> {
  const entries = new Map(Array.from(blobs, ([name, blob]) => [name, [{ ...blob, stage: 0, intentToAdd: false }]]));
  await runOnScratchIndex(repo, indexFile, ["update-index", "-z", "--index-info"], { input: indexInfo(repo, entries) });
}

/** The names whose files in the work tree have these values. Git judges a blob, through its filters. */
export async function filesMatching(
  repo: Repo,
  files: Files,
  { tree, index, scratch }: { tree: Tree; index: IndexFile; scratch: string },
): Promise<Set<string>> {
  const indexTime = lstatOf(`${repo.gitDir}/index`)?.mtimeMs ?? 0;
  const matching = new Set<string>();
  const doubtful = new Map<string, Blob>();
  for (const [name, value] of files) {
    const stats = tree.stat(name);
    if (value?.type !== "blob") {
      if (isSame(tree.value(name), value)) matching.add(name);
    } else if (stats?.isFile() || stats?.isSymbolicLink()) {
      const isKnown = stats.ctimeMs < indexTime && index.knows(name, stats) && isSame(blobOf(index.entry(name)), value);
      if (isKnown) matching.add(name);
      else doubtful.set(name, value);
    }
  }
  if (doubtful.size === 0) return matching;
  const own = mkdtempSync(`${scratch}/`);
  await addBlobs(repo, `${own}/index`, doubtful);
  // Unchanged files are tagged H alone, and changed ones C too. A name that git refuses has no tag.
  const tagged = new Set(recordsOf(await runOnScratchIndex(repo, `${own}/index`, ["ls-files", "-tcmz"]), "\0"));
  remove(own);
  for (const name of doubtful.keys()) if (tagged.has(`H ${name}`) && !tagged.has(`C ${name}`)) matching.add(name);
  return matching;
}

/** Makes each file under `scratch`, and gives its path there. `indexFile` supplies the attributes. */
export async function stageFiles(
  repo: Repo,
  files: Files,
  { copies, indexFile, scratch }: { copies: Copies; indexFile: string; scratch: string },
): Promise<Map<string, string>> {
  const own = mkdtempSync(`${scratch}/`);
  const staged = new Map<string, string>();
  const blobs = new Map<string, Blob>();
  for (const [name, value] of files) {
    if (value === null) continue;
    const path = value.type === "blob" ? `${own}/tree/${name}` : `${own}/${staged.size}`;
    staged.set(name, path);
    if (value.type === "blob") blobs.set(name, value);
    if (value.type === "link") symlinkSync(encodeUtf8(value.target), path);
    if (value.type !== "copy") continue;
    const source = copies.pathOf(value);
    if (!source || !isSame(copyValue(source, value.mode), value))
      throw new Failure(`the copy that was kept of ${name} is missing or damaged`);
    copy(source, path, value.mode);
  }
  if (blobs.size === 0) return staged;
  if (lstatOf(indexFile)) linkOrCopy(indexFile, `${own}/index`);
  await addBlobs(repo, `${own}/index`, blobs);
  mkdirSync(`${own}/tree`);
  // Git would fall back on an attributes file in the work tree, though it is about to go.
  const losesAttributes = [...files].some(([name, value]) => value === null && /(^|\/)\.gitattributes$/.test(name));
  await runOnScratchIndex(repo, `${own}/index`, ["checkout-index", `--prefix=${own}/tree/`, "-z", "--stdin"], {
    input: terminated(blobs.keys(), "\0"),
    ...(losesAttributes && { cwd: `${own}/tree`, env: { GIT_WORK_TREE: `${own}/tree` } }),
  });
  return staged;
}
