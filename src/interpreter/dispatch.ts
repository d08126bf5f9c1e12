import { commandLine } from "../process/command.ts";
import { writeMessage } from "../process/descriptors.ts";
import type { Command } from "../syntax/tree.ts";
import { runBuiltin } from "./builtins/table.ts";
import { expandWords, type Field, toArguments } from "./expand.ts";
import { asExit, prepareGit } from "./git-command.ts";
import { programArguments, runProgram } from "./program.ts";
import type { Shell } from "./shell.ts";

/** A command with every word expanded, which only needs its streams. */
export type Prepared = (shell: Shell) => Promise<number>;

export async function trace(shell: Shell, argv: readonly string[]): Promise<void> {
  if (!shell.session.trace) return;
  await writeMessage(2, `+ ${commandLine(argv)}\n`);
  shell.onTraced?.();
}

async function prepareBuiltin(shell: Shell, fields: readonly Field[]): Promise<Prepared> {
  const argv = toArguments(shell, fields, true);
  await trace(shell, argv);
  return (inner) => runBuiltin(inner, argv[0]?.slice(1) ?? "", argv.slice(1));
}

/** The kind of command is decided here, after expansion. It is `piped` if it is the first to run after a `|`. */
export async function prepareCommand(shell: Shell, command: Command, piped: boolean): Promise<Prepared> {
  const fields = await expandWords(shell, command.words);
  const [first, ...rest] = fields;
  // As in sh, `$@` with no arguments is no command.
  if (!first) return async () => 0;
  if (command.bang || first.text.startsWith("!")) {
    const program = command.bang ? first : { text: first.text.slice(1) };
    const argv = programArguments(shell, command.words[0], toArguments(shell, [program, ...rest], true));
    await trace(shell, argv);
    return (inner) => runProgram(inner, argv);
  }
  if (first.text.startsWith(":")) return prepareBuiltin(shell, fields);
  if (await asExit(shell, first.text)) return prepareBuiltin(shell, [{ text: ":exit" }, ...rest]);
  return prepareGit(shell, fields, piped);
}
