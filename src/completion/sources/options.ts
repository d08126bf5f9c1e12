import { type OptionHelp, optionHelp, type Reported, reportedWords } from "../../git/listings/options.ts";
import type { Asker } from "../../git/listings/records.ts";
import { bareName } from "../automaton/options.ts";
import { isOptional, type Option, type OptionList } from "../rules/pattern.ts";
import type { Batch, Query } from "./source.ts";

type Asking = Pick<Query, "command" | "asker">;

async function askAbout<Answer>(
  list: OptionList,
  { command, asker }: Asking,
  question: (asker: Asker, command: readonly string[]) => Promise<Answer>,
): Promise<Answer[]> {
  const isGitCommand = command !== undefined && /^\w/.test(command);
  const commands = list.askedOfGit.length > 0 ? list.askedOfGit : isGitCommand ? [[command]] : [];
  const git = commands.length > 0 ? await asker() : undefined;
  return git ? Promise.all(commands.map((words) => question(git, words))) : [];
}

export async function usageOf(list: OptionList, asking: Asking): Promise<OptionHelp[]> {
  return (await askAbout(list, asking, optionHelp)).flat();
}

function offeredName({ name, argument }: Option, reported: ReadonlySet<string>): string {
  if (argument && isOptional(argument)) return bareName(name);
  return argument && reported.has(`${name}=`) ? `${name}=` : name;
}

function descriptionOf(name: string, list: OptionList, usage: readonly OptionHelp[]): string | undefined {
  const bare = bareName(name);
  const listed = list.listed.filter((option) => option.description && bareName(option.name) === bare);
  const own = (listed.find((option) => option.name === name) ?? listed[0])?.description;
  return own ?? usage.find((help) => help.long === bare || help.short === bare)?.description;
}

function describeOption(name: string, list: OptionList, usage: readonly OptionHelp[]): string | undefined {
  const direct = descriptionOf(name, list, usage);
  if (direct || !name.startsWith("--")) return direct;
  const opposite = name.startsWith("--no-") ? `--${name.slice("--no-".length)}` : `--no-${name.slice(2)}`;
  const meaning = descriptionOf(opposite, list, usage);
  return meaning && `opposite of ${opposite} (${meaning})`;
}

/** The rule's own options and those that git reports. */
export async function optionNames(list: OptionList, query: Query): Promise<Batch[]> {
  const { typed } = query;
  const [answers, usage]: [Reported[], OptionHelp[]] = await Promise.all([
    typed === "-" || typed.startsWith("--") ? askAbout(list, query, reportedWords) : [],
    typed.startsWith("--") ? [] : usageOf(list, query),
  ]);
  const reported = new Set(answers.flatMap(({ words }) => words).filter((word) => word.startsWith("-")));
  const names = [
    ...list.listed.map((option) => offeredName(option, reported)),
    ...reported,
    ...(typed.startsWith("--n") ? answers.flatMap(({ negations }) => negations) : []),
    ...usage.flatMap(({ short }) => short ?? []),
  ];
  return [
    {
      names: names.sort(),
      continues: (name) => name.endsWith("="),
      async describe(shown: readonly string[]): Promise<(string | undefined)[]> {
        const help = await usageOf(list, query);
        return shown.map((name) => describeOption(name, list, help));
      },
    },
  ];
}
