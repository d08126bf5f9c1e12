import { type Change, copyOf, isBlob, ofKind } from "../change.ts";
import { causeOf } from "../site.ts";
import { counted, someOf } from "../summary.ts";
import { stashesOnlyIn } from "../things/stashes.ts";
import type { Findings } from "./findings.ts";
import type { Snapshot } from "./snapshot.ts";

export function lossNotice(lost: Findings["lost"]): string | undefined {
  const causes = [...new Set(lost.map(({ cause }) => cause))].join("; ");
  return lost.length > 0 ? `not kept for :undo (${causes}): ${someOf(lost.map(({ name }) => name))}` : undefined;
}

export function failureNotice(error: unknown): string {
  return `this command is not recorded for :undo: ${causeOf(error)}`;
}

/** Undefined unless the command's own changes threw away uncommitted work, and its step's changes hold it. */
export function keptNotice(
  { staged }: Snapshot,
  own: readonly Change[],
  ofStep: readonly Change[],
): string | undefined {
  const [wasStaged, reindexed] = [new Set(staged), new Set(ofKind(own, "index").map(({ name }) => name))];
  const kept = new Map(ofKind(ofStep, "file", "spare").map(({ kind, name, before }) => [`${before}\0${name}`, kind]));
  const files = ofKind(own, "file").flatMap(({ name, before, after }) => {
    const isWork = before !== null && (!isBlob(before) || wasStaged.has(name));
    const isMerged = copyOf(after) && reindexed.has(name);
    return (isWork && !isMerged && kept.get(`${before}\0${name}`)) || [];
  });
  const stashes = ofKind(own, "stashes").flatMap(({ before, after }) => stashesOnlyIn(before, after));
  const count = files.length || stashes.length;
  if (count === 0) return undefined;
  const what = files.length > 0 ? counted(count, "discarded file") : counted(count, "dropped stash", "dropped stashes");
  const how = files.includes("spare") ? ":undo --into DIR" : ":undo";
  return count === 1 ? `${what} is kept; ${how} brings it back` : `${what} are kept; ${how} brings them back`;
}
