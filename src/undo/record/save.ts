import { chmodSync, readFileSync } from "node:fs";
import { HASH } from "../../git/head.ts";
import { Failure } from "../../process/failure.ts";
import { type Change, compose, copyOf, keyOf, ofKind, sparingNewHomes } from "../change.ts";
import { causeOf } from "../site.ts";
import { isChange, type Log, type Step } from "../store/format.ts";
import { bytesOfWork, type Limits, prune } from "../store/limits.ts";
import { LOCK_PATIENCE_MS, type Store, touch } from "../store/store.ts";
import { copy, linkOrCopy, lstatOf, remove } from "../things/disk.ts";
import { pin } from "../things/objects.ts";
import { namesCommits } from "../things/operation.ts";
import type { Comparison } from "./compare.ts";
import { fold } from "./fold.ts";
import { PAST_SIZE } from "./hold.ts";
import type { Snapshot } from "./snapshot.ts";

export interface Saving {
  readonly snapshot: Snapshot;
  /** Loses the changes that turn out not to fit. */
  readonly found: Comparison;
  readonly scratch: string;
  readonly limits: Limits;
  /** The step that the command's line has so far. */
  readonly joins?: number;
  /** The command began before the last one that joined that step, as it can in a pipeline. */
  readonly isEarlier?: boolean;
  readonly stop?: string[];
  readonly killed?: boolean;
}

/** What another shell, or another stage of the pipeline, recorded while the command ran is not this command's doing. */
function withoutOthers(store: Store, log: Log, { snapshot, found }: Saving): Change[] {
  const whole = (change: Change): string => `${keyOf(change)}\0${change.before}\0${change.after}`;
  const meanwhile = log.steps.filter((step) => step.touched > snapshot.lastTouched);
  const theirs = new Set(meanwhile.flatMap((step) => store.changesOf(step).map(whole)));
  return theirs.size === 0 ? found.changes : found.changes.filter((change) => !theirs.has(whole(change)));
}

function keepCopies(directory: string, log: Log, step: Step, { found, limits }: Saving): void {
  let [room, roomForIgnored] = [limits.bytes - step.bytes, limits.bytes - bytesOfWork(log.steps) - step.ignoredBytes];
  found.changes = found.changes.filter(({ name, before, ignored }) => {
    const [source, target] = [found.sources.get(copyOf(before) ?? ""), `${directory}/${copyOf(before)}`];
    const held = source === undefined ? undefined : lstatOf(source);
    if (source === undefined || !held || lstatOf(target)) return true;
    try {
      if (held.size > (ignored ? Math.min(room, roomForIgnored) : room)) throw new Failure(PAST_SIZE);
      // With another name it is still someone's file, and may change.
      (held.nlink > 1 ? copy : linkOrCopy)(source, target);
      chmodSync(target, 0o600);
      room -= held.size;
      roomForIgnored -= held.size;
      return true;
    } catch (error) {
      found.lost.push({ name, cause: causeOf(error) });
      return false;
    }
  });
  if (found.lost.length === 0) return;
  found.changes = sparingNewHomes(found.changes);
  step.incomplete = true;
}

function commitsOfOperation({ changes, sources }: Comparison): string[] {
  return ofKind(changes, "operation")
    .flatMap(({ name, before }) => (namesCommits(name) && sources.get(copyOf(before) ?? "")) || [])
    .flatMap((source) => readFileSync(source, "latin1").split("\n"))
    .filter((line) => HASH.test(line));
}

function newStep(store: Store, log: Log, { snapshot, killed }: Saving): Step {
  const { line, underWay, began, refs } = snapshot;
  const sizes = { bytes: 0, ignoredBytes: 0 };
  const step: Step = {
    number: log.next++,
    time: Math.floor(began),
    touched: 0,
    line,
    summary: "",
    ...sizes,
    underWay: [underWay, underWay],
  };
  if (killed) step.killed = refs.fingerprint;
  remove(store.directory(step.number, false));
  log.steps.push(step);
  return step;
}

async function addToLog(store: Store, log: Log, saving: Saving): Promise<Step | undefined> {
  const { snapshot, found, joins, isEarlier, stop } = saving;
  const joined = stop ? undefined : log.steps.find((step) => step.number === joins && !step.undone);
  const step = joined ?? newStep(store, log, saving);
  const known = joined ? store.changesOf(joined) : [];
  keepCopies(store.directory(step.number), log, step, saving);
  const own = snapshot.reach.pushes ? [] : found.changes;
  const changes = isEarlier ? compose(compose(own, known), own) : compose(known, own);
  store.writeChanges(step, changes);
  step.underWay[1] = found.underWay;
  step.stop = stop;
  // A line that is listed by its commands' names grows as they run.
  if (snapshot.line.startsWith(step.line)) step.line = snapshot.line;
  touch(log, step);
  log.steps = log.steps.filter((each) => each !== step);
  if (changes.length === 0 && !stop && !step.incomplete) return undefined;
  log.steps.push(step);
  const isComplete = snapshot.underWay && !found.underWay && snapshot.reach.completes && !saving.killed;
  return isComplete
    ? fold(store, log, step, { scratch: saving.scratch, isSure: snapshot.reach.completes === "surely" })
    : step;
}

/** Gives the step that the command is now part of, if it changed anything. */
export async function save(store: Store, saving: Saving): Promise<Step | undefined> {
  const { snapshot, found } = saving;
  const { true: sound = [], false: odd = [] } = Object.groupBy(found.changes, (change) => `${isChange(change)}`);
  found.changes = sound;
  found.lost.push(...odd.map(({ name }) => ({ name, cause: "not a name that gitsh may write to" })));
  const release = await store.lock("log", "exclusive", LOCK_PATIENCE_MS);
  if (!release) throw new Failure("another gitsh is writing its steps");
  try {
    const log = store.readLog();
    found.changes = withoutOthers(store, log, saving);
    if (found.changes.length + found.lost.length === 0 && !saving.stop) {
      // What the command changed beyond the things of a step, such as another work tree's branch, was not unseen.
      const isNews = log.seen === snapshot.refs.fingerprint && log.seen !== found.refs.fingerprint;
      if (isNews && snapshot.reach.refs.length === 0 && !snapshot.reach.index)
        store.writeLog({ ...log, seen: found.refs.fingerprint });
      return undefined;
    }
    // A step is worth having even if its objects could not be made safe from `gc`.
    const pinned = pin(store.site, found.changes, commitsOfOperation(found)).catch(() => {});
    const step = await addToLog(store, log, saving).finally(() => pinned);
    log.seen = found.refs.fingerprint;
    prune(store, log, saving.limits);
    store.writeLog(log);
    return step;
  } finally {
    release();
  }
}
