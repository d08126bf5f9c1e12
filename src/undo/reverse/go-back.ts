// `:undo --to`: a new step, from how things are now to how they were just before an earlier one.

import { commandLine } from "../../process/command.ts";
import { Failure } from "../../process/failure.ts";
import { byKey, type Change, copiesIn, isSame, keyOf, namesOf, ofKind, reversed, withSides } from "../change.ts";
import { readLook } from "../look/stored.ts";
import { changesTo } from "../snapshot/compare.ts";
import { Keeper } from "../snapshot/keeper.ts";
import { takeSnapshot } from "../snapshot/take.ts";
import { linkOrCopy, lstatOf, remove } from "../state/disk.ts";
import { isIncidental } from "../state/operation.ts";
import type { Step } from "../store/format.ts";
import type { Store } from "../store/store.ts";
import { changesIn, type Event, eventsIn, lastTouchedIn } from "../store/timeline.ts";
import { someOf } from "../summary.ts";
import { type Acting, Refusal } from "./acting.ts";
import { filesNamed, namesMatching, numbered, type Target, textNumbered } from "./choose.ts";
import { reverse } from "./reverse.ts";

/** A look can find an edit some time after it was made, and so after a step that it came before. */
function withoutEditsBefore(changes: readonly Change[], time: number): Change[] {
  const isEarly = (change: Change): boolean => (change.time ?? time) < time;
  const texts = Map.groupBy(ofKind(changes, "text").filter(isEarly), ({ name }) => name);
  return changes.flatMap((change) => {
    if (change.kind !== "file") return change;
    const text = texts
      .get(change.name)
      ?.sort((a, b) => (a.time ?? 0) - (b.time ?? 0))
      .at(-1);
    return isEarly(change) ? [] : text ? { ...change, before: text.before } : change;
  });
}

/** An undo can find a thing as it should be already, or a file missing. What came before it tells. */
function startOfMove(move: Change, last: Change | undefined): Change {
  const isOther = last && (isSame(last.after, move.after) || last.after === null);
  return isOther ? withSides(move, last.after, move.after) : move;
}

/** For each thing, the first change to it among the events, which end the log. */
function firstChanges({ store, log }: Acting, first: Step, events: readonly Event[]): Change[] {
  const found = new Map<string, Change>();
  const reachesBack = events.some(({ step }) => step.number < first.number);
  const earlier = byKey(
    reachesBack
      ? eventsIn(log)
          .slice(0, -events.length)
          .flatMap((event) => changesIn(store, event))
      : [],
  );
  for (const event of events) {
    // After the clock has been set back, files' times say nothing about the order.
    const isLater = event.step.kind !== undefined && !event.reversal && !first.kind && event.step.time >= first.time;
    const changes = isLater ? withoutEditsBefore(changesIn(store, event), first.time) : changesIn(store, event);
    for (const change of changes) {
      const known = found.get(keyOf(change));
      const start = known ?? (event.reversal ? startOfMove(change, earlier.get(keyOf(change))) : change);
      const logs = change.logs?.before && !known?.logs ? { before: change.logs.before } : known?.logs;
      if (change.kind !== "text") found.set(keyOf(change), { ...start, logs, time: undefined });
    }
  }
  return [...found.values()];
}

function startsOf(acting: Acting, first: Step, events: readonly Event[], paths: readonly string[]): Change[] {
  const { log } = acting;
  const { number } = first;
  const around = log.steps.find((step) => step.number < number && number <= (step.spansUntil ?? 0));
  if (around)
    throw new Failure(
      `${number} came in the middle of ${around.number} (${around.line}); try ':undo --to ${around.number}'`,
    );
  if (number < (log.wholeFrom ?? 0))
    throw new Failure(
      `not all that has happened since ${number} is still known; ':undo ${number}' takes back that step alone`,
    );
  const all = firstChanges(acting, first, events);
  const notKept = [...new Set(events.flatMap(({ step, reversal }) => (reversal ? [] : (step.notKept ?? []))))];
  const needed = paths.length > 0 ? paths.flatMap((path) => namesMatching(acting, notKept, path)) : notKept;
  const remedy = `':undo --to ${number} -- PATH...' goes back with only some files`;
  if (needed.length > 0)
    throw new Refusal(`cannot go back to before ${number}, and nothing was changed:`, [
      `evicted, forgotten or not kept: ${someOf(needed)}`,
      remedy,
    ]);
  if (paths.length === 0) return all;
  const files = ofKind(all, "file", "index");
  const names = new Set(filesNamed(acting, namesOf(files), paths, `no step since ${number} has changed`));
  return files.filter(({ name }) => names.has(name));
}

