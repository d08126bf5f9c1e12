import type { UserFunction } from "../../expansion/scope.ts";
import { STATUS } from "../../process/failure.ts";
import type { Definition } from "../../syntax/tree.ts";
import { isStop, report, Stop } from "../failure.ts";
import type { Call, Shell } from "../shell.ts";
import { enclosed } from "../shell.ts";
import { withDeferred } from "./defer.ts";

const MAX_DEPTH = 100;

/** The lines of comment straight above the one that `offset` is on, as one line. */
function commentAbove(source: string, offset: number): string {
  const lines: string[] = [];
  for (let end = source.lastIndexOf("\n", offset); end > 0; ) {
    const start = source.lastIndexOf("\n", end - 1);
    const comment = /^\s*#(?!!)#*(.*)$/.exec(source.slice(start + 1, end))?.[1];
    if (comment === undefined) break;
    lines.push(comment.trim());
    end = start;
  }
  return lines.reverse().join(" ").trim();
}

export function define({ scope, origin }: Shell, { name, body, start }: Definition): number {
  scope.define(name.text, { body, origin, summary: commentAbove(origin?.source ?? "", start) });
  return 0;
}

/** Merely failing would let a function or file that calls itself twice run 2¹⁰⁰ times. */
export async function limitDepth(shell: Shell, depth: number, message: (limit: number) => string): Promise<void> {
  if (depth < MAX_DEPTH) return;
  await report(shell, message(MAX_DEPTH));
  throw new Stop("abandon", STATUS.failure);
}

/** Runs what `:return` can end. With `args`, those are its `$1`… */
export async function untilReturn(
  { scope }: Shell,
  args: readonly string[] | undefined,
  run: () => Promise<number>,
): Promise<number> {
  const outer = scope.args;
  if (args) scope.args = [outer[0] ?? "", ...args];
  try {
    return await run();
  } catch (error) {
    if (isStop(error, "return")) return error.status;
    throw error;
  } finally {
    if (args) scope.args = outer;
  }
}

export async function callFunction(
  shell: Shell,
  name: string,
  { body, origin }: UserFunction,
  args: readonly string[],
): Promise<number> {
  const { callDepth } = shell.within;
  await limitDepth(shell, callDepth, (limit) => `:${name}: calls are nested past the limit of ${limit}`);
  const call: Call = { name, restores: [] };
  const inner = { ...enclosed(shell, { mayBreak: false, callDepth: callDepth + 1, call }), origin };
  try {
    return await untilReturn(shell, args, () => withDeferred(inner, (framed) => shell.session.evaluate(framed, body)));
  } finally {
    for (const restore of call.restores.reverse()) restore();
  }
}
