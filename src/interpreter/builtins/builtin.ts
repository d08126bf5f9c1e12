import type { Shell } from "../shell.ts";

export interface Builtin {
  /** What follows the name in its usage line. */
  readonly parameters: string;
  readonly summary: string;
  readonly details: string;
  /** How its words expand, if not with globs. */
  readonly takes?: "text" | "assignments";
  /** Gives "usage" for wrong arguments. */
  run(shell: Shell, args: readonly string[]): number | "usage" | Promise<number | "usage">;
}
