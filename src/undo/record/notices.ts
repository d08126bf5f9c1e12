import { copyOf, isBlob, ofKind } from "../change.ts";
import { counted, someOf } from "../summary.ts";
import { stashesOnlyIn } from "../things/stashes.ts";
import type { Findings } from "./changed-files.ts";
import type { Snapshot } from "./snapshot.ts";

export function lossNotice(lost: Findings["lost"]): string {
  const names = someOf(lost.map(({ name }) => name));
  return `not kept for :undo (${[...new Set(lost.map(({ cause }) => cause))].join("; ")}): ${names}`;
}

/** Undefined unless the command threw away uncommitted work. */
export function keptNotice({ reach, staged }: Snapshot, { changes }: Findings): string | undefined {
  if (!reach.discards) return undefined;
  const [wasStaged, reindexed] = [new Set(staged), new Set(ofKind(changes, "index").map(({ name }) => name))];
  const files = ofKind(changes, "file").filter(({ name, before, after }) => {
    const isMerged = copyOf(after) && reindexed.has(name);
    return before !== null && !isMerged && (!isBlob(before) || wasStaged.has(name));
  }).length;
  const stashes = ofKind(changes, "stashes").flatMap(({ before, after }) => stashesOnlyIn(before, after)).length;
  const [count, noun] =
    files > 0
      ? [files, counted(files, "discarded file")]
      : [stashes, counted(stashes, "dropped stash", "dropped stashes")];
  if (count === 0) return undefined;
  return count === 1 ? `${noun} is kept; :undo brings it back` : `${noun} are kept; :undo brings them back`;
}
