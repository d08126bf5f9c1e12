// Making one step of all that worked on a merge, rebase, cherry-pick, revert or am, once it is complete.

import {
  byKey,
  type Change,
  compose,
  copiesIn,
  isReal,
  isSame,
  type Kind,
  keyOf,
  ofKind,
  type Values,
} from "../change.ts";
import { linkOrCopy, lstatOf } from "../state/disk.ts";
import { filesMatching } from "../state/files.ts";
import { readIndex } from "../state/index.ts";
import { isIncidental, isOperation } from "../state/operation.ts";
import { Tree } from "../state/tree.ts";
import type { Log, Step } from "../store/format.ts";
import { markNotKept } from "../store/limits.ts";
import type { Store } from "../store/store.ts";
import { numberTexts } from "../store/texts.ts";
import { blobOf, isConflict } from "../values.ts";

interface Part {
  readonly step: Step;
  readonly changes: readonly Change[];
}

function worksOnOperation(changes: readonly Change[]): boolean {
  return (
    changes.some((change) => isOperation(change) && !isIncidental(change)) ||
    ofKind(changes, "head", "index", "file").length > 0
  );
}

/** Back to the step that began the operation. None if it began out of sight. */
function earlierParts(store: Store, log: Log, last: Step): Part[] {
  const parts: Part[] = [];
  for (const step of log.steps.toReversed()) {
    if (step === last || step.undone === true || step.stop || step.kind === "edits") continue;
    if (!step.inOperation.after || step.killed || step.kind) return [];
    const changes = store.changesOf(step);
    if (worksOnOperation(changes)) parts.unshift({ step, changes });
    if (!step.inOperation.before) return parts;
  }
  return [];
}

/** False if refs moved unrecorded between the parts: the operation that ended may not be the one that began. */
function isUnbroken(parts: readonly Part[]): boolean {
  const values = new Map<string, Values[Kind]>();
  return ofKind(
    parts.flatMap((part) => part.changes),
    "head",
    "ref",
  ).every((change) => {
    const follows = isOperation(change) || isSame(values.get(keyOf(change)) ?? change.before, change.before);
    values.set(keyOf(change), change.after);
    return follows;
  });
}

/**
 * The files that may have been edited along the way though git never wrote them, as they were at the start.
 * Git starts no conflict on a file that differs from the index, and no rebase while any does.
 */
function filesCleanAtStart(parts: readonly Part[]): Change[] {
  const changes = parts.flatMap((part) => part.changes);
  const isRebase = ofKind(changes, "operation").some(({ name }) => /^rebase-(merge\/|apply\/rebasing)/.test(name));
  return [...Map.groupBy(ofKind(changes, "index"), ({ name }) => name)].flatMap(([name, history]): Change[] => {
    const entry = history[0]?.before ?? null;
    const wasClean =
      history.some(({ after }) => isConflict(after)) ||
      (isRebase && blobOf(entry) && !entry?.[0]?.skipWorktree && !entry?.[0]?.assumeUnchanged);
    return wasClean ? [{ kind: "file", name, before: blobOf(entry), after: blobOf(entry) }] : [];
  });
}

/** No command saw the editor resolve a conflict. What was then staged, and is still in the file, is how it ended. */
async function withResolutions(
  store: Store,
  changes: readonly Change[],
  parts: readonly Part[],
  scratch: string,
): Promise<Change[]> {
  const unwritten = parts[0]?.step.inOperation.before ? [] : filesCleanAtStart(parts);
  const all = byKey([...unwritten, ...changes]);
  const index = await readIndex(store.repo);
  const doubtful = ofKind([...all.values()], "file").filter(
    ({ name, after }) => !isSame(after, blobOf(index.entry(name))),
  );
  const ends = new Map(doubtful.map(({ name }) => [name, blobOf(index.entry(name))]));
  const matching = await filesMatching(store.repo, ends, {
    tree: new Tree(store.repo.root, ends.keys()),
    index,
    scratch,
  });
  for (const change of doubtful) {
    if (matching.has(change.name)) all.set(keyOf(change), { ...change, after: ends.get(change.name) ?? null });
  }
  return [...all.values()].filter(isReal);
}

/** Gives the one step, which takes the place of `last` in the log. */
export async function fold(
  store: Store,
  log: Log,
  last: Step,
  { scratch, isSure }: { scratch: string; isSure: boolean },
): Promise<Step> {
  const own: Part = { step: last, changes: store.changesOf(last) };
  const found = [...(last.inOperation.before ? earlierParts(store, log, last) : []), own];
  const parts = isUnbroken(found) ? found : [own];
  const composed = parts.reduce((all: Change[], part) => compose(all, part.changes), []);
  // An operation that ends where it began was most likely given up.
  if (!isSure && ofKind(composed, "head").length === 0) return last;
  const { step: first } = parts[0] ?? own;
  const directory = store.directory(first.number);
  for (const { step, changes } of parts) {
    for (const { hash: name } of changes.flatMap(copiesIn)) {
      const source = `${store.directory(step.number)}/${name}`;
      if (lstatOf(source) && !lstatOf(`${directory}/${name}`)) linkOrCopy(source, `${directory}/${name}`);
    }
  }

  store.writeChanges(
    first,
    numberTexts(
      (await withResolutions(store, composed, parts, scratch)).map((change) => ({ ...change, number: undefined })),
    ),
  );
  first.inOperation.after = false;
  first.touched = last.touched;
  [first.undone, first.reversals, first.commitAgain] = [undefined, undefined, undefined];
  if (first !== last) first.spansUntil = log.next - 1;
  for (const { step } of parts) {
    first.incomplete ||= step.incomplete;
    first.isBroad ||= step.isBroad;
    markNotKept(first, step.notKept?.map((name) => ({ name })) ?? []);
  }
  log.steps = [...log.steps.filter((step) => !parts.some((part) => part.step === step)), first];
  return first;
}
