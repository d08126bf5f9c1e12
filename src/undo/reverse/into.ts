import { mkdirSync, mkdtempSync } from "node:fs";
import { Failure } from "../../process/failure.ts";
import { describeError } from "../../process/system-error.ts";
import { ofKind, type Value } from "../change.ts";
import type { Step } from "../store/format.ts";
import type { Store } from "../store/store.ts";
import { counted, someOf } from "../summary.ts";
import { lstatOf, place, remove } from "../things/disk.ts";
import { stageFiles } from "../things/files.ts";
import { missingObjects, objectsOf } from "../things/objects.ts";

/** Writes the files that a step overwrote or removed under a new directory. Gives the lines to print. */
export async function writeInto(
  store: Store,
  step: Step,
  { path, label }: { path: string; label: string },
  isDryRun: boolean,
): Promise<string[]> {
  const { site } = store;
  const all = store.changesOf(step);
  const changes = [...ofKind(all, "file"), ...ofKind(all, "spare")].filter(({ before }) => before !== null);
  const missing = await missingObjects(
    site,
    changes.flatMap((change) => objectsOf(change, "before")),
  );
  const [files, pruned]: [Map<string, Value>, string[]] = [new Map(), []];
  for (const change of changes) {
    let { name } = change;
    for (let count = 1; files.has(name); count++) name = `${change.name}.~${count}~`;
    if (objectsOf(change, "before").some((hash) => missing.has(hash))) pruned.push(name);
    else files.set(name, change.before);
  }
  const gone = pruned.length > 0 ? [`git has pruned ${someOf(pruned)}`] : [];
  if (files.size === 0)
    throw new Failure(gone[0] ?? `no file is kept that ${step.number} (${step.line}) overwrote or removed`);
  const lines = [
    `${isDryRun ? "Would write" : "Wrote"} ${counted(files.size, "file")} from before ${step.number} to ${label}`,
    someOf([...files.keys()]),
    ...gone,
  ];
  if (isDryRun) return lines;
  try {
    mkdirSync(path);
  } catch (error) {
    throw new Failure(`cannot make a new directory ${label}: ${lstatOf(path) ? "it exists" : describeError(error)}`);
  }
  const scratch = mkdtempSync(`${path}/.gitsh-`);
  try {
    const sources = { copies: store.directory(step.number, false), indexFile: `${site.gitDir}/index`, scratch };
    for (const [name, staged] of await stageFiles(site, files, sources)) place(staged, path, name);
  } finally {
    remove(scratch);
  }
  return lines;
}
