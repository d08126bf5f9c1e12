// What happened since the stored look that no step accounts for, as `edits` and `outside` steps.

import type { FileStamp } from "../../process/file-stamp.ts";
import { parentsOf } from "../../process/lookup.ts";
import { byKey, type Change, compose, earlierText, isSame, keyOf, namesOf, ofKind, reversed } from "../change.ts";
import type { Repo } from "../repo.ts";
import { type Comparing, changesTo, compare, type Differences, valueIn } from "../snapshot/compare.ts";
import { type Snapshot, unseenAt } from "../snapshot/snapshot.ts";
import { isScratchFile } from "../snapshot/take.ts";
import { lstatOf } from "../state/disk.ts";
import { pin } from "../state/objects.ts";
import { isIncidental } from "../state/operation.ts";
import { readReflogs } from "../state/reflogs.ts";
import { commitsOfOperation, keepCopies, newStep, putStep } from "../store/add.ts";
import type { Log, Step } from "../store/format.ts";
import { isExpired, markNotKept } from "../store/limits.ts";
import type { Store } from "../store/store.ts";
import { thinned } from "../store/texts.ts";
import { lastTouchedIn } from "../store/timeline.ts";
import { counted } from "../summary.ts";
import { blobOf, isUncommitted } from "../values.ts";
import { type Difference, lostCommits, lostFiles, lostStashes } from "./lost-work.ts";

/** Never in the future, where a file server's clock can put it. */
export function timeOf({ ctimeMs }: Pick<FileStamp, "ctimeMs">): number {
  return Math.max(0, Math.min(Math.floor(ctimeMs), Date.now()));
}

/** A missing file was gone by the time that this last changed. */
function nearestDirectory({ workTree }: Repo, name: string): FileStamp | undefined {
  return [".", ...parentsOf(name)].map((parent) => lstatOf(`${workTree}/${parent}`)).findLast(Boolean);
}

/** The differences between two snapshots, less what was `recorded` in between. */
export async function unrecorded(
  comparing: Comparing,
  before: Snapshot,
  after: Snapshot,
  recorded: readonly Change[],
): Promise<Differences> {
  const all = await compare(comparing, before, after);
  const [keys, recordedNames] = [byKey(recorded), new Set(namesOf(ofKind(recorded, "file")))];
  const seen = recorded.filter(
    ({ kind, name, ignored }) =>
      kind !== "text" && !ignored && (kind !== "file" || valueIn(before, name) !== undefined),
  );
  // An `edits` step that grew just before a crash begins earlier than the look does.
  const sooner = (
    await changesTo(
      comparing,
      before,
      seen.filter(({ time }) => time === undefined),
    )
  ).map(reversed);
  const later = await changesTo(comparing, after, seen.map(reversed));
  const elsewhere = new Set([...before.refs.elsewhere, ...after.refs.elsewhere]);
  const counts = ({ kind, name, ignored }: Change): boolean =>
    kind === "ref"
      ? !/^refs\/(remotes|prefetch)\//.test(name) && !elsewhere.has(name)
      : !ignored && !(kind === "file" && isScratchFile(name) && !after.index.entry(name));
  const timed = (change: Change): Change => {
    if (change.kind !== "file") return change;
    const stamp = after.files.get(change.name)?.stamp ?? nearestDirectory(comparing.repo, change.name);
    return stamp ? { ...change, time: timeOf(stamp) } : change;
  };
  const others = all.changes.filter((change) => !keys.has(keyOf(change)));
  const plain = (change: Change): Change => ({ ...change, logs: undefined, time: undefined });
  return {
    changes: compose(sooner.map(plain), [...later.map(plain), ...others].map(timed)).filter(counts),
    // A file that was and is too large has lost nothing that a step could have held.
    notKept: all.notKept.filter(
      ({ name, ignored }) => !ignored && !recordedNames.has(name) && after.files.get(name)?.value !== undefined,
    ),
  };
}

/** The part of a difference that is more than someone's typing. */
export interface Outside {
  readonly changes: readonly Change[];
  readonly line: string;
  readonly loss: string | undefined;
}

async function wasCommit({ repo, changes }: Difference): Promise<boolean> {
  if (ofKind(changes, "head").length === 0) return false;
  return /^commit/.test((await readReflogs(repo, ["HEAD"]).catch(() => undefined))?.get("HEAD")?.at(-1)?.message ?? "");
}

