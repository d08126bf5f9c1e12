import { splitAlias } from "../../git/aliases.ts";
import { subcommandIndex } from "../../git/arguments.ts";
import { aliasEntry, installedCommands, isGitProgram } from "../../git/commands.ts";
import type { Config } from "../../git/config.ts";
import type { Words } from "../../interpreter/first-word.ts";
import { markedMeaning, readLexicon, settledMeaning } from "../../interpreter/first-word.ts";
import { currentConfig, gitWithoutOverrides } from "../../interpreter/git/choose.ts";
import type { Shell } from "../../interpreter/shell.ts";
import { findProgram, pathFrom, physicalPath } from "../../process/lookup.ts";

/** The words before the cursor as the rules should see them. */
export interface CommandLine {
  readonly words: readonly string[];
  /** Where git would run the command. */
  readonly shell: Shell;
  readonly config: Config;
}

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

/** With the first word as the rules spell it: `:cd` for `cd`, `!ls` for `ls`, and nothing for `git` or `!git`. */
async function spelledOut(shell: Shell, typed: Words): Promise<readonly string[]> {
  const [first, ...rest] = typed.words;
  if (first === undefined) return [];
  const meaning =
    markedMeaning(shell, first) ??
    (await settledMeaning(await readLexicon(shell, true, await currentConfig(shell)), typed));
  if (meaning.kind === "program") return isGitProgram(meaning.name) ? rest : [`!${meaning.name}`, ...rest];
  if ("name" in meaning) return [`:${meaning.name}`, ...rest];
  return "isPrefix" in meaning ? rest : typed.words;
}

/** Takes off a dropped `git` and git's own options, and expands aliases. */
export async function readCommand(start: Shell, typed: Words): Promise<CommandLine> {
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
