import { parse as runGrammar } from "./grammar.generated.js";
import { NESTING_TOO_DEEP } from "./limits.ts";
import { ParseNotes, TooDeep } from "./notes.ts";
import type { Parse, Problem } from "./tree.ts";

export function refusal(source: string, start: number, message: string, offset: number): Parse {
  const problem: Problem = { verdict: "invalid", message, offset };
  return { source, start, end: source.length, body: [], comments: [], operators: [], problem };
}

function parseFrom(source: string, start: number, startRule: "Script" | "Statement", dropsPrompts: boolean): Parse {
  const notes = new ParseNotes(source, dropsPrompts);
  try {
    const result = runGrammar(source, { startRule, notes, peg$currPos: start, peg$silentFails: 1, peg$library: true });
    const { comments, operators, problem } = notes;
    return { source, start, end: result.peg$currPos, body: result.peg$result, comments, operators, problem };
  } catch (error) {
    if (error instanceof TooDeep) return refusal(source, start, NESTING_TOO_DEEP, error.offset);
    throw error;
  }
}

/**
 * Parses all of the text, however unfinished. Since more could follow, `a &` is only incomplete:
 * to judge a line that is over, end it with a line break. `dropsPrompts` passes over a `$ ` that starts a statement.
 */
export function parse(source: string, dropsPrompts: boolean = false): Parse {
  return parseFrom(source, 0, "Script", dropsPrompts);
}

/** Parses the one statement at `start`. */
export function parseStatement(source: string, start: number, dropsPrompts: boolean = false): Parse {
  return parseFrom(source, start, "Statement", dropsPrompts);
}
