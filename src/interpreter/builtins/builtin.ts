import type { Shell } from "../shell.ts";

export interface Builtin {
  /** What follows the name in its usage line. */
  readonly parameters: string;
  readonly summary: string;
  readonly details: string;
  /** Gives "usage" for wrong arguments. */
  run(shell: Shell, args: readonly string[]): Promise<number | "usage">;
}
