import type { Stage } from "../git/call.ts";
import type { Shell } from "../shell.ts";

/** Runs a typed line, or a top-level statement of a script. */
export function inStep(_shell: Shell, _line: string, run: () => Promise<number>): Promise<number> {
  return run();
}

export const recorded: Stage = (call, next) => next(call);
