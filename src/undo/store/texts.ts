// Earlier texts of files: their numbers, and how they thin out with age.

import { type Change, ofKind } from "../change.ts";

const MINUTE_MS = 60_000;

/** The least time between two texts of this age. */
export function spacingAt(ageMs: number): number {
  return ageMs > 24 * 60 * MINUTE_MS ? 60 * MINUTE_MS : ageMs > 10 * MINUTE_MS ? 10 * MINUTE_MS : 0;
}

/** Keeps the newest text of each file in each stretch of time. */
export function thinned<C extends Change>(changes: readonly C[]): C[] {
  const stretchOf = ({ kind, name, time }: Change): string | undefined => {
    const spacing = kind === "text" && time !== undefined && spacingAt(Date.now() - time);
    return spacing ? `${spacing} ${Math.floor((time ?? 0) / spacing)} ${name}` : undefined;
  };
  const stretches = changes.map(stretchOf);
  const byTime = [...changes.keys()].sort((a, b) => (changes[a]?.time ?? 0) - (changes[b]?.time ?? 0));
  const newest = new Map(byTime.map((at) => [stretches[at], at]));
  return changes.filter((_, at) => stretches[at] === undefined || newest.get(stretches[at]) === at);
}

export function numberTexts(changes: readonly Change[]): Change[] {
  let last = ofKind(changes, "text").reduce((most, { number = 0 }) => Math.max(most, number), 0);
  return changes.map((change) => (change.kind === "text" && !change.number ? { ...change, number: ++last } : change));
}
