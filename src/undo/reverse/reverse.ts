// Undo and redo, which differ only in the side of a step that they go to.

import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { Failure } from "../../process/failure.ts";
import { stampKey, stampOf } from "../../process/file-stamp.ts";
import { type Change, compose, namesOf, ofKind } from "../change.ts";
import { readLook, recordedSince, writeLook } from "../look/stored.ts";
import { causeOf, type Repo } from "../repo.ts";
import { remove } from "../state/disk.ts";
import { isIncidental } from "../state/operation.ts";
import { fingerprintOf, readRefs } from "../state/refs.ts";
import { Tree } from "../state/tree.ts";
import type { Request, Step } from "../store/format.ts";
import { prune } from "../store/limits.ts";
import { isLeftAlone, movesOf, touch } from "../store/timeline.ts";
import { someOf } from "../summary.ts";
import { type Acting, Refusal } from "./acting.ts";
import { check, type Plan } from "./check.ts";
import { takeLocks } from "./git-locks.ts";
import { moveRefs, moveTheRest } from "./perform.ts";
import { prepare } from "./prepare.ts";
import { hashesGivenUp, pushedNotes, reportOf } from "./report.ts";

function stampsOf({ root }: Repo, moves: readonly Change[]): string {
  const tree = new Tree(root);
  return ofKind(moves, "file")
    .map(({ name }) => stampKey(stampOf(tree.stat(name))))
    .join("\n");
}

function undoneAfter(step: Step, changes: readonly Change[], request: Request): Step["undone"] {
  const { to, files } = request;
  if (to === "after") return undefined;
  const count = (asked: Omit<Request, "number">): number =>
    movesOf(step, changes, asked).filter((move) => !isIncidental(move)).length;
  return !files || count(request) === count({ to })
    ? true
    : [...new Set([...(Array.isArray(step.undone) ? step.undone : []), ...files])];
}

/** Also into the stored look, so that the next one does not take it for something that happened elsewhere. */
async function writeDown(
  { store, log }: Acting,
  step: Step,
  { to, files }: Request,
  made: readonly Change[],
): Promise<void> {
  const stored = await readLook(store);
  const since = stored ? compose(recordedSince(store, log, stored), made) : [];
  log.seen = fingerprintOf(await readRefs(store.repo));
  log.pending = undefined;
  touch(log, step);
  // A step of `--to` is carried out as a redo, though it has never been undone.
  if (step.reversals || to === "before")
    step.reversals = [...(step.reversals ?? []), { touched: step.touched, next: log.next, to, files }];
  prune(store, log);
  store.writeLog(log);
  try {
    if (stored) writeLook(store, log, { ...stored, since });
  } catch {
    // The next look reads it from the log.
  }
}

async function carryOut(
  acting: Acting,
  step: Step,
  request: Request,
  changes: readonly Change[],
  scratch: string,
): Promise<Plan> {
  const { store, log, cwd, isDryRun } = acting;
  const { repo } = store;
  const [verb, isResumed] = [request.to === "before" ? "undo" : "redo", log.pending === request];
  const moves = movesOf(step, changes, request);
  using _ = isDryRun ? undefined : takeLocks(repo, moves);
  const stamps = stampsOf(repo, moves);
  const plan = await check(repo, step, request, { moves, scratch, isResumed });
  if (isDryRun) return plan;
  const message = `gitsh: ${verb} ${step.number}`;
  let hasBegun = isResumed;
  try {
    const prepared = await prepare(store, step, { changes, plan, to: request.to, scratch });
    if (stampsOf(repo, moves) !== stamps) throw new Failure("a file was saved just now");
    store.writeLog({ ...log, pending: request });
    await moveRefs(repo, plan, message).catch(async (error: unknown) => {
      hasBegun ||= (await readRefs(repo).catch(() => undefined))?.listing !== plan.refs.listing;
      if (!hasBegun) store.writeLog(log);
      throw error;
    });
    hasBegun = true;
    await moveTheRest(repo, plan, prepared, { message, scratch, cwd, isResumed });
    step.undone = undoneAfter(step, changes, request);
    await writeDown(acting, step, request, isResumed ? plan.moves : plan.due);
    return plan;
  } catch (error) {
    if (hasBegun)
      throw new Failure(
        `the ${verb} of ${step.number} stopped halfway (${causeOf(error)}); the next :${verb} finishes it`,
      );
    throw new Failure(`cannot ${verb} ${step.number} (${step.line}), and nothing was changed: ${causeOf(error)}`);
  }
}

/** What the step holds that no undo puts back. */
export function leftOverNotes(step: Step, changes: readonly Change[]): string[] {
  const names = step.kind
    ? []
    : namesOf(changes.filter((change) => change.before !== null && isLeftAlone(step, change)));
  return names.length > 0 ? [`':undo --into DIR ${step.number}' writes what else was kept of ${someOf(names)}`] : [];
}

async function remarks(repo: Repo, step: Step, changes: readonly Change[], due: readonly Change[]): Promise<string[]> {
  return [
    ...(await pushedNotes(repo, due)),
    ...(step.commitAgain && ofKind(due, "head").length > 0
      ? [`to commit again with its message: ${step.commitAgain}`]
      : []),
    ...(step.incomplete ? ["some of its files were not kept"] : []),
    ...leftOverNotes(step, changes),
  ];
}

/** Gives the lines to print. */
export async function reverse(
  acting: Acting,
  step: Step,
  request: Request,
  given?: readonly Change[],
): Promise<string[]> {
  const { store, log, isDryRun } = acting;
  const changes = given ?? store.changesOf(step);
  const isUndo = request.to === "before";
  if (!isDryRun) remove(`${store.path}/work`);
  const scratch = isDryRun ? mkdtempSync(`${tmpdir()}/gitsh-`) : store.directory("work");
  try {
    const { due } = await carryOut(acting, step, request, changes, scratch);
    const lines = reportOf(due, step.inOperation[request.to], isDryRun);
    if (due.every(isIncidental)) lines.push("all was as it should be already");
    if (step.isBroad) lines.push(...hashesGivenUp(due));
    if (isUndo) lines.push(...(await remarks(store.repo, step, changes, due)));
    const verb = isDryRun ? (isUndo ? "Would undo" : "Would redo") : isUndo ? "Undid" : "Redid";
    return [`${verb} ${request.files && step.undone !== true ? "part of " : ""}${step.number}: ${step.line}`, ...lines];
  } catch (error) {
    if (!(error instanceof Refusal) || log.pending !== request || isDryRun) throw error;
    // An interrupted undo that can no longer be finished must not stand in the way of all others.
    step.undone ??= namesOf(ofKind(movesOf(step, changes, request), "file", "index"));
    store.writeLog({ ...log, pending: undefined });
    throw new Refusal(
      `${isUndo ? "an undo" : "a redo"} of ${step.number} was interrupted, and cannot be finished:`,
      error.details,
    );
  } finally {
    remove(scratch);
  }
}
