import { copyOf, ofKind, type Value } from "../change.ts";
import type { Site } from "../site.ts";
import { Look, parentsOf } from "../things/disk.ts";
import { fileOf } from "../things/index.ts";
import type { IndexFile } from "../things/index-file.ts";
import { compareHeld, type Findings } from "./findings.ts";
import { PAST_COUNT } from "./hold.ts";
import type { Snapshot, Taken } from "./snapshot.ts";
import { askStatus, surveyFiles } from "./survey.ts";

export interface Indexes {
  readonly before: IndexFile;
  readonly after: IndexFile;
}

/** The file of a skip-worktree entry is held if it exists. */
function unheldValue(entry: Value): Value {
  return entry?.endsWith("s") ? null : fileOf(entry);
}

/** A rebase can write the file of a skip-worktree entry on its way, and end with the entry as it was. */
function skippedYetWritten(index: IndexFile, look: Look): string[] {
  return (index.maySkip ? index.unwatched().skipped : []).filter((name) => {
    const stats = look.stat(name);
    return stats && index.knows(name, stats);
  });
}

function lostDirectories({ reach, began, closed, nested }: Snapshot, look: Look): Findings["lost"] {
  const isEmptied = reach.ignoredDirectories === "emptied";
  return [...new Set(closed).difference(new Set(nested))].flatMap((name) => {
    const stats = look.stat(name);
    if (stats?.isDirectory() && !(isEmptied && stats.mtimeMs >= began)) return [];
    return { name: `${name}/`, cause: isEmptied ? PAST_COUNT : "not looked into" };
  });
}

/** `isThorough` searches the work tree again, for changes that left no trace in the index. */
export async function compareFiles(
  site: Site,
  taken: Taken,
  findings: Findings,
  { before, after }: Indexes,
  isThorough: boolean,
): Promise<void> {
  const { reach, began, files } = taken.snapshot;
  const closed = new Set(taken.snapshot.closed);
  const opens = (directory: string): boolean => reach.ignoredDirectories === "created" && !closed.has(directory);
  const look = new Look(site.workTree ?? site.gitDir);
  const status = isThorough && !reach.paths ? await askStatus(site, reach, site.git.cwd) : undefined;
  const survey = status === undefined ? undefined : surveyFiles(look, reach, status, after, opens);
  const [changed, ignored] = [new Set(survey?.changed), new Set(survey?.ignored)];
  const reindexed = new Set(ofKind(findings.changes, "index").map(({ name }) => name));
  const checkedOut = (name: string): Value => {
    const stats = look.stat(name);
    return stats && !changed.has(name) && after.knows(name, stats) ? fileOf(after.value(name)) : null;
  };

  for (const held of files) {
    compareHeld(taken, findings, { kind: "file", look, held }, (now) => {
      // Such a command leaves a file as the index has it, or not at all.
      const wasSavedMeanwhile = copyOf(now) && !reindexed.has(held.name) && !reach.discards && !isThorough;
      return checkedOut(held.name) ?? (wasSavedMeanwhile ? undefined : now);
    });
  }

  const heldInodes = new Set(files.map(({ inode }) => inode));
  const wasThereAllAlong = (name: string, was: Value): boolean => {
    const stats = look.stat(name);
    const isOld = stats !== undefined && !stats.isDirectory() && stats.ctimeMs < began;
    if (was !== null) return isOld && before.knows(name, stats);
    if (parentsOf(name).some((parent) => closed.has(parent))) return isOld || !reindexed.has(name);
    // A file keeps its times when its directory is moved.
    return isOld && !reindexed.has(name) && !heldInodes.has(stats.ino);
  };

  const others = survey?.untracked ?? skippedYetWritten(after, look);
  const suspects = new Set([...reindexed, ...changed, ...others, ...ignored]);
  for (const name of suspects.difference(new Set(files.map((held) => held.name)))) {
    const was = unheldValue(before.value(name));
    if (wasThereAllAlong(name, was)) continue;
    try {
      const now = checkedOut(name) ?? look.value(name);
      if (now !== was)
        findings.changes.push({ kind: "file", name, before: was, after: now, ignored: ignored.has(name) || undefined });
    } catch {
      // A file that cannot be read could not be brought back, so no undo may replace it.
    }
  }
  findings.lost.push(...lostDirectories(taken.snapshot, look));
}
