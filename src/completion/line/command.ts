import { isGitProgram } from "../../git/commands.ts";
import type { Config } from "../../git/config.ts";
import { invocationOf } from "../../git/invocation.ts";
import type { Lexicon, Meaning, Words } from "../../interpreter/first-word.ts";
import { aliasOf, markedMeaning, meaningOf, typedLexicon } from "../../interpreter/first-word.ts";
import { currentConfig, gitWithoutOverrides } from "../../interpreter/git/choose.ts";
import { textsOf } from "../../interpreter/sh/spellings.ts";
import { readingOf, whoseLine } from "../../interpreter/sh/whose.ts";
import type { Shell } from "../../interpreter/shell.ts";
import { isChain } from "../../syntax/walk.ts";

/** The words before the cursor as the rules should see them. */
export interface CommandLine {
  readonly words: readonly string[];
  /** Where git would run the command. */
  readonly shell: Shell;
  readonly config: Config;
}

type Typed = Words & { readonly isSh?: boolean };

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
  const plain = await gitWithoutOverrides(start);
  const { git, words } = await invocationOf(plain, await spelledOut(start, typed), await currentConfig(start));
  const shell = git === plain ? start : { ...start, scope: start.scope.copy() };
  shell.scope.cwd = git.cwd;
  for (const name of ["GIT_DIR", "GIT_WORK_TREE"])
    if (git.env[name] !== plain.env[name]) shell.scope.setEnvironment(name, git.env[name]);
  return { words, shell, config: await currentConfig(shell) };
}
