// The door for what `:undo` and `:redo` can be asked to do. Each form gives the lines to print.

import type { Invocation } from "../git/invocation.ts";
import type { Described } from "../git/listings/records.ts";
import { Failure } from "../process/failure.ts";
import { type Change, namesOf, ofKind } from "./change.ts";
import { gitEffects } from "./effects/git-commands.ts";
import { describeHolders, describeStep, leftOut } from "./list.ts";
import { catchUp } from "./look/checkpoint.ts";
import { hasLook } from "./look/stored.ts";
import { claim, kindOf, openNames } from "./record/open.ts";
import { settleIfFree, settleOpenCommands } from "./record/recover.ts";
import { type Acting, Refusal } from "./reverse/acting.ts";
import {
  filesNamed,
  type Intent,
  newestToUndo,
  numbered,
  stepToRedo,
  stepToUndo,
  type Target,
  textNumbered,
} from "./reverse/choose.ts";
import { forgetAll, forgetFiles, stopLooks } from "./reverse/forget.ts";
import { goBack } from "./reverse/go-back.ts";
import { writeInto } from "./reverse/into.ts";
import { leftOverNotes, reverse } from "./reverse/reverse.ts";
import { layOut, type Shown } from "./reverse/show.ts";
import { isIncidental } from "./state/operation.ts";
import type { Log, Step } from "./store/format.ts";
import { dropExpired, unexpired } from "./store/limits.ts";
import { type LockedLog, PATIENCE_MS, type Store } from "./store/store.ts";
import { movesOf } from "./store/timeline.ts";

export { causeOf } from "./repo.ts";
export { type Intent, Refusal, type Shown, type Target };

export interface Context extends Omit<Acting, "log"> {
  /** The same store behind the guarded git. Undefined where looks are turned off. */
  readonly watched: Store | undefined;
}

export function canChange(invocation: Invocation): boolean {
  return gitEffects(invocation) !== undefined;
}

/** Long enough for another shell to close a step whose command has just ended. */
const CLOSING = { tries: 10, ms: 20 } as const;

function acting(context: Context, log: Log): Acting {
  dropExpired(context.store, log);
  return { ...context, log };
}

async function hasLiveGitCommand(store: Store): Promise<boolean> {
  for (const name of openNames(store).filter((each) => kindOf(each) === "git")) {
    using lock = await claim(store, name);
    if (!lock) return true;
  }
  return false;
}

function atWork(): Failure {
  return new Failure("a git command of another gitsh is still at work here, so nothing was changed");
}

/** With commands that no shell waits for made into steps. If that fails, only one who `needsAll` hears of it. */
async function lockAlone(store: Store, needsAll: boolean): Promise<LockedLog> {
  for (let tries = 0; tries < CLOSING.tries; tries++) {
    using locks = new DisposableStack();
    const { log } = locks.use(await store.lockLog(PATIENCE_MS.look));
    const settled = await Promise.allSettled([settleOpenCommands(store, log, { endsNamed: true })]);
    if (needsAll && settled[0].status === "rejected") throw settled[0].reason;
    if (!(await hasLiveGitCommand(store))) return Object.assign(locks.move(), { log: store.readLog() });
    locks.dispose();
    await Bun.sleep(CLOSING.ms);
  }
  throw atWork();
}

async function lookFirst(
  { store, watched }: Context,
  { needsAll, isSparing }: { needsAll?: boolean; isSparing?: boolean },
): Promise<void> {
  store.readLog();
  if (!watched || !hasLook(store)) return;
  await catchUp(watched, isSparing).catch((error: unknown) => {
    if (needsAll) throw error;
  });
}

/** Finishes an interrupted undo or redo in place of anything else. */
async function changing(
  context: Context,
  isBare: boolean,
  act: (acting: Acting) => Promise<string[]>,
): Promise<string[]> {
  const { store } = context;
  await lookFirst(context, { needsAll: isBare });
  using locked = store.exists ? await lockAlone(store, isBare) : undefined;
  const current = acting(context, locked?.log ?? store.readLog());
  const { pending, steps } = current.log;
  const step = steps.find(({ number }) => number === pending?.number);
  if (!pending || !step) return await act(current);
  return [
    ...(await reverse(current, step, pending)),
    "that had been interrupted, and came first: nothing else was done",
  ];
}

