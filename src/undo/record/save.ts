// Making a step of what a command did, behind any steps for what else has happened since the stored look.

import { commandLine } from "../../process/command.ts";
import { byKey, type Change, compose, isReal, isSame, keyOf, ofKind, withoutCreations, withSides } from "../change.ts";
import { advance } from "../look/advance.ts";
import { isSameLook, LOOK, readLook, recordedSince, type StoredLook, sweepLook, writeLook } from "../look/stored.ts";
import type { NotKept } from "../snapshot/compare.ts";
import { remove } from "../state/disk.ts";
import { pin } from "../state/objects.ts";
import { isIncidental } from "../state/operation.ts";
import { fingerprintOf } from "../state/refs.ts";
import { commitsOfOperation, keepCopies, newStep, putStep } from "../store/add.ts";
import type { Log, Step } from "../store/format.ts";
import { logWriter, markNotKept } from "../store/limits.ts";
import type { Store } from "../store/store.ts";
import { changesSince, lastTouchedIn } from "../store/timeline.ts";
import { shortHash } from "../summary.ts";
import type { Ended } from "./finish.ts";
import { fold } from "./fold.ts";
import { keptNotice, notKeptNotice } from "./notices.ts";
import { openNames } from "./open.ts";

/** For longer than this, the user may have saved files in another window while a program ran. */
const LONG_MS = 10_000;

export interface Saving {
  /** The command's directory in the store. */
  readonly name: string;
  /** The step that the command's line has so far. */
  readonly joins?: number;
  /** The command began before the last one that joined that step, as it can in a pipeline. */
  readonly isEarlier?: boolean;
  readonly isKilled?: boolean;
}

/** What the user should hear once a command has ended. */
export interface Outcome {
  readonly isRecorded: boolean;
  readonly step?: Step;
  readonly hint?: string;
  readonly warning?: string;
}

/** What another shell, or another stage of the pipeline, recorded while the command ran is not this command's doing. */
function withoutOthers(changes: readonly Change[], others: readonly Change[]): Change[] {
  const theirs = byKey(others);
  const restated = changes.map((change) => {
    const other = theirs.get(keyOf(change));
    return other && isSame(other.before, change.before) ? withSides(change, other.after, change.after) : change;
  });
  return restated.filter(isReal);
}

function commitAgain({ begun: { effects } }: Ended, changes: readonly Change[]): string | undefined {
  const commit = ofKind(changes, "head")[0]?.after.commit;
  if (!effects.commits || !commit) return undefined;
  return commandLine(["commit", ...(effects.commits === "amend" ? ["--amend"] : []), "-C", shortHash(commit)]);
}

async function addToLog(
  store: Store,
  log: Log,
  ended: Ended,
  own: readonly Change[],
  saving: Saving,
): Promise<Outcome> {
  const { begun, after, copies, stops } = ended;
  const { line, effects, snapshot: before } = begun;
  const isPush = effects.pushes === true && !effects.isProgram && stops.length > 0;
  const joined = isPush ? undefined : log.steps.find((step) => step.number === saving.joins && !step.undone);
  const inOperation = { before: before.refs.inOperation, after: after.refs.inOperation };
  const step =
    joined ?? newStep(store, log, { line, time: Math.floor(before.began), inOperation, isPush: isPush || undefined });
  const known = joined ? store.changesOf(joined) : [];
  const fitted = keepCopies(store, log, step, isPush ? ofKind(own, "file", "text") : own, copies);
  const notKept: NotKept[] = [...ended.notKept, ...fitted.notKept];
  const kept = notKept.length > 0 ? withoutCreations(fitted.kept) : fitted.kept;
  const changes = saving.isEarlier ? compose(compose(kept, known), kept) : compose(known, kept);
  markNotKept(step, notKept);
  step.inOperation.after = inOperation.after;
  step.stop = stops.length > 0 ? [...(step.stop ?? []), ...stops] : step.stop;
  step.killed = saving.isKilled ? fingerprintOf(before.refs) : undefined;
  step.isBroad ||= effects.refs?.includes("refs/");
  step.isLong ||= (effects.isProgram && !saving.isKilled && Date.now() - before.began > LONG_MS) || undefined;
  step.commitAgain = commitAgain(ended, kept) ?? step.commitAgain;
  // A line that is listed by its commands' names grows as they run.
  if (line.startsWith(step.line)) step.line = line;
  putStep(store, log, step, changes);
  if (changes.every(isIncidental) && !step.stop && !step.incomplete) {
    log.steps.pop();
    return { isRecorded: true };
  }
  const isComplete = inOperation.before && !inOperation.after && effects.completes && !saving.isKilled;
  const whole = isComplete
    ? await fold(store, log, step, { scratch: store.directory(saving.name), isSure: effects.completes === "surely" })
    : step;
  const hint =
    notKept.length > 0
      ? undefined
      : keptNotice(ended.discarded, whole, whole === step ? changes : store.changesOf(whole));
  return { isRecorded: true, step: whole, hint, warning: notKeptNotice(notKept) };
}

async function storeLook(
  store: Store,
  log: Log,
  look: StoredLook,
  { stored, copies }: Ended,
  isAlone: boolean,
): Promise<void> {
  if (stored && isSameLook(stored, { ...look, lastTouched: lastTouchedIn(log) })) return;
  writeLook(store, log, look, copies);
  using looking = isAlone ? await store.lock("locks", LOOK) : undefined;
  if (looking) sweepLook(store, look);
}

/** Under the log's lock. Writes the log and the stored look, and removes the command's directory. */
export async function save(store: Store, log: Log, ended: Ended, saving: Saving): Promise<Outcome> {
  const { begun, after, copies } = ended;
  const own = withoutOthers(ended.changes, changesSince(store, log, begun.lastTouched));
  const pinned = pin(store.repo, own, {
    others: commitsOfOperation(own, copies),
    areSurelyThere: !begun.effects.isUnknown && !saving.isKilled,
  });
  const writeIfChanged = logWriter(store, log);
  const stored = await readLook(store);
  const recorded = stored ? compose(recordedSince(store, log, stored), own) : [];
  const isAlone = openNames(store).every((name) => name === saving.name);
  const isCurrent = isAlone && stored === ended.stored && lastTouchedIn(log) === ended.lastTouched;
  const notKept = new Set(ended.notKept.map(({ name }) => name));
  const { looks: isWhole = false, isEditor: wasEditing } = begun.effects;
  const advancing = { stored, snapshot: after, isWhole, copies, recorded, notKept, wasEditing };
  // The next look can make up for a failure here, but nothing can for the command's own step.
  const advanced = isCurrent ? await advance(store, log, advancing).catch(() => undefined) : undefined;
  const isStep = !own.every(isIncidental) || ended.notKept.length + ended.stops.length > 0;
  const outcome = isStep ? await addToLog(store, log, ended, own, saving) : { isRecorded: true };
  if (isStep || log.seen === fingerprintOf(begun.snapshot.refs)) log.seen = fingerprintOf(after.refs);
  if (advanced && !stored) log.watchedFrom = log.next;
  await pinned;
  writeIfChanged();
  const look = advanced ?? (stored && { ...stored, since: recorded });
  if (look) await storeLook(store, log, look, { ...ended, stored }, isAlone).catch(() => {});
  remove(store.directory(saving.name, false));
  return outcome;
}
