import { isSameStamp } from "../../process/file-stamp.ts";
import { type Change, isReal, ofKind, type Values, withSides } from "../change.ts";
import { causeOf, type Repo } from "../repo.ts";
import type { Copies } from "../state/content.ts";
import { refValues } from "../state/ref-listing.ts";
import { changesOfRefs } from "../state/refs.ts";
import { settingChanges, settingsIn } from "../state/settings.ts";
import type { Copy, FileValue } from "../values.ts";
import { readHardLink } from "./keeper.ts";
import { isUnder, type SeenFile, type Snapshot, unlistedValue, unseenAt } from "./snapshot.ts";

/** A file that was changed or removed, and of which the store has no copy. */
export interface NotKept {
  readonly name: string;
  readonly cause: string;
  readonly ignored?: boolean;
}

export interface Differences {
  readonly changes: Change[];
  readonly notKept: NotKept[];
}

export interface Comparing {
  readonly repo: Repo;
  readonly copies: Copies;
  /** Where the first snapshot's hard links are. */
  readonly directory?: string;
}

/** Undefined where the snapshot could not see or read the file. */
export function valueIn(snapshot: Snapshot, name: string): FileValue | null | undefined {
  if (snapshot.files.has(name)) return snapshot.files.get(name)?.value;
  if (snapshot.index.entry(name)) return unlistedValue(snapshot, name);
  const unseen = unseenAt(snapshot, name);
  const wasSeen = isUnder(snapshot.paths, name)
    ? unseen !== "too many"
    : snapshot.seesUntracked && (unseen ?? "opened") === "opened";
  return wasSeen ? null : undefined;
}

/** Undefined where the file is unchanged, or could not have been seen. */
function unlisted(before: Snapshot, name: string, { stamp }: SeenFile): SeenFile | undefined {
  const isUnchanged = stamp && stamp.ctimeMs < before.began && before.index.knows(name, stamp);
  const value = isUnchanged ? undefined : valueIn(before, name);
  return value === undefined ? undefined : { value };
}

function isUntouched(old: SeenFile, now: SeenFile): boolean {
  if (old.hardLink) return old.stamp?.ino === now.stamp?.ino && old.stamp?.mtimeMs === now.stamp?.mtimeMs;
  return old.stamp !== undefined && isSameStamp(old.stamp, now.stamp) && !old.isRacy && !(old.notKept && old.value);
}

function compareFile(
  { copies, directory = "" }: Comparing,
  name: string,
  old: SeenFile,
  now: SeenFile,
  found: Differences,
): void {
  if (isUntouched(old, now)) return;
  const ignored = old.ignored || (old.value === null && now.ignored) || undefined;
  try {
    const before = old.hardLink ? readHardLink(old, directory) : old.value;
    if (before === undefined) found.notKept.push({ name, cause: old.notKept ?? "not read", ignored });
    // A file that cannot be read could not be brought back, so no undo may replace it.
    else if (now.value !== undefined && !copies.isSameFile(before, now.value))
      found.changes.push({ kind: "file", name, before, after: now.value, ignored });
  } catch (error) {
    found.notKept.push({ name, cause: causeOf(error), ignored });
  }
}

/** Null also for one that could not be kept. */
function operationValue({ operation }: Snapshot, name: string): Copy | null {
  const value = operation.get(name)?.value;
  return value?.type === "copy" ? value : null;
}

/** `after` was taken with `before` among its earlier snapshots. */
export async function compare(comparing: Comparing, before: Snapshot, after: Snapshot): Promise<Differences> {
  const operation = Array.from(new Set([...before.operation.keys(), ...after.operation.keys()]), (name): Change => {
    return { kind: "operation", name, before: operationValue(before, name), after: operationValue(after, name) };
  });
  const wasRead = ({ name }: Change): boolean =>
    [before, after].every((each) => each.operation.get(name)?.value !== undefined || !each.operation.has(name));
  const found: Differences = {
    changes: [
      ...changesOfRefs(before.refs, after.refs),
      ...(await settingChanges(comparing.repo, before.config, after.config)),
      ...before.index.changesTo(after.index),
      ...operation.filter(isReal).filter(wasRead),
    ],
    notKept: [],
  };
  for (const [name, now] of after.files) {
    const old = before.files.get(name) ?? unlisted(before, name, now);
    if (old) compareFile(comparing, name, old, now, found);
  }
  return found;
}

/** The changes that lead from each one's `before` to what the snapshot has. */
export async function changesTo(
  { repo, copies }: Comparing,
  snapshot: Snapshot,
  starts: readonly Change[],
): Promise<Change[]> {
  const settings = ofKind(starts, "setting").length > 0 ? await settingsIn(repo, snapshot.config) : undefined;
  const refs = ofKind(starts, "ref").length > 0 ? refValues(snapshot.refs.listing) : undefined;
  const values: { [Each in keyof Values]: (name: string) => Values[Each] | undefined } = {
    head: () => snapshot.refs.head,
    ref: (name) => refs?.get(name) ?? null,
    stashes: () => snapshot.refs.stashes,
    setting: (name) => settings?.get(name) ?? null,
    operation: (name) => operationValue(snapshot, name),
    index: (name) => snapshot.index.entry(name),
    file: (name) => valueIn(snapshot, name),
    text: () => undefined,
  };
  return starts.flatMap((start) => {
    const now = values[start.kind](start.name);
    const change = now === undefined ? undefined : withSides(start, start.before, now);
    const isDifferent =
      change?.kind === "file" ? !copies.isSameFile(change.before, change.after) : change && isReal(change);
    return change && isDifferent ? change : [];
  });
}
