import { expandAsSh } from "../expansion/as-sh.ts";
import type { Field } from "../expansion/expand.ts";
import { expandWords, plainFields, toArguments } from "../expansion/expand.ts";
import { isGitProgram } from "../git/commands.ts";
import { Failure } from "../process/failure.ts";
import type { Command } from "../syntax/tree.ts";
import { shapeOf } from "../syntax/walk.ts";
import { builtins, runBuiltin } from "./builtins/table.ts";
import { contextOf } from "./context.ts";
import { callFunction } from "./control/functions.ts";
import type { Meaning } from "./first-word.ts";
import { hasHabits, markedMeaning, meaningToRun } from "./first-word.ts";
import { configOnce, isTrusted } from "./git/choose.ts";
import { prepareGit, runGitProgram } from "./git/command.ts";
import { isForProgram, isRmOrMv } from "./habits/untracked.ts";
import type { Prepared } from "./prepared.ts";
import { traced } from "./prepared.ts";
import { programArguments, runProgram } from "./program.ts";
import type { Shell } from "./shell.ts";
import { hintAtSync } from "./stacks/hint.ts";
import { recordPrograms } from "./undo/record.ts";

function prepareOwn(
  shell: Shell,
  { kind, name }: Meaning & { name: string },
  fields: readonly Field[],
): Prepared | Promise<Prepared> {
  const own = kind === "function" ? shell.scope.functionNamed(name) : undefined;
  if (!own && name === "defer") throw new Failure("a block in ( ) must follow :defer, starting on this line");
  const takes = own ? undefined : builtins().get(name)?.takes;
  const words =
    takes === "assignments" ? fields.map((field) => ({ ...field, text: field.assignment ?? field.text })) : fields;
  const args = toArguments(shell.scope, words, takes !== "text");
  const run: Prepared = (inner) => (own ? callFunction(inner, name, own, args) : runBuiltin(inner, name, args));
  return shell.session.trace ? traced(shell, [`:${name}`, ...args], run) : run;
}

function prepareProgram(
  shell: Shell,
  { words }: Command,
  fields: readonly Field[],
  path?: string,
): Prepared | Promise<Prepared> {
  const argv = programArguments(shell, words[0], toArguments(shell.scope, fields, true));
  const isGit = isGitProgram(argv[0]);
  return traced(shell, argv, (inner) =>
    isGit
      ? runGitProgram(inner, argv)
      : recordPrograms(inner, { commands: [argv] }, (recorded) => runProgram(recorded, argv, undefined, path)),
  );
}

function prepareShFunction(shell: Shell, fields: readonly Field[]): Prepared | Promise<Prepared> {
  const argv = toArguments(shell.scope, fields, true);
  return traced(shell, argv, async (inner) => (await import("./sh/run.ts")).runInBash(inner, '"$@"', argv));
}

async function prepareBare(
  shell: Shell,
  command: Command,
  fields: readonly Field[],
  piped: boolean,
): Promise<Prepared> {
  const config = configOnce(shell);
  const words = fields.map((field) => field.text);
  const meaning = await meaningToRun(shell, config, { words, ...shapeOf(command, piped) });
  if (meaning.kind === "hidden") {
    const offer = `type 'git ${words[0]}' to run it, or '${meaning.spelling}' for what it hides`;
    throw new Failure(`${words[0]} is an alias of this repository, which you have not used git in yet: ${offer}`);
  }
  if (meaning.kind === "program") hintAtSync(shell, words);
  if (meaning.kind === "program") return prepareProgram(shell, command, fields, meaning.path);
  if (meaning.kind === "sh") return prepareShFunction(shell, fields);
  if ("name" in meaning) return prepareOwn(shell, meaning, fields.slice(1));
  if (isRmOrMv(words[0]) && shell.origin?.isTyped && hasHabits(await config(), await isTrusted(shell))) {
    const [name = "", ...args] = toArguments(shell.scope, fields, true);
    const expanded = [name, ...args].map((text) => ({ text }));
    const isProgram = meaning.kind === "git" && (await isForProgram(shell, name, args));
    return isProgram ? prepareProgram(shell, command, expanded) : prepareGit(shell, config, expanded, piped);
  }
  return prepareGit(shell, config, fields.slice(meaning.isPrefix ? 1 : 0), piped);
}

/** The kind of command is decided here, after expansion. */
function prepareFields(
  shell: Shell,
  command: Command,
  fields: readonly Field[],
  piped: boolean,
): Prepared | Promise<Prepared> {
  const first = fields[0];
  // As in sh, `$@` with no arguments is no command.
  if (!first) return async () => 0;
  if (command.bang) return prepareProgram(shell, command, fields);
  const meaning = markedMeaning(shell, first.text);
  if (!meaning) return prepareBare(shell, command, fields, piped);
  if (meaning.kind === "program") return prepareProgram(shell, command, fields.with(0, { text: meaning.name }));
  return prepareOwn(shell, meaning, fields.slice(1));
}

/** A command is `piped` if it is the first to run after a `|`. */
export function prepareCommand(shell: Shell, command: Command, piped: boolean): Prepared | Promise<Prepared> {
  const isSh = shell.origin?.isSh;
  const plain = !isSh && plainFields(shell.scope, command.words);
  if (plain) return prepareFields(shell, command, plain, piped);
  return (isSh ? expandAsSh : expandWords)(contextOf(shell), command.words).then((fields) =>
    prepareFields(shell, command, fields, piped),
  );
}
