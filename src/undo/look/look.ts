import { byKey, type Change, earlierText, isSame } from "../change.ts";
import { openNames } from "../record/open.ts";
import { settleOpenCommands } from "../record/recover.ts";
import { Keeper } from "../snapshot/keeper.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";
import { askForLook } from "../snapshot/status.ts";
import { takeSnapshot } from "../snapshot/take.ts";
import { logWriter } from "../store/limits.ts";
import { PATIENCE_MS, type Store } from "../store/store.ts";
import { thinned } from "../store/texts.ts";
import { lastTouchedIn } from "../store/timeline.ts";
import { isUncommitted } from "../values.ts";
import { advance } from "./advance.ts";
import {
  filesRecordedSince,
  isSameLook,
  LOOK,
  readLook,
  recordedSince,
  type StoredLook,
  sweepLook,
  writeLook,
} from "./stored.ts";
import { timeOf } from "./unrecorded.ts";

const MEGABYTE: number = 1024 * 1024;
const HOUR_MS = 3_600_000;
/** What timed looks may write. The last quarter of an hour's bytes is left for small files. */
const TIMED = { file: 10 * MEGABYTE, hour: 100 * MEGABYTE, smallFile: 100 * 1024 } as const;

export interface Looking {
  readonly isTimed?: boolean;
  /** It copies no more than a timed look may. */
  readonly isSparing?: boolean;
  /** Even if the look can make no step. It always does so while a command is open. */
  readonly keepsContent?: boolean;
}

function lastHour(stored: StoredLook | undefined): StoredLook["written"] {
  return stored?.written.filter(({ at }) => Math.abs(Date.now() - at) < HOUR_MS) ?? [];
}

function timedObjection(stored: StoredLook | undefined): (size: number, copied: number) => string | undefined {
  const written = lastHour(stored).reduce((sum, { bytes }) => sum + bytes, 0);
  return (size, copied) => {
    if (size > TIMED.file) return "over 10 MB";
    return written + copied + size > TIMED.hour * (size > TIMED.smallFile ? 0.75 : 1)
      ? "past 100 MB an hour"
      : undefined;
  };
}

/** The look as it was, with the files' present texts beside it. */
function withTexts(stored: StoredLook, { files }: Snapshot): StoredLook {
  const texts = [...files].flatMap(([name, { value, stamp, notKept, ignored }]): Change[] => {
    const isNew =
      isUncommitted(value) && !notKept && !ignored && !isSame(value, stored.snapshot.files.get(name)?.value);
    return isNew ? [earlierText(name, value, stamp && timeOf(stamp))] : [];
  });
  return { ...stored, texts: thinned([...byKey([...stored.texts, ...texts]).values()]) };
}

/** Takes a look, and makes steps of what has changed. False if something got in its way, and it is worth another try. */
export async function look(
  store: Store,
  { isTimed, isSparing = isTimed, keepsContent }: Looking = {},
): Promise<boolean> {
  using looking = await store.lock("locks", LOOK, isTimed ? 0 : PATIENCE_MS.look);
  if (!looking) return false;
  const { repo, settings } = store;
  const known = await (async () => {
    using locked = await store.lockLog(PATIENCE_MS.look);
    await settleOpenCommands(store, locked.log, { endsNamed: false });
    return locked.log;
  })();
  // Git works on its answer while the stored look and its index are read.
  const [began, status] = [Date.now(), askForLook(repo, false)];
  status.catch(() => {});
  const stored = await readLook(store);
  const copies = store.copiesIn(LOOK);
  const keeper = new Keeper({
    directory: store.directory(LOOK),
    copies,
    known: stored?.snapshot.files ?? [],
    bytes: settings.bytes / 2,
    forgotten: known.forgotten ?? [],
    objection: isSparing ? timedObjection(stored) : undefined,
  });
  const snapshot = await takeSnapshot({
    repo,
    keeper,
    effects: { looks: true },
    moment: "look",
    began,
    status,
    earlier: stored ? [stored.snapshot] : [],
    names: stored && filesRecordedSince(store, known, stored),
    include: settings.include,
  });

  using locked = await store.lockLog(PATIENCE_MS.look);
  const { log } = locked;
  if (lastTouchedIn(log) !== lastTouchedIn(known) || (await readLook(store)) !== stored) return false;
  if (!isSame(log.forgotten, known.forgotten)) return false;
  const isAlone = openNames(store).length === 0;
  const writeIfChanged = logWriter(store, log);
  const recorded = stored ? recordedSince(store, log, stored) : [];
  const advanced = isAlone
    ? await advance(store, log, { stored, snapshot, isWhole: true, copies, recorded })
    : undefined;
  const next = advanced ?? (stored && (keepsContent || !isAlone) ? withTexts(stored, snapshot) : undefined);
  if (!next) return false;
  writeIfChanged();
  const written =
    isSparing && keeper.copied > 0 ? [...lastHour(stored), { at: Date.now(), bytes: keeper.copied }] : next.written;
  const result = { ...next, written, since: advanced ? [] : recorded, lastTouched: lastTouchedIn(log) };
  if (stored && isSameLook(stored, result)) return true;
  writeLook(store, log, result);
  if (isAlone) sweepLook(store, result);
  return true;
}