/** What vanished while an editor that was started here ran is its user's own doing. */
export async function outsideIn(difference: Difference, wasEditing: boolean): Promise<Outside | undefined> {
  const { changes } = difference;
  const movesRefs = changes.some(
    ({ kind, name }) => kind === "head" || kind === "stashes" || (kind === "ref" && name.startsWith("refs/heads/")),
  );
  const files = wasEditing ? new Set<string>() : await lostFiles(difference);
  if (!movesRefs && files.size === 0) return undefined;
  const [commits, stashes, isCommit] = await Promise.all([
    lostCommits(difference),
    lostStashes(difference),
    wasCommit(difference),
  ]);
  const [reindexed, isStash] = [new Set(namesOf(ofKind(changes, "index"))), ofKind(changes, "stashes").length > 0];
  const isGits = (change: Change): boolean => {
    if (change.kind !== "file") return change.kind !== "text";
    return (
      files.has(change.name) ||
      (movesRefs && !isCommit && (isStash || reindexed.has(change.name) || !isUncommitted(change.after)))
    );
  };
  const were = (count: number): string => (count === 1 ? "was" : "were");
  const losses = [
    files.size > 0 && `changes to ${counted(files.size, "file")} were discarded`,
    commits > 0 && `${counted(commits, "commit")} ${were(commits)} left on no branch`,
    stashes > 0 && `${counted(stashes, "stash", "stashes")} ${were(stashes)} dropped`,
  ];
  return {
    changes: changes.filter(isGits),
    line: files.size > 0 ? `outside: ${counted(files.size, "file")} discarded` : "outside",
    loss: losses.filter(Boolean).join(" and ") || undefined,
  };
}

/** The text that a file or its index entry had until this change, if the step would otherwise drop it. */
function replacedTexts(known: readonly Change[], changes: readonly Change[]): Change[] {
  const earlier = byKey(known);
  return ofKind(changes, "file", "index").flatMap((change) => {
    const last = earlier.get(keyOf(change));
    const text = change.kind === "index" ? blobOf(change.before) : change.before;
    return last && text && !isSame(change.before, last.before) ? earlierText(change.name, text, last.time) : [];
  });
}

/** The `edits` step grows until anything else is recorded, undone or redone. */
function addEdits(store: Store, log: Log, { before, after, copies }: Difference, found: Differences): void {
  const last = log.steps.at(-1);
  const grows = last?.kind === "edits" && !last.reversals && last.touched === lastTouchedIn(log);
  const inOperation = { before: before.refs.inOperation, after: after.refs.inOperation };
  const step = grows ? last : newStep(store, log, { kind: "edits", line: "edits", time: 0, inOperation });
  const known = grows ? store.changesOf(step) : [];
  const { kept, notKept } = keepCopies(store, log, step, found.changes, copies);
  const isCurrent = ({ kind, time }: Change): boolean => kind !== "text" || !isExpired(store, time ?? Date.now());
  const changes = thinned(compose(known, [...replacedTexts(known, kept), ...kept])).filter(isCurrent);
  markNotKept(step, [...found.notKept, ...notKept]);
  step.time = Date.now();
  step.inOperation.after = inOperation.after;
  step.thinnedTo = ofKind(changes, "text").length > 0 ? 0 : undefined;
  putStep(store, log, step, changes);
  if (changes.every(isIncidental) && !step.incomplete) log.steps.pop();
}

function addOutside(
  store: Store,
  log: Log,
  { before, after, copies }: Difference,
  { changes, line, loss }: Outside,
): void {
  const inOperation = { before: before.refs.inOperation, after: after.refs.inOperation };
  const step: Step = newStep(store, log, { kind: "outside", line, time: Date.now(), inOperation, isBroad: true });
  const { kept, notKept } = keepCopies(store, log, step, changes, copies);
  const outdated = ofKind(kept, "file").filter(({ name }) => before.files.get(name)?.notKept);
  markNotKept(step, [...notKept, ...outdated]);
  step.incomplete ||= ofKind(kept, "file").some(({ name }) => unseenAt(before, name) === "too many") || undefined;
  const what = /^1 (?!.* and )/.test(loss ?? "") ? "it" : "them";
  const remedy = step.incomplete
    ? `not all were kept, and :undo ${step.number} brings back the rest`
    : `:undo ${step.number} brings ${what} back`;
  step.loss = loss && `outside this shell, ${loss}; ${remedy}`;
  putStep(store, log, step, kept);
}

/** Adds the steps to the log, which the caller writes. */
export async function addUnrecorded(
  store: Store,
  log: Log,
  difference: Difference,
  found: Differences,
  outside: Outside | undefined,
): Promise<void> {
  const taken = new Set(outside?.changes);
  const edits = found.changes.filter((change) => !taken.has(change));
  if (!edits.every(isIncidental) || found.notKept.length > 0)
    addEdits(store, log, difference, { ...found, changes: edits });
  if (outside) addOutside(store, log, difference, outside);
  // The index keeps an edited file's blob. With reftable, pinning takes git's lock, which only a loss is worth.
  const unsafe = [...edits.filter(({ kind }) => kind !== "file" && kind !== "text"), ...taken];
  if (store.repo.hasRefFiles || outside?.loss)
    await pin(store.repo, unsafe, { others: commitsOfOperation(unsafe, difference.copies) });
}
