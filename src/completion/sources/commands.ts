import { aliasesOf, installedCommands } from "../../git/commands.ts";
import type { Looking } from "../../git/listings/looking.ts";
import { commandSummaries } from "../../git/listings/manual.ts";
import { reportedWords } from "../../git/listings/options.ts";
import { builtins } from "../../interpreter/builtins/table.ts";
import { programsOnPath } from "../../process/lookup.ts";
import { executables } from "./files.ts";
import { type Batch, behind, type Query, sortedBatch } from "./source.ts";

export async function gitCommands(query: Query): Promise<Batch[]> {
  const { shell, typed } = query;
  const installed = await installedCommands(query.git, "main");
  const added = programsOnPath(`git-${query.ignoreCase ? "" : typed}`, shell.scope.env, shell.scope.cwd);
  const aliases = [...aliasesOf(query.config)].filter(([name]) => !installed.has(name));
  return [
    sortedBatch(aliases.map(([name, description]) => ({ name, description }))),
    { names: added.map((name) => name.slice("git-".length)).sort() },
    {
      // Those with `--` in their names are other commands' helpers.
      names: [...installed].filter((name) => !name.includes("--")),
      async describe(names: readonly string[]): Promise<(string | undefined)[]> {
        const looking = await query.looking();
        const summaries = looking && (await commandSummaries(looking.git, looking.signal));
        return names.map((name) => summaries?.get(name));
      },
    },
  ];
}

export function builtinNames(colon: string): Batch {
  return sortedBatch(Array.from(builtins(), ([name, { summary }]) => ({ name: colon + name, description: summary })));
}

export function programs(query: Query): Batch[] {
  const { typed, shell, ignoreCase } = query;
  if (typed.includes("/") || typed.startsWith(".")) return executables(query);
  return [{ names: programsOnPath(ignoreCase ? "" : typed, shell.scope.env, shell.scope.cwd).sort() }];
}

export async function commands(query: Query): Promise<Batch[]> {
  const { typed } = query;
  if (typed.startsWith("!")) return behind("!", programs({ ...query, typed: typed.slice(1) }));
  if (typed.startsWith("-")) return [];
  return [...(typed.startsWith(":") ? [] : await gitCommands(query)), builtinNames(":")];
}

export async function subcommands(looking: Looking, { command, typed }: Query): Promise<Batch[]> {
  if (command === undefined || typed.startsWith("-")) return [];
  const { words } = await reportedWords(looking, [command]);
  return [{ names: words.filter((word) => !word.startsWith("-")).sort() }];
}
