import { isGitCommand } from "../../git/commands.ts";
import { STATUS } from "../../process/failure.ts";
import type { Body, Command, Node } from "../../syntax/tree.ts";
import { bareName, isChain, literalText, visitStages, wordsOf } from "../../syntax/walk.ts";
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

/** Nothing where git has a command or alias of that name. */
async function keywordFault(shell: Shell, command: Command): Promise<Fault | undefined> {
  const word = bareName(command) ?? "";
  if (await isGitCommand(await gitWithoutOverrides(shell), await currentConfig(shell), word)) return undefined;
  return {
    message: `'${word}' is sh's ${/^\w+$/.test(word) ? "keyword" : "syntax"}; gitsh writes ${spellingOf(word)}`,
    offset: command.start,
  };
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

/** A pair of backticks outside quotes. */
export function backtickFault(body: Body): Fault | undefined {
  const offsets: number[] = [];
  visitStages(body, (stage) => {
    for (const part of wordsOf(stage).flatMap((word) => word.parts)) {
      if (part.type !== "text" || !part.active) continue;
      for (const { index } of part.value.matchAll(/`/g)) offsets.push(part.start + index);
    }
  });
  const [offset, second] = offsets;
  const message = "backticks are sh's; gitsh writes $(COMMANDS), and in quotes a backtick is text";
  return offset === undefined || second === undefined ? undefined : { message, offset };
}
