import { expandHome } from "../../expansion/home.ts";
import { signalCommands } from "../../process/executor.ts";
import { Misuse, STATUS } from "../../process/failure.ts";
import { pathFrom, statOf } from "../../process/lookup.ts";
import { limitDepth, untilReturn } from "../control/functions.ts";
import { report, Stop, stopIfInterrupted } from "../failure.ts";
import { runFile, type ScriptOptions } from "../script.ts";
import type { Shell } from "../shell.ts";
import { enclosed } from "../shell.ts";
import type { Builtin } from "./builtin.ts";

/** Undefined for wrong arguments. */
function statusFrom({ scope }: Shell, [status, ...extra]: readonly string[]): number | undefined {
  if (status === undefined) return scope.status;
  return extra.length === 0 && /^\d{1,9}$/.test(status) ? Number(status) % 256 : undefined;
}

/** Runs a file in this scope, as `:source` does. */
export async function sourceFile(
  shell: Shell,
  file: string,
  args: readonly string[],
  options: ScriptOptions = {},
): Promise<number> {
  const { sourceDepth } = shell.within;
  await limitDepth(shell, sourceDepth, (limit) => `:source is nested past the limit of ${limit} files`);
  const inner = enclosed(shell, { mayBreak: false, sourceDepth: sourceDepth + 1 });
  return untilReturn(shell, args.length > 0 ? args : undefined, () => runFile(inner, file, options));
}

export const source: Builtin = {
  parameters: "path [ARG...]",
  summary: "Run a file of gitsh commands in this shell",
  details: "The variables that it sets and the directory that it changes to last.\nThe ARGs are its $1, $2 and so on.",
  async run(shell: Shell, [path, ...args]: readonly string[]): Promise<number | "usage"> {
    if (!path) return "usage";
    return sourceFile(shell, statOf(pathFrom(shell.scope.cwd, path)) ? path : expandHome(shell.scope, path), args);
  },
};

export const exit: Builtin = {
  parameters: "[status]",
  summary: "Leave gitsh, or the sub-shell",
  details: "The status is the last command's unless one is given.",
  run(shell: Shell, args: readonly string[]): "usage" {
    const status = statusFrom(shell, args);
    if (status === undefined) return "usage";
    throw new Stop("exit", status);
  },
};

export const returnEarly: Builtin = {
  parameters: "[status]",
  summary: "Leave the function or the sourced file",
  details: "The status is the last command's unless one is given.",
  run(shell: Shell, args: readonly string[]): "usage" {
    const status = statusFrom(shell, args);
    if (status === undefined) return "usage";
    if (!shell.within.call && shell.within.sourceDepth === 0)
      throw new Misuse("return: not in a function or a sourced file");
    throw new Stop("return", status);
  },
};

export function loopControl(name: "break" | "continue", summary: string): Builtin {
  return {
    parameters: "",
    summary,
    details: "It cannot reach a loop from inside a function, a sub-shell or a pipeline.",
    run(shell: Shell, args: readonly string[]): "usage" {
      if (args.length > 0) return "usage";
      if (!shell.within.mayBreak) throw new Misuse(`${name}: not in a loop`);
      shell.scope.status = 0;
      throw new Stop(name, 0);
    },
  };
}

export const fail: Builtin = {
  parameters: "[message...]",
  summary: "End the script with a message and status 1",
  details: "It does so from a sub-shell or a pipeline too. At the prompt it ends the line.",
  async run(shell: Shell, args: readonly string[]): Promise<never> {
    await report(shell, args.join(" ") || "failed");
    throw new Stop("abandon", STATUS.failure);
  },
};

export const shift: Builtin = {
  parameters: "[N]",
  summary: "Drop the first arguments of the function or script",
  details: "It drops one, or N. If there are fewer, it drops none and fails.",
  run({ scope }: Shell, [count = "1", ...extra]: readonly string[]): number | "usage" {
    if (extra.length > 0 || !/^\d+$/.test(count)) return "usage";
    if (Number(count) >= scope.args.length) return STATUS.failure;
    scope.args = scope.args.toSpliced(1, Number(count));
    return 0;
  },
};

/** After Escape or Ctrl-C in a list or a question, which has kept the signal from a pipeline's other stages. */
export function giveUp(shell: Shell): never {
  // After a real signal, the commands that are running may be the deferred ones.
  stopIfInterrupted(shell);
  shell.session.interruption.abort();
  signalCommands("SIGINT");
  throw new Stop("abandon", STATUS.interrupted);
}
