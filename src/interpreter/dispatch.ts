import { expandWords, type Field, toArguments } from "../expansion/expand.ts";
import type { Command } from "../syntax/tree.ts";
import { builtins, runBuiltin } from "./builtins/table.ts";
import { contextOf } from "./context.ts";
import { asExit } from "./first-word.ts";
import { prepareGit, runGitProgram } from "./git/command.ts";
import type { Prepared } from "./prepared.ts";
import { trace } from "./prepared.ts";
import { programArguments, runProgram } from "./program.ts";
import type { Shell } from "./shell.ts";

async function prepareBuiltin(shell: Shell, fields: readonly Field[]): Promise<Prepared> {
  const takes = builtins().get(fields[0]?.text.slice(1) ?? "")?.takes;
  const words =
    takes === "assignments" ? fields.map((field) => ({ ...field, text: field.assignment ?? field.text })) : fields;
  const argv = toArguments(shell.scope, words, takes !== "text");
  await trace(shell, argv);
  return (inner) => runBuiltin(inner, argv[0]?.slice(1) ?? "", argv.slice(1));
}

/** The kind of command is decided here, after expansion. It is `piped` if it is the first to run after a `|`. */
export async function prepareCommand(shell: Shell, command: Command, piped: boolean): Promise<Prepared> {
  const fields = await expandWords(contextOf(shell), command.words);
  const [first, ...rest] = fields;
  // As in sh, `$@` with no arguments is no command.
  if (!first) return async () => 0;
  if (command.bang || first.text.startsWith("!")) {
    const program = command.bang ? first : { text: first.text.slice(1) };
    const argv = programArguments(shell, command.words[0], toArguments(shell.scope, [program, ...rest], true));
    await trace(shell, argv);
    return (inner) => (/(^|\/)git$/.test(argv[0] ?? "") ? runGitProgram : runProgram)(inner, argv);
  }
  if (first.text.startsWith(":")) return prepareBuiltin(shell, fields);
  if (await asExit(shell, first.text)) return prepareBuiltin(shell, [{ text: ":exit" }, ...rest]);
  return prepareGit(shell, fields, piped);
}
