// Writing kept files somewhere else than where they were.

import { mkdirSync, mkdtempSync } from "node:fs";
import { Failure } from "../../process/failure.ts";
import { pathFrom } from "../../process/lookup.ts";
import { describeError } from "../../process/system-error.ts";
import { type Change, ofKind, sidesOf } from "../change.ts";
import { type Repo, recordsOf, run, terminated } from "../repo.ts";
import type { Copies } from "../state/content.ts";
import { lstatOf, place, remove } from "../state/disk.ts";
import { type Files, stageFiles } from "../state/files.ts";
import { missingObjects } from "../state/objects.ts";
import type { Step } from "../store/format.ts";
import { counted, someOf } from "../summary.ts";
import { blobOf, type FileValue } from "../values.ts";
import type { Acting } from "./acting.ts";

/** Those whose content neither git nor the store has. */
export async function namesWithoutContent(repo: Repo, files: Files, copies: Copies): Promise<string[]> {
  const pruned = await missingObjects(
    repo,
    [...files.values()].flatMap((value) => (value?.type === "blob" ? value.hash : [])),
  );
  return [...files].flatMap(([name, value]) =>
    (value?.type === "copy" ? !copies.pathOf(value) : value?.type === "blob" && pruned.has(value.hash)) ? name : [],
  );
}

export async function writeFiles(repo: Repo, files: Files, copies: Copies, directory: string): Promise<void> {
  const scratch = mkdtempSync(`${directory}/.gitsh-`);
  try {
    const staged = await stageFiles(repo, files, { copies, indexFile: `${repo.gitDir}/index`, scratch });
    for (const [name, path] of staged) place(path, directory, name);
  } finally {
    remove(scratch);
  }
}

/** What the index had, and neither the file nor the commit. */
async function onlyStaged(repo: Repo, changes: readonly Change[], copies: Copies): Promise<[string, FileValue][]> {
  const files = sidesOf(ofKind(changes, "file"), "before");
  const blobs = ofKind(changes, "index").flatMap(({ name, before }) => {
    const blob = blobOf(before);
    return blob && blob.hash !== copies.blobHash(files.get(name) ?? null) ? [{ name, blob }] : [];
  });
  const commit = ofKind(changes, "head")[0]?.before.commit ?? "HEAD";
  const input = terminated(
    blobs.map(({ name }) => `${commit}:${name.replaceAll("\n", " ")}`),
    "\n",
  );
  const committed = recordsOf(input && (await run(repo, ["cat-file", "--batch-check=%(objectname)"], { input })), "\n");
  return blobs.filter(({ blob }, at) => blob.hash !== committed[at]).map(({ name, blob }) => [`${name}.staged`, blob]);
}

/** Writes the files that these changes of a step overwrote or removed under a new directory. Gives the lines to print. */
export async function writeInto(
  { store, cwd, isDryRun }: Acting,
  step: Step,
  changes: readonly Change[],
  directory: string,
): Promise<string[]> {
  const { repo } = store;
  const copies = store.copiesIn(step.number);
  const kept = [...ofKind(changes, "file"), ...ofKind(changes, "text")].flatMap(({ name, before }) =>
    before ? [[name, before] as const] : [],
  );
  const files = new Map<string, FileValue>();
  for (const [wanted, value] of [...kept, ...(await onlyStaged(repo, changes, copies))]) {
    let name = wanted;
    for (let count = 1; files.has(name); count++) name = `${wanted}.~${count}~`;
    files.set(name, value);
  }
  const missing = await namesWithoutContent(repo, files, copies);
  const gone = missing.length > 0 ? [`git has pruned, or the store has lost, ${someOf(missing)}`] : [];
  for (const name of missing) files.delete(name);
  if (files.size === 0)
    throw new Failure(gone[0] ?? `no file is kept that ${step.number} (${step.line}) overwrote or removed`);
  const heading = `${isDryRun ? "Would write" : "Wrote"} ${counted(files.size, "file")} from before ${step.number} to ${directory}`;
  const path = pathFrom(cwd, directory);
  try {
    if (!isDryRun) mkdirSync(path);
  } catch (error) {
    throw new Failure(
      `cannot make a new directory ${directory}: ${lstatOf(path) ? "it exists" : describeError(error)}`,
    );
  }
  if (!isDryRun) await writeFiles(repo, files, copies, path);
  return [heading, someOf([...files.keys()]), ...gone];
}
