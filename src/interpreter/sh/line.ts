// What becomes of a typed line that gitsh does not run itself.

import { leavesDirectory } from "../../git/arguments.ts";
import { findBash } from "../../sh/bash.ts";
import { parse } from "../../syntax/parse.ts";
import type { ShParse, Word } from "../../syntax/tree.ts";
import { bareName, commandsIn } from "../../syntax/walk.ts";
import { report } from "../failure.ts";
import { type Lexicon, meaningOf } from "../first-word.ts";
import { trustRepository } from "../git/choose.ts";
import { type Fault, syntaxFault } from "../habits/sh-syntax.ts";
import { readSettings } from "../settings.ts";
import type { Shell } from "../shell.ts";
import { runInBash } from "./run.ts";
import { textsOf } from "./spellings.ts";
import type { Verdict } from "./whose.ts";

export interface Refusal extends Fault {
  readonly hint?: string;
}

/** What these change ends with the bash that ran them. */
const FLEETING: RegExp = /^\s*(set [-+]\w+( \w+)?|shopt -[su]( \w+)+|umask \d+|ulimit( -\w+)* \w+|trap .+)\s*$/;

/** In a commit's message, backticks are nearly always meant as text. */
function messageFault({ body, source }: ShParse): Fault | undefined {
  const typed = (word?: Word): string => (word ? source.slice(word.start, word.end) : "");
  const messages = commandsIn(body).flatMap(({ words }) =>
    words.filter(
      (word, index) =>
        /^(-[a-zA-Z]*m|--message)$/.test(typed(words[index - 1])) || /^(-[a-zA-Z]*m|--message=)/.test(typed(word)),
    ),
  );
  const quoted = messages.flatMap(({ parts }) => parts.flatMap((part) => (part.type === "quoted" ? part.parts : [])));
  const backtick = quoted.find(({ type, start }) => type !== "text" && source[start] === "`");
  const message = "sh would run what is in these backticks: put the message in single quotes, or write $(…) to run it";
  return backtick && { message, offset: backtick.start };
}

/** A lone backtick in a message is refused at once, rather than left waiting for its pair. */
export function awaitsMore({ owner, sh, isUnfinished }: Verdict): boolean {
  if (!isUnfinished()) return false;
  return (
    owner !== "sh" || sh.shSyntax.length > 0 || !messageFault(sh) || parse(sh.source).problem?.verdict === "incomplete"
  );
}

/** Why a line that is not for gitsh to run cannot go to bash either. */
export function refusalOf({ scope }: Shell, { owner, sh, shSyntax, spellings }: Verdict): Refusal | undefined {
  const fault = shSyntax && syntaxFault(sh.source, shSyntax);
  if (owner === "both" && fault) return { ...fault, hint: spellings.at(-1)?.advice };
  if (findBash(scope.env, scope.cwd)) return messageFault(sh);
  const hint = "a line in sh's syntax needs bash, and there is none on PATH";
  return { ...(fault ?? { message: "gitsh would read this line otherwise than sh", offset: 0 }), hint };
}

/** Whether the user has typed a git command for this repository, with nothing before it that could lead elsewhere. */
function usesGitHere(lexicon: Lexicon, { body }: ShParse): boolean {
  for (const command of commandsIn(body)) {
    const words = textsOf(command.words);
    if (words[0] === "git") return !leavesDirectory(words.slice(1)) && command.settings.length === 0;
    const { kind } = meaningOf({ ...lexicon, isSh: true }, { words, isLiteral: true, piped: false });
    if (bareName(command) !== undefined && kind !== "program") return false;
  }
  return false;
}

function hintFor(line: string): string | undefined {
  if (/^\s*set [A-Za-z]/.test(line)) return "this set is sh's, which sets $1 and so on; for a variable, try :set";
  return FLEETING.test(line) ? "each line of sh has a bash of its own, so this lasts only for its line" : undefined;
}

export async function handToBash(shell: Shell, lexicon: Lexicon, { typed, sh }: Verdict): Promise<number> {
  if (usesGitHere(lexicon, sh)) await trustRepository(shell);
  const status = await runInBash(shell, typed, [], sh.source);
  const hint = hintFor(typed);
  if (hint && (await readSettings(shell)).flag("hints")) await report(shell, `hint: ${hint}`);
  return status;
}
