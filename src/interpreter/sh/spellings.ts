// Finds gitsh's own spellings in a line.

import { resolve } from "node:path";
import { expandHome } from "../../expansion/home.ts";
import type { Scope } from "../../expansion/scope.ts";
import { MAGIC_VARIABLES, plainValue } from "../../expansion/variables.ts";
import { aliasEntry } from "../../git/commands.ts";
import { configKey } from "../../git/overrides.ts";
import { excerpt } from "../../process/failure.ts";
import { statOf } from "../../process/lookup.ts";
import { BASH_BUILTIN_NAMES } from "../../sh/bash.ts";
import type { Command, Parse, Part, Range, Word } from "../../syntax/tree.ts";
import { holds, literalText, partsIn, shapeOf, visitStages } from "../../syntax/walk.ts";
import { aliasOf, isGitsName, type Lexicon, meaningOf, SHARED_WITH_GIT } from "../first-word.ts";
import { hasGitOption, isRmOrMv, splitOptions } from "../habits/untracked.ts";
import { directoryOf, writtenFiles } from "./arguments.ts";

export interface Spelling {
  /** What it is, and how sh would have it. */
  readonly advice: string;
  /** Set for `rm` and the like, which the rest of the line may yet make the programs. */
  readonly shared?: Command;
}

/** After one of these, any name may be a command. */
const DEFINING: readonly string[] = ["source", ".", "eval", "alias", "hash"];

function spelling(text: string, inSh: string): Spelling {
  return { advice: `'${excerpt(text)}' is gitsh's; ${inSh}` };
}

/** A command's first word, which may be the value of a variable. */
function nameOf({ shell: { scope } }: Lexicon, { bang, words: [first] }: Command): string | undefined {
  const [only, ...more] = first?.parts ?? [];
  const text =
    only?.type === "variable" && more.length === 0
      ? plainValue(scope, only.name)?.trim().split(/\s/)[0] || undefined
      : first && (literalText(first.parts) ?? (only?.type === "text" ? /^[!:].*/.exec(only.value)?.[0] : undefined));
  return text === undefined ? text : (bang ? "!" : "") + expandHome(scope, text);
}

export function textsOf(words: readonly Word[]): string[] {
  return words.map((word) => literalText(word.parts) ?? "");
}

/** What the commands so far say about the first words that follow them. */
class KnownNames {
  /** Programs, which are not looked for again, and the functions that the line defines. */
  readonly sure: Set<string> = new Set();
  private readonly mentioned: Set<string> = new Set();
  private mayBeAny: boolean = false;

  constructor(private readonly scope: Scope) {}

  add({ words, settings }: Command): void {
    const texts = textsOf(words);
    const [first = ""] = texts;
    const setsPath =
      settings.some(({ name }) => name === "PATH") ||
      (first === "export" && words.some(({ parts }) => literalText(parts.slice(0, 1))?.startsWith("PATH=")));
    this.mayBeAny ||= setsPath || DEFINING.includes(first) || this.scope.shDefinitions.functions.has(first);
    for (const text of texts) this.mentioned.add(text);
  }

