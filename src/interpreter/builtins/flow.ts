import { expandHome } from "../../expansion/home.ts";
import { STATUS } from "../../process/failure.ts";
import { pathFrom, statOf } from "../../process/lookup.ts";
import { report, Stop } from "../failure.ts";
import { runFile } from "../script.ts";
import type { Shell } from "../shell.ts";
import type { Builtin } from "./builtin.ts";

const MAX_SOURCE_DEPTH = 100;

export const source: Builtin = {
  parameters: "path",
  summary: "Run a file of gitsh commands in this shell",
  details: "The variables that it sets and the directory that it changes to last.",
  async run(shell: Shell, args: readonly string[]): Promise<number | "usage"> {
    const [path] = args;
    if (!path || args.length > 1) return "usage";
    if (shell.sourceDepth >= MAX_SOURCE_DEPTH) {
      await report(shell, `:source is nested past the limit of ${MAX_SOURCE_DEPTH} files`);
      // Merely failing would let a file that sources itself twice run 2¹⁰⁰ times.
      throw new Stop("abandon", STATUS.failure);
    }
    const file = statOf(pathFrom(shell.scope.cwd, path)) ? path : expandHome(shell.scope, path);
    return runFile({ ...shell, sourceDepth: shell.sourceDepth + 1 }, file);
  },
};

export const exit: Builtin = {
  parameters: "[status]",
  summary: "Leave gitsh, or the sub-shell",
  details: "The status is the last command's unless one is given.",
  async run(shell: Shell, args: readonly string[]): Promise<"usage"> {
    const [status] = args;
    if (args.length > 1 || (status !== undefined && !/^\d{1,9}$/.test(status))) return "usage";
    throw new Stop("exit", status === undefined ? shell.scope.status : Number(status) % 256);
  },
};
