// Putting changes, and the content that they need, into a step.

import { readFileSync } from "node:fs";
import { HASH } from "../../git/head.ts";
import { Failure } from "../../process/failure.ts";
import { type Change, copiesIn, ofKind } from "../change.ts";
import { causeOf } from "../repo.ts";
import type { NotKept } from "../snapshot/compare.ts";
import { PAST_SIZE, SMALL_BYTES } from "../snapshot/keeper.ts";
import type { Copies } from "../state/content.ts";
import { linkOrCopy, lstatOf, remove } from "../state/disk.ts";
import { namesCommits } from "../state/operation.ts";
import { hasStorableName, type Log, type Step } from "./format.ts";
import { bytesOfWork } from "./limits.ts";
import type { Store } from "./store.ts";
import { numberTexts } from "./texts.ts";
import { touch } from "./timeline.ts";

export function newStep(
  store: Store,
  log: Log,
  fields: Pick<Step, "line" | "time" | "inOperation"> & Partial<Step>,
): Step {
  const step: Step = { number: log.next++, touched: 0, summary: "", bytes: 0, ignoredBytes: 0, ...fields };
  remove(store.directory(step.number, false));
  return step;
}

/** Gives the step each change's `before`, and its `after` if that is small: `--show` needs it. */
export function keepCopies(
  store: Store,
  log: Log,
  step: Step,
  changes: readonly Change[],
  copies: Copies,
): { kept: Change[]; notKept: NotKept[] } {
  const directory = store.directory(step.number);
  const { bytes } = store.settings;
  let [room, roomForIgnored] = [
    bytes - (step.kind ? 0 : step.bytes),
    bytes - bytesOfWork(log.steps) - step.ignoredBytes,
  ];
  const notKept: NotKept[] = [];
  const link = (source: string, hash: string, most: number): void => {
    const size = lstatOf(source)?.size ?? 0;
    if (size > most) throw new Failure(PAST_SIZE);
    linkOrCopy(source, `${directory}/${hash}`);
    [room, roomForIgnored] = [room - size, roomForIgnored - size];
  };
  const kept = changes
    .toSorted((a, b) => Number(a.ignored ?? false) - Number(b.ignored ?? false))
    .filter((change) => {
      const { name, ignored } = change;
      try {
        if (!hasStorableName(change)) throw new Failure("not a name that gitsh may write to");
        const before = copiesIn(change).find((copy) => copy === change.before);
        if (!before || lstatOf(`${directory}/${before.hash}`)) return true;
        const source = copies.pathOf(before);
        if (!source) throw new Failure("not copied");
        link(source, before.hash, ignored ? Math.min(room, roomForIgnored) : room);
        return true;
      } catch (error) {
        notKept.push({ name, cause: causeOf(error), ignored });
        return false;
      }
    });
  for (const { after } of ofKind(kept, "file", "operation")) {
    const source = copies.pathOf(after);
    const fits = source && (lstatOf(source)?.size ?? 0) <= Math.min(SMALL_BYTES, roomForIgnored);
    if (fits && after?.type === "copy" && !lstatOf(`${directory}/${after.hash}`)) link(source, after.hash, SMALL_BYTES);
  }
  return { kept, notKept };
}

/** Makes the step the newest, with these changes. */
export function putStep(store: Store, log: Log, step: Step, changes: readonly Change[]): void {
  store.writeChanges(step, numberTexts(changes));
  touch(log, step);
  if (step.number < log.next - 1) step.spansUntil = log.next - 1;
  log.steps = [...log.steps.filter((each) => each !== step), step];
}

/** The commits that an operation's files name, on either side. */
export function commitsOfOperation(changes: readonly Change[], copies: Copies): string[] {
  return ofKind(changes, "operation")
    .flatMap((change) => (namesCommits(change.name) ? copiesIn(change) : []))
    .flatMap((copy) => copies.pathOf(copy) ?? [])
    .flatMap((path) => readFileSync(path, "latin1").split("\n"))
    .filter((line) => HASH.test(line));
}
