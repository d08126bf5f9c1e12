import { splitAlias } from "../../git/aliases.ts";
import { subcommandIndex } from "../../git/arguments.ts";
import { aliasEntry, installedCommands, isGitProgram } from "../../git/commands.ts";
import type { Config } from "../../git/config.ts";
import type { Lexicon, Meaning, Words } from "../../interpreter/first-word.ts";
import { aliasOf, markedMeaning, meaningOf, typedLexicon } from "../../interpreter/first-word.ts";
import { currentConfig, gitWithoutOverrides } from "../../interpreter/git/choose.ts";
import { textsOf } from "../../interpreter/sh/spellings.ts";
import { readingOf, whoseLine } from "../../interpreter/sh/whose.ts";
import type { Shell } from "../../interpreter/shell.ts";
import { findProgram, pathFrom, physicalPath } from "../../process/lookup.ts";
import { isChain } from "../../syntax/walk.ts";

/** The words before the cursor as the rules should see them. */
export interface CommandLine {
  readonly words: readonly string[];
  /** Where git would run the command. */
  readonly shell: Shell;
  readonly config: Config;
}

type Typed = Words & { readonly isSh?: boolean };

const ENVIRONMENT_OF_OPTION: Readonly<Record<string, string>> = {
  "--git-dir": "GIT_DIR",
  "--work-tree": "GIT_WORK_TREE",
};

function following(shell: Shell, options: readonly string[]): Shell {
  if (options.length === 0) return shell;
  const scope = shell.scope.copy();
  options.forEach((option, index) => {
    const [name = "", ...attached] = option.split("=");
    const value = attached.length > 0 ? attached.join("=") : (options[index + 1] ?? "");
    const variable = name.startsWith("--") ? ENVIRONMENT_OF_OPTION[name] : undefined;
    if (option === "-C") scope.cwd = physicalPath(pathFrom(scope.cwd, value));
    else if (variable) scope.setEnvironment(variable, value);
  });
  return { ...shell, scope };
}

/** Undefined for a `!` alias, and for one that git passes over because a command has its name. */
async function aliasWords(shell: Shell, config: Config, name: string): Promise<string[] | undefined> {
  const body = aliasEntry(config, name)?.value;
  if (body === undefined || body.startsWith("!")) return undefined;
  const git = await gitWithoutOverrides(shell);
  const isCommand = (await installedCommands(git, "main")).has(name) || findProgram(`git-${name}`, git.env, git.cwd);
  return isCommand ? undefined : splitAlias(body);
}

/** The command that more words would be added to, after the text of an alias. */
function lastCommandOf(lexicon: Lexicon, alias: string): Typed {
  const { sh, owner } = whoseLine(lexicon, alias);
  const { body } = readingOf({ owner }, sh.source);
  let last = body.at(-1);
  while (last && isChain(last)) last = last.items.at(-1);
  const words = last?.type === "command" ? textsOf(last.words) : [];
  if (last?.type === "command" && last.bang) words[0] = `!${words[0]}`;
  return { words, isLiteral: true, piped: last !== body.at(-1), isSh: owner === "sh" };
}

/** With the first word as the rules spell it: `:cd` for `cd`, `!ls` for `ls`, and nothing for `git` or `!git`. */
async function spelledOut(shell: Shell, given: Typed): Promise<readonly string[]> {
  const [name, ...args] = given.words;
  if (name === undefined) return [];
  let typed = given;
  let meaning: Meaning | undefined = markedMeaning(shell, name);
  if (!meaning) {
    const lexicon = await typedLexicon(shell);
    const command = aliasOf(lexicon, name) === undefined ? undefined : lastCommandOf(lexicon, name);
    if (command) typed = { ...command, words: [...command.words, ...args] };
    meaning = meaningOf({ ...lexicon, isSh: typed.isSh }, typed);
  }
  const rest = typed.words.slice(1);
  if (meaning.kind === "program" || meaning.kind === "sh")
    return isGitProgram(meaning.name) ? rest : [`!${meaning.name}`, ...rest];
  if ("name" in meaning) return [`:${meaning.name}`, ...rest];
  return "isPrefix" in meaning ? rest : typed.words;
}

/** Takes off a dropped `git` and git's own options, and expands aliases. */
export async function readCommand(start: Shell, typed: Typed): Promise<CommandLine> {
  let words = await spelledOut(start, typed);
  let shell = start;
  const expanded = new Set<string>();
  for (;;) {
    const index = subcommandIndex(words);
    // The last of git's own options still lacks its value.
    const taken = index > words.length ? words.length - 1 : index;
    const asksForHelp = words.slice(0, taken).includes("--help");
    shell = following(shell, words.slice(0, taken));
    words = asksForHelp ? ["help", ...words.slice(taken)] : words.slice(taken);
    const config = await currentConfig(shell);
    const [name, ...rest] = words;
    const alias = name === undefined || expanded.has(name) ? undefined : await aliasWords(shell, config, name);
    if (name === undefined || !alias) return { words, shell, config };
    expanded.add(name);
    words = [...alias, ...rest];
  }
}