/** For what only reads, and must work while another shell records. */
async function reading(context: Context): Promise<Acting> {
  await lookFirst(context, { isSparing: true });
  await settleIfFree(context.store);
  return acting(context, context.store.readLog());
}

function stopAt({ store, log, isDryRun }: Acting, step: Step, changes: readonly Change[], hasMoves: boolean): never {
  const kept = leftOverNotes(step, changes);
  const [
    reason = kept.length > 0 ? "it changed nothing that :undo takes back" : "none of what it changed could be kept",
    ...details
  ] = step.stop ?? [];
  [step.hasStopped, step.isPassed] = [true, !hasMoves];
  if (!isDryRun) store.writeLog(log);
  const next = hasMoves ? "the next :undo takes back the rest of it" : "the next :undo goes on to the step before it";
  throw new Refusal(`stopped at ${step.number} (${step.line}): ${reason}`, [
    ...details,
    ...kept,
    ...(isDryRun ? [] : [next]),
  ]);
}

export function undo(
  context: Context,
  number: number | undefined,
  paths: readonly string[],
  intent: Intent,
): Promise<string[]> {
  return changing(context, number === undefined, async (current) => {
    const step = number === undefined ? await stepToUndo(current, intent) : numbered(current.log, number);
    if (step.undone === true)
      throw new Failure(`${step.number} is undone already; ':redo ${step.number}' does it again`);
    const changes = current.store.changesOf(step);
    const lack = `${step.number} (${step.line}) did not change`;
    const files =
      paths.length > 0 ? filesNamed(current, namesOf(ofKind(changes, "file", "index")), paths, lack) : undefined;
    const hasMoves = step.killed !== undefined || !movesOf(step, changes, { to: "before" }).every(isIncidental);
    if (!files && (!hasMoves || (step.stop && !step.hasStopped))) stopAt(current, step, changes, hasMoves);
    return reverse(current, step, { number: step.number, to: "before", files }, changes);
  });
}

export function redo(context: Context, number: number | undefined): Promise<string[]> {
  return changing(context, false, async (current) => {
    const step = number === undefined ? stepToRedo(current.log) : numbered(current.log, number);
    if (!step.undone) throw new Failure(`${step.number} (${step.line}) is not undone`);
    return reverse(current, step, {
      number: step.number,
      to: "after",
      files: step.undone === true ? undefined : step.undone,
    });
  });
}

export function backTo(context: Context, target: Target, paths: readonly string[]): Promise<string[]> {
  return changing(context, true, (current) => goBack(current, target, paths));
}

function chosen(current: Acting, target: Target | undefined): [Step, Change[]] {
  const step = target ? numbered(current.log, target.number) : newestToUndo(current.log);
  return [step, target?.text === undefined ? current.store.changesOf(step) : [textNumbered(current, target)]];
}

export async function into(context: Context, directory: string, target: Target | undefined): Promise<string[]> {
  const current = await reading(context);
  return writeInto(current, ...chosen(current, target), directory);
}

export async function show(context: Context, target: Target | undefined, mostFiles: number): Promise<Shown> {
  const current = await reading(context);
  const [step, changes] = chosen(current, target);
  const heading = target?.text
    ? `${step.number}.${target.text}: earlier text of ${namesOf(changes)}`
    : `${step.number}: ${step.line}`;
  const shown = await layOut(current, step, changes, mostFiles);
  shown.lines.unshift(heading);
  return shown;
}

/** Newest first, at the cost of no process and no write. */
export function peek(store: Store): Described[] {
  return unexpired(store, store.readLog()).toReversed().map(describeStep);
}

export async function list(
  context: Context,
  paths: readonly string[],
): Promise<{ steps: Described[]; remarks: string[] }> {
  const current = await reading(context);
  return {
    steps: paths.length > 0 ? describeHolders(current, paths) : peek(context.store),
    remarks: await leftOut(context.store),
  };
}

export async function forget(context: Context, paths: readonly string[]): Promise<string[]> {
  const { store, isDryRun } = context;
  if (paths.length === 0)
    return forgetAll(store, isDryRun, async () => {
      if (await hasLiveGitCommand(store).catch(() => false)) throw atWork();
    });
  using _looks = isDryRun ? undefined : await stopLooks(store);
  using locked = isDryRun ? undefined : await lockAlone(store, true);
  return await forgetFiles({ ...context, log: locked?.log ?? store.readLog() }, paths);
}