  /** A name that nothing knows is a typo, unless the line may yet supply it, as `npm i -g x && x` does. */
  mayCome({ settings }: Command, name: string): boolean {
    if (this.mayBeAny || this.mentioned.has(name) || settings.some((each) => each.name === "PATH")) return true;
    return name.includes("/") && (this.mentioned.size > 0 || /[*?{]/.test(name));
  }
}

function comparesFiles({ shell }: Lexicon, { body }: Parse, command: Command): boolean {
  const texts = command.words.slice(1).map((word) => literalText(word.parts) ?? "\0");
  const { operands, options } = splitOptions(texts);
  const written = textsOf(writtenFiles(body));
  const directory = directoryOf(shell, body, command);
  const isFile = (name: string): boolean =>
    ["\0", "-", ...written].includes(name) ||
    statOf(resolve(directory ?? "/", expandHome(shell.scope, name))) !== undefined;
  const isForGit = options.some((option) => /^--(cached|staged|stat|name-|no-index|quiet)/.test(option));
  return operands.length === 2 && operands.every(isFile) && !isForGit && !texts.includes("--");
}

function firstWordSpelling(
  lexicon: Lexicon,
  parse: Parse,
  known: KnownNames,
  command: Command,
  piped: boolean,
): Spelling | undefined {
  const { scope } = lexicon.shell;
  const name = nameOf(lexicon, command);
  if (name === undefined || name === "git" || name === ":" || known.sure.has(name)) return undefined;
  if (aliasOf(lexicon, name) !== undefined) return undefined;
  if (name.startsWith("!")) return spelling(name, `sh writes ${name.slice(1)}`);
  const isShs = BASH_BUILTIN_NAMES.has(name) && lexicon.installed.size > 0;
  const isTaken = (): boolean => aliasEntry(lexicon.config, name) !== undefined || isGitsName(lexicon, name);
  if (isShs && !scope.functionNamed(name) && !isTaken()) return undefined;
  const words = textsOf(command.words).with(0, name);
  const { kind } = meaningOf(lexicon, { words, piped: shapeOf(command, piped).piped, isLiteral: true });
  if (kind === "program" || kind === "sh") {
    if (!SHARED_WITH_GIT.includes(name)) known.sure.add(name);
    return undefined;
  }
  if (kind === "builtin" || kind === "function") return spelling(name, "sh has no such command");
  if (kind === "unknown")
    return known.mayCome(command, name) ? undefined : { advice: `'${excerpt(name)}' is no command that sh would find` };
  const isShared =
    SHARED_WITH_GIT.includes(name) &&
    (isRmOrMv(name) ? !hasGitOption(words) : name === "grep" || comparesFiles(lexicon, parse, command));
  return { ...spelling(name, `sh writes git ${name}`), shared: isShared ? command : undefined };
}

function isOwnVariable({ shell: { scope }, config }: Lexicon, name: string): boolean {
  if (MAGIC_VARIABLES.includes(/^\w*/.exec(name)?.[0] ?? "")) return true;
  if (/^_\d+$/.test(name)) return scope.groups.length > 0;
  const key = configKey(name);
  return key === undefined ? /\w[.-]/.test(name) && scope.variable(name) !== undefined : config.last(key) !== undefined;
}

function partSpelling(lexicon: Lexicon, source: string, part: Part, tests: readonly Range[]): Spelling | undefined {
  const text = source.slice(part.start, part.end);
  if (part.type === "splice") return spelling(text, "sh writes $(…)");
  if (part.type === "punctuation" && !tests.some((test) => holds(test, part.start)))
    return spelling(text, "sh needs it quoted");
  const isOwn = (part.type === "variable" || part.type === "modified") && isOwnVariable(lexicon, part.name);
  return isOwn ? spelling(text, "sh has to ask git, with $(git …)") : undefined;
}

/** As far as the first that settles it. In a line that `isForSh`, `rm` and the like are none. */
export function spellingsIn(lexicon: Lexicon, parse: Parse, isForSh: boolean): Spelling[] {
  const found: Spelling[] = [];
  const isSettled = (): boolean => found.length > 0 && !found.at(-1)?.shared;
  const known = new KnownNames(lexicon.shell.scope);
  const tests: Range[] = [];
  let functionEnd = 0;
  visitStages(parse.body, (stage, piped) => {
    if (stage.type === "function") {
      known.sure.add(stage.name.text);
      functionEnd = Math.max(functionEnd, stage.end);
    }
    if (stage.type !== "command" || isSettled()) return;
    // There, brackets are a part of a regular expression.
    if (nameOf(lexicon, stage) === "[[") tests.push(stage);
    const first = stage.start < functionEnd ? undefined : firstWordSpelling(lexicon, parse, known, stage, piped);
    if (first && !(first.shared && isForSh)) found.push(first);
    known.add(stage);
  });
  for (const part of isSettled() ? [] : partsIn(parse.body)) {
    const other = partSpelling(lexicon, parse.source, part, tests);
    if (other) return [...found, other];
  }
  return found;
}
