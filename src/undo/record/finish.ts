// Looking again once a command has ended, and working out what it did.

import type { Change } from "../change.ts";
import { filesRecordedSince, LOOK, readLook, type StoredLook } from "../look/stored.ts";
import { compare, type Differences } from "../snapshot/compare.ts";
import { Keeper, SMALL_BYTES } from "../snapshot/keeper.ts";
import { isUnder, type Snapshot } from "../snapshot/snapshot.ts";
import { takeSnapshot } from "../snapshot/take.ts";
import { Tree } from "../state/tree.ts";
import type { Log } from "../store/format.ts";
import type { Store } from "../store/store.ts";
import { lastTouchedIn } from "../store/timeline.ts";
import { someOf } from "../summary.ts";
import { DIED, type Ending } from "./ending.ts";
import { discardedIn } from "./notices.ts";
import type { Begun } from "./open.ts";
import { ownChanges } from "./own-changes.ts";

/** With more in the stored look, a command that has no business with files leaves them to the next look. */
const MOST_FILES_IN_PASSING = 200;
const LARGEST_COPY_AFTER: number = 10 * SMALL_BYTES;

/** What a command did. */
export interface Ended extends Ending, Differences {
  /** Among the changes. */
  readonly discarded: Change[];
  /** Why `:undo` has to stop at it, and what else to say then. */
  readonly stops: string[];
  /** The stored look and the log that `after` was taken against. */
  readonly stored: StoredLook | undefined;
  readonly lastTouched: number;
}

function removedRepositories({ repo, begun: { snapshot, effects } }: Ending): string[] {
  const tree = new Tree(repo.root);
  const isOwn = (name: string): boolean =>
    (effects.files !== undefined || isUnder(snapshot.paths, name)) &&
    !(effects.submodules && snapshot.index.entry(name));
  const gone = [...snapshot.unseen].flatMap(([name, reason]) =>
    reason === "repository" && isOwn(name) && !tree.stat(`${name}/.git`) ? name : [],
  );
  return gone.length > 0
    ? [`it removed (or moved) the repository in ${someOf(gone)}, which cannot be brought back`]
    : [];
}

/** `name` is the command's directory in the store. Without one or a log, this only finds what was destroyed. */
export async function endOf(
  store: Store,
  log: Log | undefined,
  begun: Begun,
  { name, status }: { name: string | undefined; status: number },
): Promise<Ended> {
  const { repo, settings } = store;
  const { effects, snapshot: before } = begun;
  const stored = log && (await readLook(store));
  const copies = name ? store.copiesIn(name, LOOK) : store.copiesIn();
  const directory = name && store.directory(name, false);
  const keeper = new Keeper({
    directory,
    copies,
    known: [...(stored?.snapshot.files ?? []), ...before.files],
    bytes: settings.bytes / 2,
    forgotten: log?.forgotten ?? [],
    objection: (size) => (size > LARGEST_COPY_AFTER && !effects.looks ? "over 10 MB" : undefined),
    hashesUpTo: Number.POSITIVE_INFINITY,
  });
  const checksAll = effects.looks || effects.files || (stored?.snapshot.files.size ?? 0) <= MOST_FILES_IN_PASSING;
  const last: Snapshot[] = stored ? [checksAll ? stored.snapshot : { ...stored.snapshot, files: new Map() }] : [];
  const after = await takeSnapshot({
    repo,
    keeper,
    // Any other command leaves a trace in the index, or in a file that is listed already.
    effects: {
      ...effects,
      runsHooks: false,
      files: effects.files === "any" || (status >= DIED && !effects.pathspecs) ? effects.files : undefined,
    },
    moment: "after",
    earlier: [...last, before],
    names: log && stored && filesRecordedSince(store, log, stored),
    paths: [...before.paths],
    include: settings.include,
  });
  const ending: Ending = { repo, copies, directory, begun, after, status };
  const { lostToHooks, ...own } = await ownChanges(ending, await compare(ending, before, after));
  const discarded = await discardedIn(ending, own.changes, lostToHooks);
  return {
    ...ending,
    ...own,
    discarded,
    stops: [...own.stops, ...removedRepositories(ending)],
    stored,
    lastTouched: log ? lastTouchedIn(log) : 0,
  };
}
