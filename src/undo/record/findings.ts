import type { Stats } from "node:fs";
import { type Change, copyOf, type Kind, type Value } from "../change.ts";
import { causeOf, type Site } from "../site.ts";
import { copyValue, Look, stampOf } from "../things/disk.ts";
import { operationFiles } from "../things/operation.ts";
import type { Held } from "./hold.ts";
import type { Taken } from "./snapshot.ts";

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
export function compareHeld(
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
    findings.changes.push({ kind, name, before, after, ignored });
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
