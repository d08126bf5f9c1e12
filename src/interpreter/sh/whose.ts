// Whose line is it? Running, highlighting and Tab all ask here.

import { statOf } from "../../process/lookup.ts";
import { parse, parseSh } from "../../syntax/parse.ts";
import type { Command, Parse, Range, ShParse } from "../../syntax/tree.ts";
import { bareName, commandsIn, holds, plainText, visitParts, visitStages, wordsOf } from "../../syntax/walk.ts";
import { aliasOf, isGitsName, type Lexicon } from "../first-word.ts";
import { isForProgram, isRmOrMv } from "../habits/untracked.ts";
import { directoryOf, knownArguments } from "./arguments.ts";
import { dropExamplePrompts } from "./example.ts";
import { type Spelling, spellingsIn } from "./spellings.ts";

export interface Verdict {
  /** A line of `both` mixes gitsh's spelling with sh's own syntax. */
  readonly owner: "gitsh" | "sh" | "both";
  /** Without an example's prompts and output. */
  readonly typed: string;
  /** That, with its aliases spelled out, as sh reads it. It ends with a line break. */
  readonly sh: ShParse;
  readonly spellings: readonly Spelling[];
  /** The first of sh's own syntax that gitsh has no meaning for. */
  readonly shSyntax: Range | undefined;
  /** Whether more lines must follow. */
  isUnfinished(): boolean;
}

/** Gitsh reads these its own way, rather than refusing them. */
const MEANT_BY_BOTH: RegExp = /^(!|time.*|coproc)$/;

/** As the `<<` is in `log --format=%h<<%s`, and all that follows the first quote in `'don\'t; if'`. */
function isTextToGitsh({ body, comments, source }: Parse, { start }: Range): boolean {
  let isText = comments.some((comment) => holds(comment, start));
  visitStages(body, (stage) => {
    for (const word of wordsOf(stage)) {
      visitParts(word.parts, (part) => {
        if (!holds(part, start)) return;
        const isInWord = source[start] !== "`" && (start > word.start || /^\d/.test(source[start] ?? ""));
        isText ||= part.type === "punctuation" || (part.type === "text" && (!part.active || isInWord));
      });
    }
  });
  return isText && !source.startsWith("()", start);
}

/** A keyword that git has an alias for is git's, and `((log; log))` is no sum. */
function isGits(lexicon: Lexicon, source: string, { start, end }: Range): boolean {
  const token = source.slice(start, end);
  if (!token.endsWith("((")) return /^[a-z]+$/.test(token) && isGitsName(lexicon, token);
  const word = /^\s*([:!][a-z]|[a-z-]+(?=[);]| +(-\S|[^-+*/%<>=])))/.exec(source.slice(end, end + 100))?.[1];
  return word !== undefined && (/^[:!]/.test(word) || isGitsName(lexicon, word));
}

function isIncomplete({ problem }: Parse): boolean {
  return problem?.verdict === "incomplete";
}

/** Gitsh's reading is made only if it is needed, since this runs for every key. */
function judge(lexicon: Lexicon, text: string, isExample: boolean): Verdict {
  const source = `${text}\n`;
  const sh = parseSh(source);
  let parsed: Parse | undefined;
  const own = (): Parse => (parsed ??= parse(source, true));
  const syntax = sh.shSyntax.filter((range) => !isGits(lexicon, source, range));
  const isForSh = isExample || syntax.length > 0 || commandsIn(sh.body).some((each) => bareName(each) === "git");

  let spellings = spellingsIn(lexicon, sh, isForSh);
  if ((sh.gitshSyntax.length > 0 || syntax.length < sh.shSyntax.length) && spellings.every(({ shared }) => shared))
    spellings.push({ advice: "the rest of the line is in gitsh's syntax, which sh would refuse" });
  // A `\'` in single quotes hides the rest of the line from sh.
  if (spellings.length === 0 && sh.problem && syntax.length === 0 && !own().problem)
    spellings = spellingsIn(lexicon, own(), isForSh);

  const found = { typed: text, sh, spellings };
  const isPastLimits = text.includes("\0") || (sh.body.length === 0 && sh.problem?.verdict === "invalid");
  if (spellings.length === 0 && !isPastLimits)
    return { ...found, owner: "sh", shSyntax: syntax[0], isUnfinished: () => isIncomplete(sh) };
  const shSyntax = syntax.find(
    (range) => !MEANT_BY_BOTH.test(source.slice(range.start, range.end)) && !isTextToGitsh(own(), range),
  );
  if (shSyntax) return { ...found, owner: "both", shSyntax, isUnfinished: () => isIncomplete(sh) };
  return { ...found, owner: "gitsh", shSyntax, isUnfinished: () => isIncomplete(own()) };
}

/** The text as the language that it belongs to reads it, for finding words in it. */
export function readingOf({ owner }: Pick<Verdict, "owner">, text: string): Parse {
  return owner === "gitsh" ? parse(text, true) : parseSh(text);
}

/** As in sh, an alias does not stand for anything within its own text. */
function spellOutAliases(lexicon: Lexicon, text: string, within: readonly string[]): string {
  const names = [...lexicon.shell.scope.aliases.keys()];
  if (!names.some((name) => text.includes(name))) return text;
  const commands = commandsIn(readingOf(judge(lexicon, text, false), text).body);
  const firstWords = commands.flatMap(({ bang, words }) => (bang ? [] : words.slice(0, 1)));
  let spelled = text;
  for (const word of firstWords.sort((a, b) => b.start - a.start)) {
    const name = plainText(word) ?? "";
    const alias = within.includes(name) ? undefined : aliasOf(lexicon, name);
    if (alias === undefined) continue;
    spelled =
      spelled.slice(0, word.start) + spellOutAliases(lexicon, alias, [...within, name]) + spelled.slice(word.end);
  }
  return spelled;
}

/** It never waits, so it takes `rm` and `mv` for git's where only git could tell: see `settledOwner`. */
export function whoseLine(lexicon: Lexicon, text: string): Verdict {
  const withAliases = (typed: string, isExample: boolean): Verdict => {
    const expanded = spellOutAliases(lexicon, typed, []);
    // What is left of an alias is its own name, which now means the command.
    return { ...judge({ ...lexicon, aliases: new Map() }, expanded, isExample), typed };
  };
  const typed = dropExamplePrompts(text, (command) => withAliases(command, true).isUnfinished());
  return withAliases(typed, typed !== text);
}

async function isProgram({ shell }: Lexicon, { body }: Parse, command: Command): Promise<boolean> {
  const name = bareName(command) ?? "";
  const directory = isRmOrMv(name) ? directoryOf(shell, body, command) : undefined;
  if (directory === undefined || !statOf(directory)) return false;
  const there = { ...shell, scope: shell.scope.copy() };
  there.scope.moveTo(directory);
  return isForProgram(there, name, await knownArguments(there, command.words.slice(1), true));
}

/** As `whoseLine`, asking git whether it tracks what `rm` and `mv` name, if the verdict hangs on that. */
export async function settledOwner(lexicon: Lexicon, text: string): Promise<Verdict> {
  const verdict = whoseLine(lexicon, text);
  const { owner, spellings, sh } = verdict;
  if (owner !== "gitsh" || sh.problem || !spellings.every(({ shared }) => shared)) return verdict;
  for (const { shared } of spellings) if (!shared || !(await isProgram(lexicon, sh, shared))) return verdict;
  return { ...verdict, owner: "sh", spellings: [] };
}
