// Runs text in bash, and carries over into the scope what it left.

import type { Scope } from "../../expansion/scope.ts";
import { isGitCommand } from "../../git/commands.ts";
import { withOverrides } from "../../git/overrides.ts";
import { Misuse, STATUS } from "../../process/failure.ts";
import { physicalPath, statOf } from "../../process/lookup.ts";
import { type BashResult, findBash, runBash } from "../../sh/bash.ts";
import { parseSh } from "../../syntax/parse.ts";
import { report } from "../failure.ts";
import { currentConfig, gitWithoutOverrides } from "../git/choose.ts";
import { runProgram } from "../program.ts";
import { inDirectory, type Shell } from "../shell.ts";
import { type Programs, recordPrograms } from "../undo/record.ts";
import { programsIn } from "./arguments.ts";

export async function warnIfHidden(shell: Shell, alias: string): Promise<void> {
  if (await isGitCommand(await gitWithoutOverrides(shell), await currentConfig(shell), alias))
    await report(shell, `warning: git has a command named ${alias}, which comes before this alias`);
}

function variablesOf(scope: Scope): Map<string, string> {
  const names = scope.variableNames().filter((name) => !scope.scopedNames.has(name));
  return new Map(names.map((name) => [name, scope.variable(name) ?? ""]));
}

async function carryOver(shell: Shell, { left, changed }: BashResult): Promise<void> {
  if (!left) return;
  const { scope } = shell;
  for (const [name, variable] of changed) {
    scope.setVariable(name, variable?.isExported ? undefined : variable?.value);
    scope.setEnvironment(name, variable?.isExported ? variable.value : undefined);
  }
  scope.previousDirectory = changed.get("OLDPWD")?.value ?? scope.previousDirectory;
  scope.cwd = left.cwd || scope.cwd;
  scope.shDefinitions = left.definitions;
  const added = [...left.aliases].filter(([name, text]) => scope.aliases.get(name) !== text);
  scope.aliases = left.aliases;
  for (const [name] of added) await warnIfHidden(shell, name);
}

/** Each directory may lie in a repository of its own. */
function recordEach(shell: Shell, [first, ...rest]: [string, Programs][], run: () => Promise<number>): Promise<number> {
  if (!first) return run();
  const [directory, programs] = first;
  const next = (): Promise<number> => recordEach(shell, rest, run);
  if (directory === shell.scope.cwd) return recordPrograms(shell, programs, next);
  if (!statOf(directory)?.isDirectory()) return next();
  const elsewhere = { ...programs, from: shell.scope.cwd };
  return recordPrograms(inDirectory(shell, physicalPath(directory)), elsewhere, next);
}

/** `expanded` is the text with its aliases spelled out, from which undo learns what will run. */
export async function runInBash(
  shell: Shell,
  text: string,
  args: readonly string[] = [],
  expanded: string = text,
): Promise<number> {
  if (shell.session.dryRun)
    return runProgram(shell, ["bash", "-c", text, ...(args.length > 0 ? ["bash", ...args] : [])]);
  const { scope } = shell;
  const bash = findBash(scope.env, scope.cwd);
  if (!bash) throw new Misuse("bash: command not found", STATUS.notFound);
  const { argv } = await gitWithoutOverrides(shell);
  const request = {
    text,
    args,
    status: scope.status,
    env: withOverrides(scope.env, scope.overrides),
    variables: variablesOf(scope),
    aliases: scope.aliases,
    definitions: scope.shDefinitions,
    git: argv.join(" ") === "git" ? undefined : argv,
  };
  return recordEach(shell, [...(await programsIn(shell, parseSh(`${expanded}\n`)))], async () => {
    const result = await runBash(request, (options, env) => runProgram(shell, ["bash", ...options], env, bash));
    await carryOver(shell, result);
    return result.status;
  });
}
