import { type ParseArgsOptionsConfig, parseArgs } from "node:util";
import type { Shell } from "../shell.ts";

export interface Options {
  /** `-n`, or gitsh's own `--dry-run`. */
  readonly isDryRun: boolean;
  readonly values: Readonly<Record<string, unknown>>;
  readonly operands: readonly string[];
}

/** For the built-ins that change a repository, which all take `-n`. Undefined if the arguments do not fit. */
export function parseOptions(
  { session }: Shell,
  args: readonly string[],
  own: ParseArgsOptionsConfig,
): Options | undefined {
  try {
    const options = { ...own, "dry-run": { type: "boolean", short: "n" } } as const;
    const parsed = parseArgs({ args: [...args], options, allowPositionals: true });
    const { "dry-run": isDryRun, ...values } = parsed.values;
    return { isDryRun: session.dryRun || isDryRun === true, values, operands: parsed.positionals };
  } catch {
    return undefined;
  }
}
