// The last look of a work tree, which all shells there share.

import { stampKey } from "../../process/file-stamp.ts";
import { type Change, compose, copiesIn, namesOf, ofKind } from "../change.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";
import type { Copies } from "../state/content.ts";
import { linkOrCopy, lstatOf, namesIn, remove } from "../state/disk.ts";
import { readIndex, saveIndex } from "../state/index.ts";
import { checked, isCount, listOf, shaped } from "../store/checks.ts";
import { changesFromJson, changesToJson, type Log } from "../store/format.ts";
import { snapshotFromJson, snapshotToJson } from "../store/snapshot-format.ts";
import type { Store } from "../store/store.ts";
import { changesSince, lastTouchedIn } from "../store/timeline.ts";
import type { Copy } from "../values.ts";

export const LOOK = "look";
const LOOK_FILE = "look.json";

export interface StoredLook {
  readonly snapshot: Snapshot;
  /** What steps, undos and redos have changed since the snapshot, up to when the log was `lastTouched`. */
  readonly since: readonly Change[];
  readonly lastTouched: number;
  /** What looks have seen in files while they could make no step. */
  readonly texts: readonly Change[];
  /** By timed looks, in the last hour. */
  readonly written: readonly { readonly at: number; readonly bytes: number }[];
}

const isLook = shaped({ lastTouched: isCount, written: listOf(shaped({ at: isCount, bytes: isCount })) });

let cached: { readonly stamp: string; readonly look: StoredLook } | undefined;

function stampOfLook({ path }: Store): string {
  const stamp = stampKey(lstatOf(`${path}/${LOOK}/${LOOK_FILE}`));
  return stamp && `${stamp} ${path}`;
}

export function hasLook(store: Store): boolean {
  return stampOfLook(store) !== "";
}

/** The same object for as long as the file stays. A damaged one counts as none, so that looks go on. */
export async function readLook(store: Store): Promise<StoredLook | undefined> {
  const stamp = stampOfLook(store);
  if (!stamp || cached?.stamp === stamp) return stamp ? cached?.look : undefined;
  try {
    const directory = store.directory(LOOK, false);
    const { snapshot, ...rest } = store.readJson(`${LOOK}/${LOOK_FILE}`, (json) => {
      const { snapshot, since, texts, lastTouched, written } = checked<StoredLook>(json, isLook);
      return {
        snapshot: snapshotFromJson(snapshot),
        since: changesFromJson(since),
        texts: changesFromJson(texts),
        lastTouched,
        written,
      };
    });
    const index = await readIndex(store.repo, `${directory}/index-${snapshot.index}`, snapshot.index);
    if (index.id !== snapshot.index) return undefined;
    cached = { stamp, look: { ...rest, snapshot: { ...snapshot, index } } };
    return cached.look;
  } catch {
    return undefined;
  }
}

/** The log is written first, so after a crash it can have more than the look knows of. */
export function recordedSince(store: Store, log: Log, look: StoredLook): Change[] {
  return compose(look.since, changesSince(store, log, look.lastTouched));
}

/** A snapshot must list these files before it can take the look's place. */
export function filesRecordedSince(store: Store, log: Log, look: StoredLook): string[] {
  return namesOf(ofKind(recordedSince(store, log, look), "file").filter(({ ignored }) => !ignored));
}

function copiesOf({ snapshot, since, texts }: StoredLook): Copy[] {
  const seen = [...snapshot.files.values(), ...snapshot.operation.values()].map(({ value }) => value);
  const left = ofKind(since, "file", "operation").map(({ after, ignored }) => (ignored ? null : after));
  return [...[...seen, ...left].filter((value) => value?.type === "copy"), ...texts.flatMap(copiesIn)];
}

function toJson(look: StoredLook): object {
  return {
    ...look,
    snapshot: snapshotToJson(look.snapshot),
    since: changesToJson(look.since),
    texts: changesToJson(look.texts),
  };
}

export function isSameLook(one: StoredLook, other: StoredLook): boolean {
  const timeless = (look: StoredLook): object => ({
    ...look,
    snapshot: { ...look.snapshot, began: 0, index: look.snapshot.index.id },
  });
  return Bun.deepEquals(timeless(one), timeless(other));
}

/** Under the log's lock, and after the log. Content that is new is in `copies`, or in the step that was touched last. */
export function writeLook(store: Store, log: Log, given: StoredLook, copies?: Copies): void {
  const look = { ...given, lastTouched: lastTouchedIn(log) };
  const directory = store.directory(LOOK);
  const present = new Set(namesIn(directory));
  const sources =
    copies ?? store.copiesIn(...log.steps.flatMap((step) => (step.touched === look.lastTouched ? step.number : [])));
  for (const copy of copiesOf(look)) {
    const source = present.has(copy.hash) ? undefined : sources.pathOf(copy);
    if (source) linkOrCopy(source, `${directory}/${copy.hash}`);
    present.add(copy.hash);
  }
  saveIndex(store.repo, look.snapshot.index, `${directory}/index-${look.snapshot.index.id}`);
  store.writeJson(`${LOOK}/${LOOK_FILE}`, toJson(look));
  cached = { stamp: stampOfLook(store), look };
}

/** Drops the content that the look no longer names. No other look or command may be under way: it could be counting on it. */
export function sweepLook(store: Store, look: StoredLook): void {
  const { id } = look.snapshot.index;
  const needed = new Set([LOOK_FILE, `index-${id}`, ...copiesOf(look).map(({ hash }) => hash)]);
  const directory = store.directory(LOOK);
  for (const name of namesIn(directory)) if (!needed.has(name)) remove(`${directory}/${name}`);
}
