import { writeMessage } from "../../process/descriptors.ts";
import { excerpt, Failure, Misuse, STATUS } from "../../process/failure.ts";
import { messagePrefix, reportFailure, stopOnFailure, unstarted } from "../failure.ts";
import { BASH_BUILTINS } from "../sh/builtins.ts";
import type { Shell } from "../shell.ts";
import { STACK_BUILTINS } from "../stacks/builtins.ts";
import { UNDO_BUILTINS } from "../undo/builtins.ts";
import { ask, confirm } from "./ask.ts";
import type { Builtin } from "./builtin.ts";
import { cd } from "./cd.ts";
import { exit, fail, loopControl, returnEarly, shift, source } from "./flow.ts";
import { helpWith, usageOf } from "./help.ts";
import { math } from "./math.ts";
import { pick } from "./pick.ts";
import { echo, history } from "./printing.ts";
import { read } from "./read.ts";
import { test } from "./test.ts";
import { exportVariable, local, set, unset } from "./variables.ts";

const TABLE: ReadonlyMap<string, Builtin> = new Map(
  Object.entries({
    ask,
    break: loopControl("break", "Leave the loop"),
    cd,
    confirm,
    continue: loopControl("continue", "Go on to the loop's next round"),
    echo,
    exit,
    export: exportVariable,
    fail,
    help: helpWith(builtins),
    history,
    local,
    math,
    pick,
    q: { ...exit, summary: "The same as :exit" },
    read,
    return: returnEarly,
    set,
    shift,
    source,
    test,
    unset,
    ...BASH_BUILTINS,
    ...STACK_BUILTINS,
    ...UNDO_BUILTINS,
  }),
);

/** By name, without the colon. */
export function builtins(): ReadonlyMap<string, Builtin> {
  return TABLE;
}

export async function runBuiltin(shell: Shell, name: string, args: readonly string[]): Promise<number> {
  const builtin = TABLE.get(name);
  if (!builtin) throw new Failure(`${excerpt(name) || ":"}: command not found`, STATUS.notFound);
  let result: number | "usage";
  try {
    result = await builtin.run(shell, args);
  } catch (error) {
    // Any other failure is its answer, as that of `:cd` to a missing directory is.
    if (error instanceof Misuse) throw error;
    return stopOnFailure(shell, await reportFailure(shell, error));
  }
  if (result !== "usage") return result;
  const place = shell.origin?.file === undefined ? "" : messagePrefix(shell);
  await writeMessage(shell.streams[2], `${place}${usageOf(name, builtin)}\n`);
  return unstarted(shell, STATUS.failure);
}
