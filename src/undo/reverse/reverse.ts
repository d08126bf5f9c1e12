// Undo and redo, which differ only in the side of a step that they go to.

import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { Failure } from "../../process/failure.ts";
import { type Change, ofKind } from "../change.ts";
import { causeOf, type Site } from "../site.ts";
import type { Log, Request, Step } from "../store/format.ts";
import { type Limits, prune } from "../store/limits.ts";
import { type Store, touch } from "../store/store.ts";
import { someOf } from "../summary.ts";
import { Look, remove, stampOf } from "../things/disk.ts";
import { readRefs, STASH } from "../things/refs.ts";
import { account, pushedNotes } from "./account.ts";
import { check, type Plan } from "./check.ts";
import { lockAsGit, requireUnlocked } from "./git-locks.ts";
import { isLeftAlone, type Move, movesOf, Refusal } from "./moves.ts";
import { moveRefs, moveTheRest } from "./perform.ts";
import { prepare } from "./prepare.ts";

export interface Occasion {
  readonly store: Store;
  readonly log: Log;
  readonly limits: Limits;
  readonly isDryRun: boolean;
  /** The shell's. */
  readonly cwd: string;
}

function stampsOf({ workTree, gitDir }: Site, moves: readonly Move[]): string[] {
  const look = new Look(workTree ?? gitDir);
  return ofKind(moves, "file").map(({ name }) => stampOf(look.stat(name)));
}

function takeLocks(site: Site, moves: readonly Move[], locks: DisposableStack): void {
  if (ofKind(moves, "head", "index", "file", "operation").length > 0)
    locks.use(lockAsGit(site, `${site.gitDir}/index`));
  if (ofKind(moves, "setting").length > 0) locks.use(lockAsGit(site, `${site.commonDir}/config`));
  if (ofKind(moves, "head").length > 0) requireUnlocked(`${site.gitDir}/HEAD`);
  if (ofKind(moves, "stashes").length > 0) requireUnlocked(`${site.commonDir}/${STASH}`);
  for (const { name } of ofKind(moves, "ref")) requireUnlocked(`${site.commonDir}/${name}`);
}

function undoneAfter({ undone }: Step, { to, files }: Request, isWhole: boolean): Step["undone"] {
  if (to === "after") return undefined;
  return isWhole || !files ? true : [...new Set([...(Array.isArray(undone) ? undone : []), ...files])];
}

async function carryOut(
  occasion: Occasion,
  step: Step,
  request: Request,
  changes: Change[],
  scratch: string,
): Promise<Plan> {
  const { store, log, limits, cwd, isDryRun } = occasion;
  const { site } = store;
  const { to } = request;
  const [verb, isResumed] = [to === "before" ? "undo" : "redo", log.pending === request];
  const moves = movesOf(step, changes, request);
  using locks = new DisposableStack();
  if (!isDryRun) takeLocks(site, moves, locks);
  const stamps = stampsOf(site, moves).join("\n");
  const plan = await check(site, step, request, { moves, scratch, isResumed });
  if (isDryRun) return plan;
  const message = `gitsh: ${verb} ${step.number}`;
  let hasBegun = isResumed;
  try {
    const prepared = await prepare(store, step, { changes, plan, to, scratch, limits });
    if (stampsOf(site, moves).join("\n") !== stamps) throw new Failure("a file was saved just now");
    store.writeLog({ ...log, pending: request });
    await moveRefs(site, plan, message).catch(async (error: unknown) => {
      hasBegun ||= (await readRefs(site, true).catch(() => undefined))?.listing !== plan.refs.listing;
      if (!hasBegun) store.writeLog(log);
      throw error;
    });
    hasBegun = true;
    await moveTheRest(site, plan, prepared, { to, message, scratch, cwd, isResumed });
    log.seen = (await readRefs(site, false)).fingerprint;
    log.pending = undefined;
    step.undone = undoneAfter(
      step,
      request,
      moves.length === movesOf(step, changes, { ...request, files: undefined }).length,
    );
    touch(log, step);
    prune(store, log, limits);
    store.writeLog(log);
    return plan;
  } catch (error) {
    if (hasBegun)
      throw new Failure(
        `the ${verb} of ${step.number} stopped halfway (${causeOf(error)}); the next :${verb} finishes it`,
      );
    throw new Failure(`cannot ${verb} ${step.number} (${step.line}), and nothing was changed: ${causeOf(error)}`);
  }
}

function shortfalls(step: Step, changes: readonly Change[]): string[] {
  const left = changes.filter(
    (change) => change.before !== null && (change.kind === "spare" || isLeftAlone(step, change)),
  );
  const names = [...new Set(left.map(({ name }) => name))];
  return [
    ...(step.incomplete ? ["some of its files were not kept"] : []),
    ...(names.length > 0 ? [`':undo --into DIR ${step.number}' writes what else was kept of ${someOf(names)}`] : []),
  ];
}

/** Gives the lines to print. */
export async function reverse(occasion: Occasion, step: Step, request: Request): Promise<string[]> {
  const { store, log, isDryRun } = occasion;
  const changes = store.changesOf(step);
  const isUndo = request.to === "before";
  if (!isDryRun) remove(`${store.path}/work`);
  const scratch = isDryRun ? mkdtempSync(`${tmpdir()}/gitsh-`) : store.directory("work");
  try {
    const plan = await carryOut(occasion, step, request, changes, scratch);
    const lines = account(plan, step.underWay[isUndo ? 0 : 1], isDryRun);
    if (plan.due.length === 0) lines.push("all was as it should be already");
    if (isUndo) lines.push(...(await pushedNotes(store.site, plan)), ...shortfalls(step, changes));
    const verb = isDryRun ? (isUndo ? "Would undo" : "Would redo") : isUndo ? "Undid" : "Redid";
    return [`${verb} ${request.files && step.undone !== true ? "part of " : ""}${step.number}: ${step.line}`, ...lines];
  } catch (error) {
    // An interrupted undo that can no longer be finished must not stand in the way of all others.
    if (error instanceof Refusal && log.pending === request && !isDryRun) {
      step.undone ??= movesOf(step, changes, request).flatMap(({ kind, name }) =>
        kind === "file" || kind === "index" ? name : [],
      );
      store.writeLog({ ...log, pending: undefined });
      throw new Refusal(
        `${isUndo ? "an undo" : "a redo"} of ${step.number} was interrupted, and cannot be finished:`,
        error.details,
      );
    }
    throw error;
  } finally {
    remove(scratch);
  }
}
