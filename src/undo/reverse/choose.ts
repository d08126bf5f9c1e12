// Which step is meant. Where that is in doubt, none is.

import { relative, resolve } from "node:path";
import { Failure } from "../../process/failure.ts";
import { physicalPath } from "../../process/lookup.ts";
import { ofKind } from "../change.ts";
import type { Log, Step } from "../store/format.ts";
import { readRefs } from "../things/refs.ts";
import { Refusal } from "./moves.ts";
import type { Occasion } from "./reverse.ts";

/** What the shell knows about what a bare `:undo` can mean. */
export interface Intent {
  /** The steps of the line, if it has run a git command. */
  readonly ofLine: readonly number[] | undefined;
  /** The shell has run a git command that could change things, and that was not recorded. */
  readonly hasUnrecorded: boolean;
}

export function numbered({ steps }: Log, number: number): Step {
  const step = steps.find((each) => each.number === number);
  if (!step) throw new Failure(`there is no step ${number}; ':undo --list' shows them`);
  return step;
}

/** One that cannot be undone is passed over once it has been told of. */
function isStillToUndo({ undone, passed, summary }: Step): boolean {
  return undone !== true && !(passed && summary === "");
}

export function newestToUndo({ steps }: Log): Step {
  const step = steps.findLast(isStillToUndo);
  if (!step) throw new Failure("there is nothing to undo");
  return step;
}

export async function stepToUndo({ store, log }: Occasion, { ofLine, hasUnrecorded }: Intent): Promise<Step> {
  const offer = (): string[] => {
    const step = log.steps.findLast(isStillToUndo);
    return step ? [`':undo ${step.number}' takes back the last step that was recorded: ${step.line}`] : [];
  };
  if (hasUnrecorded) throw new Refusal("a git command has run that was not recorded, so nothing was undone", offer());
  const step = ofLine
    ? log.steps.findLast((each) => ofLine.includes(each.number) && isStillToUndo(each))
    : newestToUndo(log);
  if (!step) throw new Failure("this line has changed nothing, so nothing was undone");
  if (step.killed === undefined && log.seen !== (await readRefs(store.site, false)).fingerprint)
    throw new Refusal("refs or stashes have changed unrecorded since the last step, so nothing was undone", offer());
  return step;
}

export function stepToRedo({ steps }: Log): Step {
  const [step] = steps.filter(({ undone }) => undone).sort((a, b) => b.touched - a.touched);
  if (!step) throw new Failure("there is nothing to redo");
  return step;
}

/** The step's files that the paths name: themselves, as a directory above them, or as a pattern. */
export function filesNamed({ store, cwd }: Occasion, step: Step, paths: readonly string[]): string[] {
  const names = [...new Set(ofKind(store.changesOf(step), "file", "index").map(({ name }) => name))];
  const top = physicalPath(store.site.workTree ?? cwd);
  return paths.flatMap((path) => {
    const wanted = relative(top, resolve(cwd, path));
    const exact = names.filter((name) => wanted === "" || name === wanted || name.startsWith(`${wanted}/`));
    const found = exact.length > 0 ? exact : names.filter((name) => new Bun.Glob(wanted).match(name));
    if (found.length === 0 || path === "") throw new Failure(`${step.number} (${step.line}) did not change '${path}'`);
    return found;
  });
}
