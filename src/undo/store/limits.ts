import { type Change, copiesIn, keyOf, namesOf, ofKind, withoutCreations } from "../change.ts";
import { lstatOf } from "../state/disk.ts";
import type { Log, Step } from "./format.ts";
import type { Store } from "./store.ts";
import { spacingAt, thinned } from "./texts.ts";

const DAY_MS: number = 24 * 60 * 60 * 1000;

export function isExpired({ settings }: Store, time: number): boolean {
  return time <= Date.now() - settings.days * DAY_MS;
}

export function unexpired(store: Store, { steps, pending }: Log): Step[] {
  return steps.filter((step) => !isExpired(store, step.touched) || step.number === pending?.number);
}

/** All but what ignored files take. */
export function bytesOfWork(steps: readonly Step[]): number {
  return steps.reduce((sum, step) => sum + step.bytes - step.ignoredBytes, 0);
}

/** Notes that the step lacks some of what it changed. */
export function markNotKept(step: Step, missing: readonly { name: string; ignored?: boolean }[]): void {
  if (missing.length === 0) return;
  const names = missing.filter(({ ignored }) => !ignored).map(({ name }) => name);
  step.incomplete = true;
  step.notKept = [...new Set([...(step.notKept ?? []), ...names])];
}

/** Takes some of its files out of a step. */
export function dropChanges(store: Store, step: Step, isDropped: (change: Change) => boolean): void {
  const { true: dropped = [], false: kept = [] } = Object.groupBy(
    store.changesOf(step),
    (each) => `${isDropped(each)}`,
  );
  if (dropped.length === 0) return;
  const missing = dropped.filter(({ kind, before }) => kind === "file" && (before !== null || step.kind === "edits"));
  markNotKept(step, missing);
  store.writeChanges(step, missing.length > 0 && !step.kind ? withoutCreations(kept) : kept);
  if (step.kind === "edits") step.summary ||= `${namesOf(dropped).length} evicted`;
}

function dropSteps(log: Log, dropped: ReadonlySet<Step>): void {
  for (const { number, spansUntil = number, reversals = [] } of dropped)
    log.wholeFrom = Math.max(log.wholeFrom ?? 0, spansUntil + 1, ...reversals.map(({ next }) => next));
  log.steps = log.steps.filter((step) => !dropped.has(step));
}

export function dropExpired(store: Store, log: Log): void {
  dropSteps(log, new Set(log.steps).difference(new Set(unexpired(store, log))));
}

/** The keys of as many earlier texts as take up these bytes. */
function oldestTexts(store: Store, steps: readonly Step[], bytes: number): Set<string> {
  const keys = new Set<string>();
  let left = bytes;
  for (const step of steps) {
    if (left <= 0) break;
    const copies = store.copiesIn(step.number);
    for (const text of ofKind(store.changesOf(step), "text").sort((a, b) => (a.time ?? 0) - (b.time ?? 0))) {
      if (left > 0) keys.add(keyOf(text));
      left -= lstatOf(copies.pathOf(text.before) ?? "")?.size ?? 0;
    }
  }
  return keys;
}

/** Brings the log within the limits, short of the step that was touched last. */
export function prune(store: Store, log: Log): void {
  dropExpired(store, log);
  for (const step of log.steps) {
    const spacing = spacingAt(Date.now() - step.time);
    if (step.thinnedTo === undefined || step.thinnedTo >= spacing) continue;
    store.writeChanges(step, thinned(store.changesOf(step)));
    step.thinnedTo = spacing;
  }
  const limit = store.settings.bytes;
  let excess = log.steps.reduce((sum, step) => sum + step.bytes, Math.min(log.lookBytes ?? 0, limit / 2) - limit);
  if (excess <= 0) return;
  const all = log.steps.toSorted((a, b) => a.touched - b.touched).filter((step) => step.number !== log.pending?.number);
  const older = all.slice(0, -1);
  const shrink = (steps: readonly Step[], isDropped: (change: Change) => boolean): void => {
    for (const step of steps) {
      if (excess <= 0) return;
      excess -= step.bytes;
      dropChanges(store, step, isDropped);
      excess += step.bytes;
    }
  };
  const edits = all.filter(({ kind }) => kind === "edits");
  shrink(
    older.filter(({ ignoredBytes }) => ignoredBytes > 0),
    ({ ignored }) => ignored === true,
  );
  const oldest = oldestTexts(store, edits, excess);
  shrink(edits, (change) => oldest.has(keyOf(change)));
  shrink(edits, ({ kind }) => kind === "text");
  shrink(edits, (change) => change.kind === "file" && copiesIn(change).length > 0);
  for (const step of older) {
    if (excess <= 0) break;
    excess -= step.bytes;
    dropSteps(log, new Set([step]));
  }
}

/** Gives what prunes and writes the log, unless it is still as it is now. */
export function logWriter(store: Store, log: Log): () => void {
  const unchanged = JSON.stringify(log);
  return () => {
    if (JSON.stringify(log) === unchanged) return;
    prune(store, log);
    store.writeLog(log);
  };
}
