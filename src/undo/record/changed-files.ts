import type { Stats } from "node:fs";
import { type Change, copyOf, type Kind, type Value } from "../change.ts";
import { causeOf, type Site } from "../site.ts";
import { copyValue, Look, parentsOf, stampOf } from "../things/disk.ts";
import { fileOf } from "../things/index.ts";
import type { IndexFile } from "../things/index-file.ts";
import { operationFiles } from "../things/operation.ts";
import { type Held, PAST_COUNT } from "./hold.ts";
import type { Taken } from "./snapshot.ts";
import { type Survey, surveyFiles } from "./survey.ts";

/** What a command did. */
export interface Findings {
  changes: Change[];
  /** Where the content of each `before` is held, by its name in the store. */
  readonly sources: Map<string, string>;
  /** The files that it overwrote or removed, and that are not kept. */
  readonly lost: { name: string; cause: string }[];
}

/** Two writes within one tick of the file system's clock leave the same times. */
function isUntouched(held: Held, now: Stats | undefined, began: number): boolean {
  if (held.shared) return now?.ino === held.inode;
  const tickMs = held.changedAt % 1000 === 0 ? 2000 : 20;
  return stampOf(now) === held.stamp && (held.slot === undefined || held.changedAt < began - tickMs);
}

/** Adds a held file's change to the findings, if it has one. `judge` can restate or reject the new value. */
function compareHeld(
  { snapshot, directory }: Taken,
  findings: Findings,
  { kind, look, held }: { kind: Kind; look: Look; held: Held },
  judge: (after: Value) => Value | undefined = (after) => after,
): void {
  const { name, slot, ignored } = held;
  if (isUntouched(held, look.stat(name), snapshot.began)) return;
  try {
    const source = `${directory}/${slot}`;
    const before = held.link ?? (slot === undefined ? null : copyValue(source, held.mode));
    const now = look.value(name);
    const after = now === before && !held.cause ? undefined : judge(now);
    if (after === undefined) return;
    if (held.cause) return void findings.lost.push({ name, cause: held.cause });
    findings.changes.push({ kind, name, before, after, ...(ignored && { ignored }) });
    if (slot !== undefined) findings.sources.set(copyOf(before) ?? "", source);
  } catch (error) {
    findings.lost.push({ name, cause: causeOf(error) });
  }
}

export function compareOperation(site: Site, taken: Taken, findings: Findings): void {
  const look = new Look(site.gitDir);
  const known = new Set(taken.snapshot.operation.map((held) => held.name));
  for (const held of taken.snapshot.operation) compareHeld(taken, findings, { kind: "operation", look, held });
  for (const name of operationFiles(site)) {
    if (!known.has(name)) findings.changes.push({ kind: "operation", name, before: null, after: look.value(name) });
  }
}

function namesOf(survey: Survey | undefined, marked: readonly string[]): Set<string> {
  return new Set(survey ? [...survey.changed, ...survey.untracked, ...survey.ignored, ...marked] : []);
}

/** `isThorough` searches the work tree again, for changes that left no trace in the index. */
export async function compareFiles(
  site: Site,
  taken: Taken,
  findings: Findings,
  { before, after, isThorough }: { before: IndexFile; after: IndexFile; isThorough: boolean },
): Promise<void> {
  const { reach, began, files } = taken.snapshot;
  const closed = new Set(taken.snapshot.closed);
  const opens = (directory: string): boolean => reach.ignoredDirectories === "created" && !closed.has(directory);
  const survey = isThorough && !reach.paths ? await surveyFiles(site, reach, site.git.cwd, opens) : undefined;
  const [suspects, ignored] = [namesOf(survey, survey ? after.unwatched().marked : []), new Set(survey?.ignored)];
  const [changed, look] = [new Set(survey?.changed), new Look(site.workTree ?? site.gitDir)];
  const reindexed = new Set(findings.changes.flatMap(({ kind, name }) => (kind === "index" ? name : [])));
  const checkedOut = (name: string): Value => {
    const stats = look.stat(name);
    return stats && !changed.has(name) && after.knows(name, stats) ? fileOf(after.value(name)) : null;
  };

  const heldInodes = new Set(files.map((held) => held.inode));
  for (const held of files) {
    const { name } = held;
    compareHeld(taken, findings, { kind: "file", look, held }, (now) => {
      const value = reindexed.has(name) || reach.discards || isThorough || !copyOf(now) ? now : undefined;
      // Otherwise someone saved it meanwhile: this command would have left it as the index has it.
      return checkedOut(name) ?? value;
    });
  }
  const held = new Set(files.map(({ name }) => name));
  for (const name of reindexed.union(suspects).difference(held)) {
    const [was, stats] = [fileOf(before.value(name)), look.stat(name)];
    const isOld = stats !== undefined && !stats.isDirectory() && stats.ctimeMs < began;
    const wasUnseen = was === null && parentsOf(name).some((parent) => closed.has(parent));
    // A file keeps its times when its directory is moved.
    const hasArrived = !wasUnseen && (reindexed.has(name) || heldInodes.has(stats?.ino ?? -1));
    if (was !== null ? isOld && before.knows(name, stats) : isOld ? !hasArrived : wasUnseen && !reindexed.has(name))
      continue;
    const now = checkedOut(name) ?? look.value(name);
    if (now !== was)
      findings.changes.push({
        kind: "file",
        name,
        before: was,
        after: now,
        ...(ignored.has(name) && { ignored: true }),
      });
  }
  for (const name of closed.difference(new Set(taken.snapshot.nested))) {
    const stats = look.stat(name);
    if (!stats?.isDirectory() || (reach.ignoredDirectories === "emptied" && stats.mtimeMs >= began))
      findings.lost.push({ name: `${name}/`, cause: reach.ignoredDirectories ? PAST_COUNT : "not looked into" });
  }
}
