import { aliasesOf, installedCommands } from "../../git/commands.ts";
import { commandSummaries } from "../../git/listings/manual.ts";
import { reportedWords } from "../../git/listings/options.ts";
import type { Asker, Described } from "../../git/listings/records.ts";
import { builtins } from "../../interpreter/builtins/table.ts";
import { meaningOf, readLexicon, withInstalled } from "../../interpreter/first-word.ts";
import type { Shell } from "../../interpreter/shell.ts";
import { programsOnPath, withAbsolutePath } from "../../process/lookup.ts";
import { KEYWORDS } from "../../syntax/keywords.ts";
import { executables } from "./files.ts";
import { type Batch, behind, type Query, sortedBatch } from "./source.ts";

/** Seldom typed bare, so they must not keep `br` from becoming `branch`, nor `lo` from becoming `log`. */
const IN_BLOCKS: readonly string[] = ["break", "continue", "fail", "local", "return"];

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
        const asker = await query.asker();
        const summaries = asker && (await commandSummaries(asker.git, asker.signal));
        return names.map((name) => summaries?.get(name));
      },
    },
  ];
}

/** Built-ins and functions, and with their colon keywords too. */
function ownCommands({ scope }: Shell, colon: string): Described[] {
  const all = [...scope.functions(), ...builtins(), ...(colon ? KEYWORDS : [])];
  return all.map(([name, { summary }]) => ({ name: colon + name, description: summary }));
}

export function builtinNames({ shell, typed }: Query): Batch[] {
  return [sortedBatch(ownCommands(shell, typed.startsWith(":") ? ":" : ""))];
}

/** Those that the word would mean without its colon. */
async function bareOwnCommands({ shell, config, typed }: Query): Promise<Described[]> {
  if (!/^\w/.test(typed)) return [];
  const lexicon = await withInstalled(await readLexicon(shell, true, config));
  return ownCommands(shell, "").filter(({ name }) => {
    const { kind } = meaningOf(lexicon, { words: [name], isLiteral: false, piped: false });
    return kind === "builtin" || kind === "function";
  });
}

/** Aliases, and the functions that sh defined, which may be too many to list before a letter is typed. */
function shCommands({ shell: { scope }, typed }: Query): Described[] {
  const functions = [...scope.shDefinitions.functions].filter((name) => name[0] === typed[0]);
  return [
    ...Array.from(scope.aliases, ([name, description]) => ({ name, description })),
    ...functions.map((name) => ({ name, description: "" })),
  ];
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
  const bare = (await bareOwnCommands(query)).filter(({ name }) => !IN_BLOCKS.includes(name));
  return [
    ...(typed.startsWith(":") ? [] : await gitCommands(query)),
    sortedBatch([...bare, ...shCommands(query), ...ownCommands(query.shell, ":")]),
  ];
}

/** What else a first word could be. */
export async function otherCommands(query: Query): Promise<Batch[]> {
  const { shell, config, typed } = query;
  const lexicon = await withInstalled(await readLexicon(shell, true, config));
  if (!lexicon.habits || lexicon.installed.size === 0 || /^[-:!]/.test(typed)) return [];
  const scope = shell.scope.copy();
  scope.setEnvironment("PATH", withAbsolutePath(scope.env).PATH);
  return [sortedBatch(await bareOwnCommands(query)), ...programs({ ...query, shell: { ...shell, scope } })];
}

export async function subcommands(asker: Asker, { command, typed }: Query): Promise<Batch[]> {
  if (command === undefined || typed.startsWith("-")) return [];
  const { words } = await reportedWords(asker, [command]);
  return [{ names: words.filter((word) => !word.startsWith("-")).sort() }];
}
