// What can be known of the commands in a line of sh before it runs.

import { resolve } from "node:path";
import { expandAsSh } from "../../expansion/as-sh.ts";
import { expandHome } from "../../expansion/home.ts";
import { plainValue } from "../../expansion/variables.ts";
import type { Body, Command, Part, Range, ShParse, Word } from "../../syntax/tree.ts";
import { bareName, commandsIn, holds, literalText, partsIn, visitStages } from "../../syntax/walk.ts";
import { contextOf } from "../context.ts";
import type { Shell } from "../shell.ts";
import type { Programs } from "../undo/record.ts";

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

export function writtenFiles(body: Body, mode: "write" | "append" = "write"): Word[] {
  return commandsIn(body).flatMap(({ redirections }) =>
    redirections.flatMap((each) => (each.mode === mode && each.target ? each.target : [])),
  );
}

/** For undo. */
export async function programsIn(shell: Shell, { body, hidesCommands }: ShParse): Promise<Programs> {
  const { aliases, shDefinitions } = shell.scope;
  let isInDoubt = hidesCommands;
  const known = async (words: readonly Word[]): Promise<string[]> => {
    const values = await Promise.all(words.map((word) => knownArguments(shell, [word])));
    isInDoubt ||= values.includes(undefined);
    return values.flatMap((each) => each ?? []);
  };
  const commands: string[][] = [];
  for (const command of commandsIn(body)) {
    const name = bareName(command) ?? "";
    const args = await known(command.words);
    // After a `cd`, the same paths name other files.
    isInDoubt ||= MOVING.includes(name) || shDefinitions.functions.has(name) || aliases.has(name);
    if (name !== "") commands.push(args);
  }
  const [writes, appends] = [await known(writtenFiles(body)), await known(writtenFiles(body, "append"))];
  return { commands: isInDoubt ? [...commands, []] : commands, writes, appends };
}
