import { isGitCommand } from "../../git/commands.ts";
import { excerpt, STATUS } from "../../process/failure.ts";
import type { Body, Command, Node, Range } from "../../syntax/tree.ts";
import { bareName, isChain, literalText, visitStages } from "../../syntax/walk.ts";
import { report, Stop } from "../failure.ts";
import { currentConfig, gitWithoutOverrides } from "../git/choose.ts";
import type { Shell } from "../shell.ts";

const IF = ":if COMMANDS ( … ) :else ( … )";
const LOOP = ":for NAME in WORD... ( … ) or :while COMMANDS ( … )";
const FUNCTION = ":function NAME ( … )";
const GROUP = "( COMMANDS )";
const CASE = ":if :test $x = a ( … ) :else :if :test $x = b ( … )";

/** Each of sh's keywords, with gitsh's spelling. */
const SPELLINGS: ReadonlyMap<string, string> = new Map([
  ["if", IF],
  ["then", IF],
  ["elif", ":if COMMANDS ( … ) :else :if COMMANDS ( … )"],
  ["else", IF],
  ["fi", IF],
  ["for", ":for NAME in WORD... ( … )"],
  ["while", ":while COMMANDS ( … )"],
  ["until", ":while :not COMMANDS ( … )"],
  ["do", LOOP],
  ["done", LOOP],
  ["case", CASE],
  ["esac", CASE],
  ["function", FUNCTION],
  ["{", GROUP],
  ["}", GROUP],
]);

export interface Fault {
  readonly message: string;
  readonly offset: number;
}

function spellingOf(word: string = ""): string | undefined {
  return SPELLINGS.get(word) ?? (word.includes("()") && /^[\w-]+\(\)\{?$/.test(word) ? FUNCTION : undefined);
}

function isShKeyword(node: Node): node is Command {
  return node.type === "command" && spellingOf(bareName(node)) !== undefined;
}

function faultOf(token: string, spelling: string | undefined, offset: number): Fault {
  return {
    message: `'${token}' is sh's ${/^\w+$/.test(token) ? "keyword" : "syntax"}; gitsh writes ${spelling}`,
    offset,
  };
}

/** Nothing where git has a command or alias of that name. */
async function keywordFault(shell: Shell, command: Command): Promise<Fault | undefined> {
  const word = bareName(command) ?? "";
  if (await isGitCommand(await gitWithoutOverrides(shell), await currentConfig(shell), word)) return undefined;
  return faultOf(word, spellingOf(word), command.start);
}

/**
 * The keywords that reaching the node reaches. A pipeline's stages start together, and in `a || {` the body on the next
 * lines would run even though the brace is passed over.
 */
export function shKeywordsAt(node: Node): Command[] {
  if (!isChain(node)) return isShKeyword(node) ? [node] : [];
  const all = node.items.flatMap(shKeywordsAt);
  return node.type === "pipeline" ? all : all.filter((command) => bareName(command) === "{");
}

/** Merely failing would let the body run without its condition. */
export async function stopAtShKeyword(shell: Shell, keywords: readonly Command[]): Promise<void> {
  for (const command of keywords) {
    const fault = await keywordFault(shell, command);
    if (!fault) continue;
    await report({ ...shell, offset: fault.offset }, fault.message);
    throw new Stop("abandon", STATUS.failure);
  }
}

/** Finds sh's keywords in statements that have not run, and so have not yet defined the aliases that they name. */
export class KeywordFinder {
  readonly aliases: Set<string> = new Set();

  constructor(private readonly shell: Shell) {}

  async find(body: Body): Promise<Fault | undefined> {
    const commands: Command[] = [];
    visitStages(body, (stage) => {
      const words = stage.type === "command" ? stage.words.map((word) => literalText(word.parts)) : [];
      for (const name of [...stage.settings.map((setting) => setting.name), ...words]) {
        if (name?.startsWith("alias.")) this.aliases.add(name.slice("alias.".length));
      }
      if (isShKeyword(stage) && !this.aliases.has(bareName(stage) ?? "")) commands.push(stage);
    });
    for (const command of commands) {
      const fault = await keywordFault(this.shell, command);
      if (fault) return fault;
    }
    return undefined;
  }
}

/** How gitsh writes the rest of sh's own syntax. What none of these match is `NAME=value`. */
const OTHER_SPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/^`/, "$(COMMANDS), and in quotes a backtick is text"],
  [/^\[\[/, ":test A OP B"],
  [/^\$?\(\(/, "$(:math EXPRESSION)"],
  [/^\( *\)/, FUNCTION],
  [/^\d*<</, ":echo 'TEXT' | COMMAND, where TEXT may span lines"],
  [/^[<>]\(/, "a pipe, or a file"],
  [/^\d*&>/, "> FILE 2>&1"],
  [/^\|&/, "2>&1 |"],
  [/^&/, "&& to join commands, and has no background jobs"],
  [/^!/, ":not PIPELINE"],
  [/^(time|coproc|select)\b/, "no such thing"],
];

/** For one of the ranges in `ShParse.shSyntax`. */
export function syntaxFault(source: string, { start, end }: Range): Fault {
  const token = source.slice(start, end);
  const other = OTHER_SPELLINGS.find(([pattern]) => pattern.test(token))?.[1];
  return faultOf(excerpt(token), spellingOf(token) ?? other ?? ":set NAME value", start);
}
