// Moving the stored look on to a newer snapshot.

import { isSameStamp, stampOf } from "../../process/file-stamp.ts";
import { type Change, isSame, ofKind } from "../change.ts";
import type { Repo } from "../repo.ts";
import { valueIn } from "../snapshot/compare.ts";
import { type SeenFile, type Snapshot, unlistedValue } from "../snapshot/snapshot.ts";
import { isScratchFile } from "../snapshot/take.ts";
import type { Copies } from "../state/content.ts";
import { lstatOf } from "../state/disk.ts";
import { indexId } from "../state/index.ts";
import { pin } from "../state/objects.ts";
import { branchLines, fingerprintOf, readRefs } from "../state/refs.ts";
import { Tree } from "../state/tree.ts";
import type { Log } from "../store/format.ts";
import type { Store } from "../store/store.ts";
import type { StoredLook } from "./stored.ts";
import { addUnrecorded, outsideIn, unrecorded } from "./unrecorded.ts";

const MOST_PINNED_TIPS = 200;
/** An editor that saves by removing or emptying a file has written the new one by then. */
const SETTLING_MS = 100;

export interface Advancing {
  readonly stored: StoredLook | undefined;
  /** Taken with the stored one among its earlier snapshots. */
  readonly snapshot: Snapshot;
  /** Git was asked about all files, as for a look. */
  readonly isWhole: boolean;
  readonly copies: Copies;
  /** What steps account for, the one that is about to be added included. */
  readonly recorded: readonly Change[];
  /** The files that this step changed and could not keep. */
  readonly notKept?: ReadonlySet<string>;
  readonly wasEditing?: boolean;
}

export function isGitAtWork({ gitDir }: Repo): boolean {
  return lstatOf(`${gitDir}/index.lock`) !== undefined;
}

/** False if the snapshot may have caught another program halfway. */
async function stillHolds(repo: Repo, { refs, index, files }: Snapshot, lost: readonly Change[]): Promise<boolean> {
  if (lost.length > 0) await Bun.sleep(SETTLING_MS);
  const tree = new Tree(repo.root, lost.length > 0 ? files.keys() : []);
  const isUntouched = ({ name }: Change): boolean => isSameStamp(files.get(name)?.stamp, stampOf(tree.stat(name)));
  const hasSameRefs = fingerprintOf(await readRefs(repo)) === fingerprintOf(refs);
  return hasSameRefs && !isGitAtWork(repo) && indexId(repo) === index.id && lost.every(isUntouched);
}

function merged({ stored, snapshot, isWhole }: Advancing): Snapshot {
  const old = stored?.snapshot;
  const { unseen, seesUntracked } = isWhole || !old ? snapshot : old;
  const files = new Map<string, SeenFile>();
  const read = [...snapshot.files].filter(([, { hardLink }]) => !hardLink);
  for (const [name, seen] of new Map([...(old?.files ?? []), ...read])) {
    const isWatched =
      snapshot.index.entry(name) || seen.included || (seesUntracked && !seen.ignored && !isScratchFile(name));
    if (!isWatched || isSame(seen.value, unlistedValue(snapshot, name))) continue;
    // What a file held when it could last be kept is better than nothing.
    const isLeftOut = seen.value === undefined && seen.notKept !== "forgotten";
    files.set(name, isLeftOut && old ? { ...seen, value: valueIn(old, name) || undefined } : seen);
  }
  return { ...snapshot, files, unseen, seesUntracked, paths: new Set() };
}

/** What no remote has. Anything more would make a fresh clone look used to tools such as `filter-repo`. */
async function pinUnpublished(repo: Repo, { refs, index, staged = [] }: Snapshot): Promise<void> {
  const published = new Set(refs.listing.match(/^\w+(?= refs\/remotes\/)/gm));
  const branches =
    branchLines(refs)
      .slice(0, 100 * MOST_PINNED_TIPS)
      .match(/^\w+(?= )/gm) ?? [];
  const tips = [refs.head.commit ?? [], ...(refs.stashes ?? []).map(({ hash }) => hash), ...branches].flat();
  const entries = staged.map((name): Change => ({ kind: "index", name, before: null, after: index.entry(name) }));
  await pin(repo, entries, { others: [...new Set(tips).difference(published)].slice(0, MOST_PINNED_TIPS) });
}

/**
 * Adds to the log what no step accounts for, and gives the look to write after it. Undefined if the snapshot cannot
 * be relied on. The first look makes no step.
 */
export async function advance(store: Store, log: Log, advancing: Advancing): Promise<StoredLook | undefined> {
  const { repo } = store;
  const { stored, snapshot: after, isWhole, copies, recorded } = advancing;
  if (log.pending || isGitAtWork(repo) || !(stored || isWhole)) return undefined;
  if (stored) {
    const found = await unrecorded({ repo, copies }, stored.snapshot, after, recorded);
    const difference = { repo, copies, before: stored.snapshot, after, changes: found.changes };
    const outside = await outsideIn(difference, advancing.wasEditing === true);
    const lost = outside?.loss ? ofKind(outside.changes, "file") : [];
    if (found.changes.length > 0 && !(await stillHolds(repo, after, lost))) return undefined;
    const texts = stored.texts.filter(({ name, before }) => !isSame(before, after.files.get(name)?.value));
    const notKept = found.notKept.filter(({ name }) => !advancing.notKept?.has(name));
    await addUnrecorded(store, log, difference, { notKept, changes: [...found.changes, ...texts] }, outside);
    if (outside || log.seen === fingerprintOf(stored.snapshot.refs)) log.seen = fingerprintOf(after.refs);
  } else {
    log.watchedFrom = log.next;
    if (repo.hasRefFiles) await pinUnpublished(repo, after);
  }
  const snapshot = merged(advancing);
  log.lookBytes = [...snapshot.files.values()].reduce(
    (sum, { stamp, notKept }) => sum + (notKept ? 0 : (stamp?.size ?? 0)),
    0,
  );
  return { snapshot, since: [], lastTouched: stored?.lastTouched ?? 0, texts: [], written: stored?.written ?? [] };
}
