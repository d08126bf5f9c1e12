// The log as what happened, in order: steps, and the undos and redos between them.

import { type Change, compose, reversed } from "../change.ts";
import { isUncommitted } from "../values.ts";
import type { Log, Request, Reversal, Step } from "./format.ts";
import type { Store } from "./store.ts";

export function lastTouchedIn({ steps }: Log): number {
  return steps.reduce((latest, step) => Math.max(latest, step.touched), 0);
}

/** Later than all before it, whatever the clock has done. */
export function touch(log: Log, step: Step): void {
  step.touched = Math.max(Date.now(), lastTouchedIn(log) + 1);
}

/** No one saw a killed step end, so a file that is now new or modified may be the user's own work. */
export function isLeftAlone(step: Step, change: Change): boolean {
  if (change.kind !== "file") return change.kind === "text";
  return step.killed !== undefined && (change.before === null || isUncommitted(change.after));
}

/** The changes that an undo or redo makes, each from its `before` to its `after`. */
export function movesOf(step: Step, changes: readonly Change[], { to, files }: Omit<Request, "number">): Change[] {
  const chosen = files && new Set(files);
  const isChosen = ({ kind, name }: Change): boolean =>
    !chosen || ((kind === "file" || kind === "index") && chosen.has(name));
  const moves = changes.filter((change) => isChosen(change) && !isLeftAlone(step, change));
  return to === "after" ? moves : moves.map(reversed);
}

export interface Event {
  readonly step: Step;
  /** Undefined for the step itself. */
  readonly reversal?: Reversal;
}

export function eventsIn({ steps }: Log): Event[] {
  const place = ({ step, reversal }: Event): number => (reversal ? reversal.next - 0.5 : step.number);
  return steps
    .flatMap((step): Event[] => [{ step }, ...(step.reversals ?? []).map((reversal) => ({ step, reversal }))])
    .sort((a, b) => place(a) - place(b) || (a.reversal?.touched ?? 0) - (b.reversal?.touched ?? 0));
}

export function changesIn(store: Store, { step, reversal }: Event): Change[] {
  const changes = store.changesOf(step);
  return reversal ? movesOf(step, changes, reversal) : changes;
}

/** All that steps, undos and redos have changed since the log was last touched at that time. */
export function changesSince(store: Store, log: Log, touched: number): Change[] {
  const steps = log.steps.filter((step) => step.touched > touched);
  const isLater = ({ step, reversal }: Event): boolean =>
    reversal ? reversal.touched > touched : !step.reversals || step.time > touched;
  return eventsIn({ ...log, steps })
    .filter(isLater)
    .reduce((all: Change[], event) => compose(all, changesIn(store, event)), []);
}
