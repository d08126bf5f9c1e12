// Which step, and which of its files, are meant. Where that is in doubt, none is.

import { relative, resolve } from "node:path";
import { Failure } from "../../process/failure.ts";
import { physicalPath } from "../../process/lookup.ts";
import { type Change, ofKind } from "../change.ts";
import { readRefs } from "../state/refs.ts";
import { nameKey } from "../state/tree.ts";
import type { Log, Step } from "../store/format.ts";
import { type Acting, Refusal } from "./acting.ts";
import { hasFingerprint } from "./check.ts";

/** What the shell knows about what a bare `:undo` can mean. */
export interface Intent {
  /** The steps of the line, if it has run a git command or a recorded program. */
  readonly ofLine: readonly number[] | undefined;
  /** The steps of a script's earlier lines. */
  readonly ofScript: readonly number[];
  /** The shell has run a git command that could change things, and that was not recorded. */
  readonly hasUnrecorded: boolean;
}

/** A step, or with `text` one of its earlier texts, as in `56.3`. */
export interface Target {
  readonly number: number;
  readonly text?: number;
}

export function numbered({ steps }: Log, number: number): Step {
  const step = steps.find((each) => each.number === number);
  if (!step) throw new Failure(`there is no step ${number}; ':undo --list' shows them`);
  return step;
}

export function textNumbered({ store, log }: Acting, { number, text }: Target): Change<"text"> {
  const found = ofKind(store.changesOf(numbered(log, number)), "text").find((change) => change.number === text);
  if (!found) throw new Failure(`there is no earlier text ${number}.${text}; ':undo --list -- PATH' shows them`);
  return found;
}

/** Someone's typing is never taken back unasked. */
function stillToUndo({ steps }: Log): Step[] {
  return steps.filter(({ kind, undone, isPassed }) => kind !== "edits" && undone !== true && !isPassed);
}

export function newestToUndo(log: Log): Step {
  const step = stillToUndo(log).at(-1);
  if (!step) throw new Failure("there is nothing to undo");
  return step;
}

export async function stepToUndo({ store, log }: Acting, { ofLine, ofScript, hasUnrecorded }: Intent): Promise<Step> {
  const steps = stillToUndo(log);
  const offer = (step: Step | undefined, what: string): string[] =>
    step ? [`':undo ${step.number}' takes back ${what}: ${step.line}`] : [];
  const lastRecorded = offer(steps.at(-1), "the last step that was recorded");
  if (hasUnrecorded)
    throw new Refusal("a git command has run that was not recorded, so nothing was undone", lastRecorded);
  const among = (numbers: readonly number[]): Step | undefined =>
    steps.findLast(({ number }) => numbers.includes(number));
  const step = ofLine ? among(ofLine) : (newestToUndo(log).kind && among(ofScript)) || newestToUndo(log);
  if (!step) throw new Failure("this line has changed nothing, so nothing was undone");
  const typedBefore = offer(
    steps.slice(0, steps.indexOf(step)).findLast(({ kind }) => !kind),
    "the typed step before it",
  );
  const own = `':undo ${step.number}' takes that back (${step.summary})`;
  if (step.kind)
    throw new Refusal("the newest change was made outside this shell, so nothing was undone", [own, ...typedBefore]);
  if (step.isLong && !ofLine)
    throw new Refusal(
      `${step.line} ran for long enough that files may have been saved elsewhere, so nothing was undone`,
      [own, ...typedBefore],
    );
  if (step.killed === undefined && !hasFingerprint(await readRefs(store.repo), log.seen))
    throw new Refusal(
      "refs or stashes have changed unrecorded since the last step, so nothing was undone",
      lastRecorded,
    );
  return step;
}

export function stepToRedo({ steps }: Log): Step {
  const [step] = steps.filter(({ undone }) => undone).sort((a, b) => b.touched - a.touched);
  if (!step) throw new Failure("there is nothing to redo");
  return step;
}

/** From the top of the work tree, for which it is empty. */
export function nameOfPath({ store, cwd }: Acting, path: string): string {
  if (path === "") throw new Failure("an empty path names no file");
  return relative(physicalPath(store.repo.workTree ?? cwd), resolve(cwd, path));
}

/** The names that a path stands for: itself, those in it as a directory, or else those that it matches as a pattern. */
export function namesMatching(acting: Acting, names: readonly string[], path: string): string[] {
  const key = (name: string): string => nameKey(acting.store.repo, name);
  const wanted = key(nameOfPath(acting, path));
  const exact = names.filter((name) => wanted === "" || `${key(name)}/`.startsWith(`${wanted}/`));
  const pattern = new Bun.Glob(wanted);
  return exact.length > 0 ? exact : names.filter((name) => pattern.match(key(name)));
}

/** Each path must stand for some name. `lack` begins the message if one does not. */
export function filesNamed(acting: Acting, names: readonly string[], paths: readonly string[], lack: string): string[] {
  return paths.flatMap((path) => {
    const found = namesMatching(acting, names, path);
    if (found.length === 0) throw new Failure(`${lack} '${path}'`);
    return found;
  });
}
