// What `:undo` and `:redo` can be asked to do. Each gives the lines to print.

import type { Described } from "../git/listings/records.ts";
import { Failure } from "../process/failure.ts";
import { pathFrom } from "../process/lookup.ts";
import { describeSteps } from "./list.ts";
import { recover, recoverIfAlone } from "./record/recover.ts";
import { filesNamed, type Intent, newestToUndo, numbered, stepToRedo, stepToUndo } from "./reverse/choose.ts";
import { writeInto } from "./reverse/into.ts";
import { Refusal } from "./reverse/moves.ts";
import { type Occasion, reverse } from "./reverse/reverse.ts";
import { type Log, type Step, VERSION } from "./store/format.ts";
import { type Limits, unexpired } from "./store/limits.ts";
import type { Store } from "./store/store.ts";
import { counted } from "./summary.ts";
import { lstatOf, namesIn, remove } from "./things/disk.ts";
import { unpinAll } from "./things/objects.ts";

export type Setting = Omit<Occasion, "log">;

/** Long enough for another shell to close a step whose command has just ended. */
const PATIENCE_MS = 200;

function currentLog(store: Store, limits: Limits): Log {
  const log = store.readLog();
  return { ...log, steps: unexpired(log, limits) };
}

async function alone<T>(store: Store, act: () => Promise<T>): Promise<T> {
  if (!store.exists) return act();
  const release = await store.lock("use", "exclusive", PATIENCE_MS);
  if (!release) throw new Failure("a git command of another gitsh is still at work here, so nothing was changed");
  return act().finally(release);
}

/** Finishes an interrupted undo or redo in place of anything else. */
function changing(
  setting: Setting,
  isBare: boolean,
  act: (occasion: Occasion) => Promise<string[]>,
): Promise<string[]> {
  const { store, limits } = setting;
  store.readLog();
  return alone(store, async () => {
    await recover(store, limits).catch((error: unknown) => {
      if (isBare) throw error;
    });
    const occasion = { ...setting, log: currentLog(store, limits) };
    const { pending } = occasion.log;
    const step = occasion.log.steps.find(({ number }) => number === pending?.number);
    if (!pending || !step) return act(occasion);
    const lines = await reverse(occasion, step, pending);
    return [...lines, "that had been interrupted, and came first: nothing else was done"];
  });
}

/** For what only reads, and must work while another shell records. */
async function logToRead({ store, limits }: Setting): Promise<Log> {
  store.readLog();
  await recoverIfAlone(store, limits);
  return currentLog(store, limits);
}

function stopAt({ store, log, isDryRun }: Occasion, step: Step): never {
  const [reason = "none of what it changed could be kept", ...details] = step.stop ?? [];
  step.passed = true;
  if (!isDryRun) store.writeLog(log);
  const next = step.summary
    ? "the next :undo takes back the rest of it"
    : "the next :undo goes on to the step before it";
  throw new Refusal(`stopped at ${step.number} (${step.line}): ${reason}`, isDryRun ? details : [...details, next]);
}

export function undo(
  setting: Setting,
  number: number | undefined,
  paths: readonly string[],
  intent: Intent,
): Promise<string[]> {
  return changing(setting, number === undefined, async (occasion) => {
    const step = number === undefined ? await stepToUndo(occasion, intent) : numbered(occasion.log, number);
    if (step.undone === true)
      throw new Failure(`${step.number} is undone already; ':redo ${step.number}' does it again`);
    const files = paths.length > 0 ? filesNamed(occasion, step, paths) : undefined;
    if (!files && (step.summary === "" || (step.stop && !step.passed))) stopAt(occasion, step);
    return reverse(occasion, step, { number: step.number, to: "before", files });
  });
}

export function redo(setting: Setting, number: number | undefined): Promise<string[]> {
  return changing(setting, false, async (occasion) => {
    const step = number === undefined ? stepToRedo(occasion.log) : numbered(occasion.log, number);
    if (!step.undone) throw new Failure(`${step.number} (${step.line}) is not undone`);
    return reverse(occasion, step, {
      number: step.number,
      to: "after",
      files: step.undone === true ? undefined : step.undone,
    });
  });
}

export async function into(setting: Setting, directory: string, number: number | undefined): Promise<string[]> {
  const log = await logToRead(setting);
  const step = number === undefined ? newestToUndo(log) : numbered(log, number);
  return writeInto(setting.store, step, { path: pathFrom(setting.cwd, directory), label: directory }, setting.isDryRun);
}

export async function list(setting: Setting): Promise<Described[]> {
  return describeSteps((await logToRead(setting)).steps);
}

/** As `list`, at the cost of no process and no write. */
export function peek(store: Store, limits: Limits): Described[] {
  return describeSteps(currentLog(store, limits).steps);
}

function soundLog(store: Store): Log | undefined {
  try {
    return store.readLog();
  } catch {
    return undefined;
  }
}

export async function forget({ store, isDryRun }: Setting): Promise<string[]> {
  const log = soundLog(store);
  const lines = [`${isDryRun ? "Would forget" : "Forgot"} ${log ? counted(log.steps.length, "step") : "all steps"}`];
  if (isDryRun || !store.exists) return lines;
  if (!lstatOf(store.path)?.isDirectory()) remove(store.path);
  if (!lstatOf(`${store.path}/locks/use`)?.isFile() || !lstatOf(`${store.path}/locks`)?.isDirectory())
    remove(`${store.path}/locks`);
  return alone(store, async () => {
    for (const name of store.exists ? namesIn(store.path) : []) if (name !== "locks") remove(`${store.path}/${name}`);
    // Only the count stays, so that no number comes to mean another step.
    if (log) store.writeLog({ version: VERSION, next: log.next, steps: [] });
    await unpinAll(store.site);
    return lines;
  });
}
