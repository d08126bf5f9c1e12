// Making one step of all that worked on a merge, rebase, cherry-pick, revert or am, once it is complete.

import { type Change, compose, copyOf, keyOf, ofKind, type Value } from "../change.ts";
import type { Log, Step } from "../store/format.ts";
import type { Store } from "../store/store.ts";
import { isOperation } from "../summary.ts";
import { linkOrCopy, lstatOf } from "../things/disk.ts";
import { filesMatching } from "../things/files.ts";
import { fileOf, readIndex } from "../things/index.ts";

interface Part {
  readonly step: Step;
  readonly changes: readonly Change[];
}

function worksOnOperation(changes: readonly Change[]): boolean {
  return changes.some(isOperation) || ofKind(changes, "head", "index", "file").length > 0;
}

/** Back to the step that began the operation. None if it began out of sight. */
function earlierParts(store: Store, log: Log, last: Step): Part[] {
  const parts: Part[] = [];
  for (const step of log.steps.toReversed()) {
    if (step === last || step.undone === true || step.stop) continue;
    if (!step.underWay[1] || step.killed) return [];
    const changes = store.changesOf(step);
    if (worksOnOperation(changes)) parts.unshift({ step, changes });
    if (!step.underWay[0]) return parts;
  }
  return [];
}

/** False if refs moved unrecorded between the parts: the operation that ended may not be the one that began. */
function isUnbroken(parts: readonly Part[]): boolean {
  const values = new Map<string, Value>();
  return ofKind(
    parts.flatMap((part) => part.changes),
    "head",
    "ref",
  ).every((change) => {
    const follows = isOperation(change) || (values.get(keyOf(change)) ?? change.before) === change.before;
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
    const wasClean = history.some(({ after }) => / [123]$/.test(after ?? "")) || (isRebase && entry?.endsWith(" 0"));
    return wasClean ? [{ kind: "file", name, before: fileOf(entry), after: fileOf(entry) }] : [];
  });
}

/** No command saw the editor resolve a conflict. What was then staged, and is still in the file, is how it ended. */
async function withResolutions(
  store: Store,
  changes: readonly Change[],
  parts: readonly Part[],
  scratch: string,
): Promise<Change[]> {
  const unwritten = parts[0]?.step.underWay[0] ? [] : filesCleanAtStart(parts);
  const all = new Map([...unwritten, ...changes].map((change) => [keyOf(change), change]));
  const index = await readIndex(store.site);
  const doubtful = ofKind([...all.values()], "file").filter(({ name, after }) => after !== fileOf(index.value(name)));
  const ends = new Map(doubtful.map(({ name }) => [name, fileOf(index.value(name))]));
  const matching = await filesMatching(store.site, ends, index, scratch);
  for (const change of doubtful) {
    if (matching.has(change.name)) all.set(keyOf(change), { ...change, after: ends.get(change.name) ?? null });
  }
  return [...all.values()].filter(({ before, after }) => before !== after);
}

/** Gives the one step, which takes the place of `last` in the log. */
export async function fold(
  store: Store,
  log: Log,
  last: Step,
  { scratch, isSure }: { scratch: string; isSure: boolean },
): Promise<Step> {
  const own: Part = { step: last, changes: store.changesOf(last) };
  const found = [...(last.underWay[0] ? earlierParts(store, log, last) : []), own];
  const parts = isUnbroken(found) ? found : [own];
  const composed = parts.reduce((all: Change[], part) => compose(all, part.changes), []);
  // An operation that ends where it began was most likely given up.
  if (!isSure && ofKind(composed, "head").length === 0) return last;
  const { step: first } = parts[0] ?? own;
  const directory = store.directory(first.number);
  for (const { step, changes } of parts) {
    for (const name of changes.flatMap(({ before, after }) => [copyOf(before), copyOf(after)])) {
      const source = `${store.directory(step.number)}/${name}`;
      if (name && lstatOf(source) && !lstatOf(`${directory}/${name}`)) linkOrCopy(source, `${directory}/${name}`);
    }
  }

  store.writeChanges(first, await withResolutions(store, composed, parts, scratch));
  first.underWay = [first.underWay[0], false];
  first.touched = last.touched;
  first.undone = undefined;
  if (parts.some(({ step }) => step.incomplete)) first.incomplete = true;
  log.steps = [...log.steps.filter((step) => !parts.some((part) => part.step === step)), first];
  return first;
}