async function changesFromNow(
  store: Store,
  starts: readonly Change[],
): Promise<{ changes: Change[]; inOperation: boolean }> {
  const { repo } = store;
  const copies = store.copiesIn();
  const keeper = new Keeper({
    directory: undefined,
    copies,
    known: [],
    bytes: 0,
    forgotten: [],
    hashesUpTo: Number.POSITIVE_INFINITY,
  });
  const names = namesOf(ofKind(starts, "file"));
  const now = await takeSnapshot({ repo, keeper, effects: {}, moment: "after", earlier: [], names, include: [] });
  const unread = names.filter((name) => now.files.get(name)?.value === undefined);
  if (unread.length > 0) throw new Failure(`cannot read ${someOf(unread)}, so nothing was changed`);
  return { changes: (await changesTo({ repo, copies }, now, starts)).map(reversed), inOperation: now.refs.inOperation };
}

async function remarksOn({ store, log }: Acting, first: Step, events: readonly Event[]): Promise<string[]> {
  const stops = events.flatMap(({ step: { number, line, stop }, reversal }) =>
    stop && !reversal ? `not taken back: ${number} (${line}): ${stop[0]}` : [],
  );
  const leftOut = [...((await readLook(store))?.snapshot.files ?? [])].flatMap(([name, { notKept }]) =>
    notKept ? name : [],
  );
  return [
    ...stops,
    ...(leftOut.length > 0 ? [`left as it is, since no look keeps it: ${someOf(leftOut)}`] : []),
    ...(first.number < (log.watchedFrom ?? log.next)
      ? ["edits that were made before the first look are left as they are"]
      : []),
  ];
}

/** Gives the lines to print. */
export async function goBack(acting: Acting, target: Target, paths: readonly string[]): Promise<string[]> {
  const { store, log, isDryRun } = acting;
  const first = numbered(log, target.number);
  const events = eventsIn(log).filter(
    ({ step, reversal }) => (reversal ? reversal.next - 1 : step.number) >= first.number,
  );
  const text = target.text === undefined ? undefined : textNumbered(acting, target);
  const label = text ? `${target.number}.${target.text}` : `before ${target.number}`;
  if (text) filesNamed(acting, [text.name], paths, `${label} is not a text of`);
  const starts: Change[] = text
    ? [{ kind: "file", name: text.name, before: text.before, after: null }]
    : startsOf(acting, first, events, paths);
  const { changes, inOperation } = await changesFromNow(store, starts);
  const remarks = text || paths.length > 0 ? [] : await remarksOn(acting, first, events);
  if (changes.every(isIncidental)) return [`All is as it was ${text ? "in " : ""}${label}`, ...remarks];

  const line = commandLine([
    ":undo",
    "--to",
    label.replace("before ", ""),
    ...(paths.length > 0 ? ["--", ...paths] : []),
  ]);
  const endsInOperation = text || paths.length > 0 ? inOperation : first.inOperation.before;
  const sizes = { summary: "", bytes: 0, ignoredBytes: 0 };
  const step: Step = {
    number: log.next,
    time: Date.now(),
    touched: lastTouchedIn(log),
    line,
    ...sizes,
    inOperation: { before: inOperation, after: endsInOperation },
    undone: true,
    isBroad: true,
  };
  const directory = store.directory(step.number, false);
  const copies = store.copiesIn(...new Set(events.map((event) => event.step.number)));
  const wanted = ofKind(changes, "file", "operation").filter(({ after }) => after?.type === "copy");
  const missing = namesOf(wanted.filter(({ after }) => !copies.pathOf(after)));
  if (missing.length > 0)
    throw new Refusal(`cannot go back to ${label}, and nothing was changed:`, [
      `evicted, forgotten or not kept: ${someOf(missing)}`,
    ]);
  if (!isDryRun) remove(directory);
  for (const copy of isDryRun ? [] : wanted.flatMap(copiesIn)) {
    const [source, path] = [copies.pathOf(copy), `${store.directory(step.number)}/${copy.hash}`];
    if (source && !lstatOf(path)) linkOrCopy(source, path);
  }
  const withStep = { ...acting, log: { ...log, next: log.next + 1, steps: [...log.steps, step] } };
  const [, ...lines] = await reverse(withStep, step, { number: step.number, to: "after" }, changes).catch(
    (error: unknown) => {
      throw error instanceof Refusal
        ? new Refusal(`cannot go back to ${label}, and nothing was changed:`, error.details)
        : error;
    },
  );
  const heading = isDryRun
    ? `Would go back to ${label}`
    : `Went back to ${label}, as step ${step.number}, which :undo takes back`;
  return [heading, ...lines, ...remarks];
}
