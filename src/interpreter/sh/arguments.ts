// What can be known of the commands in a line of sh before it runs.

import { resolve } from "node:path";
import { expandAsSh } from "../../expansion/as-sh.ts";
import { expandHome } from "../../expansion/home.ts";
import { plainValue } from "../../expansion/variables.ts";
import { isGitProgram } from "../../git/commands.ts";
import type { Body, Command, Part, Range, ShParse, Word } from "../../syntax/tree.ts";
import { bareName, commandsIn, holds, literalText, partsIn, visitStages } from "../../syntax/walk.ts";
import { contextOf } from "../context.ts";
import { inDirectory, type Shell } from "../shell.ts";
import type { Programs } from "../undo/record.ts";

const WRITING: readonly string[] = ["cp", "install", "ln", "mv", "rm", "sed", "tee", "truncate"];
const MOVING: readonly string[] = ["cd", "pushd", "popd"];

function isKnown(shell: Shell, part: Part, trustsVariables: boolean): boolean {
  if (part.type === "text") return !(part.active && /\{.*(,|\.\.)|^~[^/]/.test(part.value));
  if (part.type === "quoted") return part.parts.every((inner) => isKnown(shell, inner, trustsVariables));
  return trustsVariables && part.type === "variable" && plainValue(shell.scope, part.name) !== undefined;
}

/** The arguments that the words give, unless a sub-shell, braces or a variable has a say in them. */
export async function knownArguments(
  shell: Shell,
  words: readonly Word[],
  trustsVariables: boolean = false,
): Promise<string[] | undefined> {
  if (!words.every(({ parts }) => parts.every((part) => isKnown(shell, part, trustsVariables)))) return undefined;
  return (await expandAsSh(contextOf(shell), words)).map(({ text }) => text);
}

/** Where a command will run if each `cd` before it succeeds. Undefined if that cannot be told. */
export function directoryOf({ scope }: Shell, body: Body, command: Command): string | undefined {
  const subShells: Range[] = partsIn(body).filter((part) => part.type === "substitution");
  visitStages(body, (stage) => stage.type === "group" && subShells.push(stage));
  let directory = scope.cwd;
  for (const earlier of commandsIn(body)) {
    if (earlier.start >= command.start || !MOVING.includes(bareName(earlier) ?? "")) continue;
    if (subShells.some((range) => holds(range, earlier.start) && !holds(range, command.start))) continue;
    const [, target] = earlier.words;
    const path = target ? literalText(target.parts) : bareName(earlier) === "cd" && "~";
    if (!path || /^-|[*?[]/.test(path)) return undefined;
    directory = resolve(directory, expandHome(scope, path));
  }
  return directory;
}

function targetsOf({ redirections }: Command, mode: "write" | "append"): Word[] {
  return redirections.flatMap((each) => (each.mode === mode && each.target ? each.target : []));
}

export function writtenFiles(body: Body): Word[] {
  return commandsIn(body).flatMap((command) => targetsOf(command, "write"));
}

/** Where a command acts: git does where its `-C` says. */
function placed(directory: string, args: readonly string[]): [directory: string, args: readonly string[]] {
  const [program = "", option, path, ...rest] = args;
  const isSteered = isGitProgram(program) && option === "-C" && path !== undefined;
  return isSteered ? placed(resolve(directory, path), [program, ...rest]) : [directory, args];
}

function runsNothing(part: Part): boolean {
  return part.type === "quoted" ? part.parts.every(runsNothing) : part.type === "text" || part.type === "variable";
}

interface Found {
  readonly commands: (readonly string[])[];
  readonly partlyKnown: string[];
  readonly writes: string[];
  readonly appends: string[];
  hasHiddenPaths?: boolean;
}

/** For undo, by the directory that they act in. The shell's own comes first. */
export async function programsIn(shell: Shell, { body, hidesCommands }: ShParse): Promise<Map<string, Programs>> {
  const { aliases, shDefinitions, cwd } = shell.scope;
  const all = new Map<string, Found>();
  const at = (directory: string): Found =>
    all.getOrInsert(directory, { commands: [], partlyKnown: [], writes: [], appends: [] });
  const own = at(cwd);
  if (hidesCommands) own.commands.push([]);
  for (const command of commandsIn(body)) {
    const name = bareName(command) ?? "";
    // After a `cd` that fails, the same paths name other files.
    if (MOVING.includes(name) || shDefinitions.functions.has(name) || aliases.has(name)) own.commands.push([]);
    const start = directoryOf(shell, body, command) ?? cwd;
    // Without a program, the words are a redirection's.
    const known = async (words: readonly Word[], program?: string): Promise<string[]> => {
      const values = await Promise.all(words.map((word) => knownArguments(inDirectory(shell, start), [word])));
      if (values.includes(undefined)) {
        at(start).partlyKnown.push((words.every(({ parts }) => parts.every(runsNothing)) && program) || "");
        at(start).hasHiddenPaths ||= program === undefined || WRITING.includes(program);
      }
      return values.flatMap((each) => each ?? []);
    };
    const [directory, args] = placed(start, await known(command.words, name));
    if (name !== "") at(directory).commands.push(args);
    at(start).writes.push(...(await known(targetsOf(command, "write"))));
    at(start).appends.push(...(await known(targetsOf(command, "append"))));
  }
  return all;
}
