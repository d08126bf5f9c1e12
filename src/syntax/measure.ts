// Follows only the quotes and brackets of the language, so that a statement of many megabytes can be refused or
// waited for without building its tree. A property test holds it to the grammar.

import { endOfBracedName } from "./braced-name.ts";
import { MAX_NESTING } from "./limits.ts";

export interface Extent {
  readonly end: number;
  /** If too deep, `end` is at the bracket that makes it so. */
  readonly verdict: "finished" | "unfinished" | "too deep";
}

type Context = "commands" | "double quotes" | "parentheses" | "braces";

const SPECIAL: ReadonlySet<string | undefined> = new Set("\n\\#&|; \t\r\f\v$@^(){}'\"");

/** What may touch the `@(` that starts a word. */
const BEFORE_SPLICE: RegExp = /^!?(<|[12]?>>?)?(\\\n)*$/;

function endOfSingleQuotes(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== "'") at += text[at] === "\\" ? 2 : 1;
  return at + 1;
}

function isArgumentCount(text: string, at: number, wordStart: number): boolean {
  const isAtEnd = /^[ \t\n\r\f\v;&|)]?$/.test(text[at + 2] ?? "");
  return text[at + 1] === "#" && isAtEnd && BEFORE_SPLICE.test(text.slice(wordStart, at));
}

function endOfLine(text: string, start: number): number {
  const end = text.indexOf("\n", start);
  return end < 0 ? text.length : end;
}

/** The context that a bracket at `at` opens, if there is one. */
function opening(text: string, at: number, context: Context, wordStart: number): Context | undefined {
  const character = text[at];
  if (character === "$" && text[at + 1] === "{") {
    return /[:#%]/.test(text[endOfBracedName(text, at + 2)] ?? "") ? "braces" : undefined;
  }
  if (character === "$") return text[at + 1] === "(" ? "commands" : undefined;
  if (context === "parentheses") return character === "(" ? context : undefined;
  if (context === "braces") return character === "{" ? context : undefined;
  if (context === "double quotes") return undefined;
  if (character === "(") return wordStart === at ? "commands" : "parentheses";
  if (character !== "@" && character !== "^") return undefined;
  if (text[at + 1] === "{") return "braces";
  return character === "@" && text[at + 1] === "(" && BEFORE_SPLICE.test(text.slice(wordStart, at))
    ? "commands"
    : undefined;
}

export function measureStatement(text: string, start: number): Extent {
  const outer: Context[] = [];
  let context: Context = "commands";
  let depth = 0;
  let wordStart = start;
  let followsOperator = false;

  for (let at = start, next = at; at < text.length; at = next) {
    const character = text[at];
    next = at + 1;
    if (!SPECIAL.has(character)) {
      followsOperator = false;
      continue;
    }
    if (character === "\n" && context !== "double quotes") {
      if (context !== "commands" || (depth === 0 && !followsOperator)) return { end: next, verdict: "finished" };
      wordStart = next;
      continue;
    }
    if (character === "\\" && text[next] === "\n") {
      next += 1;
      if (wordStart === at) wordStart = next;
      continue;
    }
    if (context === "commands") {
      switch (character) {
        case "#":
          next = endOfLine(text, at);
          continue;
        case "&":
        case "|":
        case ";":
          followsOperator = character === "|" || (character === "&" && text[at - 1] === "&");
          wordStart = next;
          continue;
        case " ":
        case "\t":
        case "\r":
        case "\f":
        case "\v":
          wordStart = next;
          continue;
      }
    }
    followsOperator = false;

    const opened = opening(text, at, context, wordStart);
    if (opened) {
      if (depth === MAX_NESTING) return { end: at, verdict: "too deep" };
      depth += 1;
      outer.push(context);
      context = opened;
      if (character === "$" && opened === "braces") next = endOfBracedName(text, at + 2);
      else if (character !== "(" && character !== "{") next += 1;
      if (opened === "commands") wordStart = next;
    } else if (character === "\\") {
      if (text[next] !== "@" && text[next] !== "^") next += 1;
    } else if (character === "$") {
      if (text[next] === "{") {
        next = endOfBracedName(text, at + 2);
        if (text[next] === "}") next += 1;
      } else if (context === "commands" && isArgumentCount(text, at, wordStart)) next += 1;
    } else if (context === "double quotes") {
      if (character === '"') context = outer.pop() ?? "commands";
    } else if (character === '"') {
      outer.push(context);
      context = "double quotes";
    } else if (character === "'") {
      next = endOfSingleQuotes(text, at);
    } else if (depth > 0 && character === (context === "braces" ? "}" : ")")) {
      depth -= 1;
      context = outer.pop() ?? "commands";
      wordStart = at;
    }
  }
  return { end: text.length, verdict: "unfinished" };
}
