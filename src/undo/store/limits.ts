import { sparingNewHomes } from "../change.ts";
import type { Log, Step } from "./format.ts";
import type { Store } from "./store.ts";

export interface Limits {
  readonly days: number;
  readonly bytes: number;
}

/** For each step, of those that git has no copy of. */
export const MOST_FILES = 10_000;

const DAY_MS: number = 24 * 60 * 60 * 1000;

export function unexpired({ steps, pending }: Log, { days }: Limits): Step[] {
  return steps.filter((step) => step.touched > Date.now() - days * DAY_MS || step.number === pending?.number);
}

/** All but what ignored files take. */
export function bytesOfWork(steps: readonly Step[]): number {
  return steps.reduce((sum, step) => sum + step.bytes - step.ignoredBytes, 0);
}

/** Brings the log within the limits, short of the step that was touched last. */
export function prune(store: Store, log: Log, limits: Limits): void {
  log.steps = unexpired(log, limits);
  let excess = log.steps.reduce((sum, step) => sum + step.bytes, -limits.bytes);
  if (excess <= 0) return;
  const oldestFirst = log.steps
    .toSorted((a, b) => a.touched - b.touched)
    .slice(0, -1)
    .filter((step) => step.number !== log.pending?.number);
  for (const step of oldestFirst) {
    if (excess <= 0 || step.ignoredBytes === 0) continue;
    excess -= step.bytes;
    store.writeChanges(step, sparingNewHomes(store.changesOf(step).filter((change) => !change.ignored)));
    step.incomplete = true;
    excess += step.bytes;
  }
  for (const step of oldestFirst) {
    if (excess <= 0) break;
    excess -= step.bytes;
    log.steps = log.steps.filter((each) => each !== step);
  }
}
