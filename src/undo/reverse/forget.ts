// `:undo --forget`: deleting what is kept, all of it or that of some files.

import { Failure } from "../../process/failure.ts";
import { type Change, namesOf, ofKind } from "../change.ts";
import { LOOK, readLook, recordedSince, sweepLook, writeLook } from "../look/stored.ts";
import { openNames } from "../record/open.ts";
import { isUnder, type SeenFile } from "../snapshot/snapshot.ts";
import { lstatOf, namesIn, remove } from "../state/disk.ts";
import { missingObjects, unpinAll } from "../state/objects.ts";
import { type Log, VERSION } from "../store/format.ts";
import { dropChanges } from "../store/limits.ts";
import { isRootOrPath } from "../store/snapshot-format.ts";
import { PATIENCE_MS, type Store } from "../store/store.ts";
import { counted, someOf } from "../summary.ts";
import { blobOf, type FileValue } from "../values.ts";
import type { Acting } from "./acting.ts";
import { nameOfPath, namesMatching } from "./choose.ts";

/** A look that is under way would write again what it has copied. */
export async function stopLooks(store: Store): Promise<Disposable> {
  const lock = await store.lock("locks", LOOK, PATIENCE_MS.command);
  if (!lock) throw new Failure("another gitsh is at work here, so nothing was forgotten");
  return lock;
}

function soundLog(store: Store): Log | undefined {
  try {
    return store.readLog();
  } catch {
    return undefined;
  }
}

/** This works on a damaged store too. `requireAlone` fails if another shell has a git command open. */
export async function forgetAll(store: Store, isDryRun: boolean, requireAlone: () => Promise<void>): Promise<string[]> {
  const log = soundLog(store);
  const lines = [`${isDryRun ? "Would forget" : "Forgot"} ${log ? counted(log.steps.length, "step") : "all steps"}`];
  if (isDryRun || !store.exists) return lines;
  if (!log || lstatOf(`${store.path}/locks`)?.isDirectory() === false) remove(store.path);
  if (store.exists) {
    using _looks = await stopLooks(store);
    using locked = await store.lockLog(PATIENCE_MS.look);
    await requireAlone();
    for (const name of namesIn(store.path)) if (name !== "locks") remove(`${store.path}/${name}`);
    // Only the count stays, so that no number comes to mean another step.
    store.writeLog({ version: VERSION, next: locked.log.next, steps: [] });
  }
  await unpinAll(store.repo);
  return lines;
}

function valuesIn(change: Change): (FileValue | null)[] {
  if (change.kind === "index") return [blobOf(change.before), blobOf(change.after)];
  return change.kind === "file" || change.kind === "text" ? [change.before, change.after] : [];
}

/** Under the log's lock, and with looks stopped. */
export async function forgetFiles(acting: Acting, paths: readonly string[]): Promise<string[]> {
  const { store, log, isDryRun } = acting;
  if (openNames(store).length > 0) throw new Failure("a command is still running here, so nothing was forgotten");
  const stored = await readLook(store);
  const seen = [...(stored?.snapshot.files ?? [])].map(
    ([name, { value = null }]): Change => ({ kind: "text", name, before: value, after: null }),
  );
  const all = ofKind(
    [...log.steps.flatMap((step) => store.changesOf(step)), ...seen, ...(stored?.texts ?? [])],
    "file",
    "text",
    "index",
  );
  const names = new Set(
    paths.flatMap((path) => [nameOfPath(acting, path) || ".", ...namesMatching(acting, namesOf(all), path)]),
  );
  const outside = paths.find((path) => !isRootOrPath(nameOfPath(acting, path) || "."));
  if (outside) throw new Failure(`${outside} is outside the work tree`);
  const isForgotten = (change: Change): boolean => valuesIn(change).length > 0 && isUnder(names, change.name);
  const found = all.filter(isForgotten);
  const copies = store.copiesIn(LOOK, ...log.steps.map(({ number }) => number));
  const hashesOf = (change: Change): string[] => valuesIn(change).flatMap((value) => copies.blobHash(value) ?? []);
  const missing = await missingObjects(store.repo, found.flatMap(hashesOf));
  const inGit = namesOf(found.filter((change) => hashesOf(change).some((hash) => !missing.has(hash))));
  const lines = [
    `${isDryRun ? "Would forget" : "Forgot"} ${found.length > 0 ? someOf(namesOf(found)) : "nothing: nothing was kept"}`,
    `looks skip ${someOf(paths)} until a bare ':undo --forget'`,
    ...(inGit.length > 0 ? [`git's own objects still hold content of ${someOf(inGit)}`] : []),
  ];
  if (isDryRun) return lines;
  const since = stored
    ? recordedSince(store, log, stored).filter((change) => change.kind === "index" || !isForgotten(change))
    : [];
  log.forgotten = [...names.union(new Set(log.forgotten))];
  for (const step of log.steps) dropChanges(store, step, isForgotten);
  store.writeLog(log);
  remove(`${store.path}/work`);
  if (!stored) return lines;
  const blank = ([name, file]: [string, SeenFile]): [string, SeenFile] => [
    name,
    isUnder(names, name) ? { stamp: file.stamp, notKept: "forgotten" } : file,
  ];
  const snapshot = { ...stored.snapshot, files: new Map([...stored.snapshot.files].map(blank)) };
  const look = { ...stored, snapshot, since, texts: stored.texts.filter((change) => !isForgotten(change)) };
  writeLook(store, log, look);
  sweepLook(store, look);
  return lines;
}
