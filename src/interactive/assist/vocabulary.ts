import { expandHome } from "../../expansion/home.ts";
import { installedCommands } from "../../git/commands.ts";
import { builtins } from "../../interpreter/builtins/table.ts";
import type { Lexicon, Meaning, Words } from "../../interpreter/first-word.ts";
import { aliasOf, hasHabits, markedMeaning, meaningOf } from "../../interpreter/first-word.ts";
import { gitForConfig, gitWithoutOverrides } from "../../interpreter/git/choose.ts";
import { isProgram, SH_SYNTAX } from "../../interpreter/program.ts";
import type { Settings } from "../../interpreter/settings.ts";
import { readingOf, whoseLine } from "../../interpreter/sh/whose.ts";
import type { Shell } from "../../interpreter/shell.ts";
import { KEYWORDS } from "../../syntax/keywords.ts";
import { parse } from "../../syntax/parse.ts";
import type { Judge, Role, Vocabulary } from "./highlight.ts";

/** Outlasts a prompt, so that a line that was typed ahead is coloured too. */
let installed: ReadonlySet<string> = new Set();

export async function learnCommands(shell: Shell): Promise<void> {
  installed = await installedCommands(await gitWithoutOverrides(shell), "main");
}

function roleOf(shell: Shell, meaning: Meaning): Role | undefined {
  if (meaning.kind === "program") {
    return meaning.path || isProgram(shell.scope, meaning.name)
      ? "program"
      : SH_SYNTAX.test(meaning.name)
        ? undefined
        : "unknownCommand";
  }
  if (meaning.kind === "unknown") return installed.size === 0 ? undefined : "unknownCommand";
  return meaning.kind === "hidden" ||
    (meaning.kind === "builtin" && !builtins().has(meaning.name) && !KEYWORDS.has(meaning.name))
    ? "unknownCommand"
    : "command";
}

/** The commands there are, for the life of one prompt. It never waits: `onLearned` is called when git has told. */
export function createVocabulary(shell: Shell, { config, trusted }: Settings, onLearned: () => void): Vocabulary {
  const habits = hasHabits(config, trusted);
  const { aliases } = shell.scope;
  const lexicon = (): Lexicon => ({ shell, config, git: gitForConfig(shell), trusted, habits, aliases, installed });
  // Looking on the disk for each key would be slow.
  const remembered = new Map<string, ReturnType<Judge>>();
  // Not until a name is typed: the prompt's own questions come first.
  let asked = false;

  function judge(isSh: boolean, command: Words, isGitArgument: boolean): ReturnType<Judge> {
    const [word = ""] = command.words;
    if (!asked && !markedMeaning(shell, word)) {
      asked = true;
      void learnCommands(shell).then(() => {
        remembered.clear();
        onLearned();
      });
    }
    const key = JSON.stringify([command.piped ? command.words : word, command.isLiteral, isGitArgument, isSh]);
    const known = remembered.get(key);
    if (known) return known;
    const here = { ...lexicon(), habits: habits && !isGitArgument, isSh };
    const meaning = meaningOf(here, { ...command, words: command.words.with(0, expandHome(shell.scope, word)) });
    const isCommand = aliasOf(here, word) !== undefined || (isSh && word === ":");
    const judged = { role: isCommand ? "command" : roleOf(shell, meaning), isPrefix: "isPrefix" in meaning };
    remembered.set(key, judged);
    return judged;
  }

  return {
    read(text: string): ReturnType<Vocabulary["read"]> {
      if (!habits) return { parse: parse(text), judge: judge.bind(undefined, false) };
      const verdict = whoseLine(lexicon(), text);
      return { parse: readingOf(verdict, text), judge: judge.bind(undefined, verdict.owner !== "gitsh") };
    },
  };
}
