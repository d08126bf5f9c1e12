import type { Field } from "../../expansion/expand.ts";
import { toArguments } from "../../expansion/expand.ts";
import { subcommandIndex } from "../../git/arguments.ts";
import { Failure } from "../../process/failure.ts";
import type { Shell } from "../shell.ts";

/** These take plain file names, or delete for good. Git matches patterns better itself for all the rest. */
const EXPANDS_GLOBS: ReadonlySet<string> = new Set([
  "am",
  "annotate",
  "apply",
  "blame",
  "check-ignore",
  "clean",
  "hash-object",
  "mv",
  "send-email",
  "update-index",
  "worktree",
]);

export function readsPatternsFromInput(args: readonly string[]): boolean {
  return args.some((arg, index) =>
    /^-[a-zA-Z]*f(-|\/dev\/stdin)$/.test(arg + (/^-[a-zA-Z]*f$/.test(arg) ? args[index + 1] : "")),
  );
}

/** Git's arguments, with globs expanded where git would not match them. */
export function gitArguments(shell: Shell, fields: readonly Field[], piped: boolean): string[] {
  const texts = fields.map((field) => field.text);
  const subcommand = texts[subcommandIndex(texts)] ?? "";
  const takesFiles = EXPANDS_GLOBS.has(subcommand) || (subcommand === "diff" && texts.includes("--no-index"));
  const args = toArguments(shell.scope, fields, takesFiles);
  if (subcommand === "grep" && piped && !shell.origin?.isSh && !readsPatternsFromInput(args)) {
    throw new Failure("git's grep ignores the pipe: use !grep to search what is piped in");
  }
  return args;
}
