import { parse as runGrammar, type StartRule } from "./grammar.generated.js";
import { NESTING_TOO_DEEP } from "./limits.ts";
import { ParseNotes, TooDeep } from "./notes.ts";
import { ShNotes } from "./sh-notes.ts";
import type { Parse, Problem, ShParse } from "./tree.ts";

export function refusal(source: string, start: number, message: string, offset: number): Parse {
  const problem: Problem = { verdict: "invalid", message, offset };
  return { source, start, end: source.length, body: [], comments: [], operators: [], problem };
}

function parseFrom(source: string, start: number, startRule: StartRule, notes: ParseNotes): Parse {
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
  return parseFrom(source, 0, "Script", new ParseNotes(source, dropsPrompts));
}

/** Parses the one statement at `start`. */
export function parseStatement(source: string, start: number, dropsPrompts: boolean = false): Parse {
  return parseFrom(source, start, "Statement", new ParseNotes(source, dropsPrompts));
}

/** Reads the text as bash would, as far as `ShParse` tells. As with `parse`, end a line that is over with a line break. */
export function parseSh(source: string): ShParse {
  const notes = new ShNotes(source, true);
  const parsed = parseFrom(source, 0, "ShScript", notes);
  const shSyntax = notes.shSyntax.sort((a, b) => a.start - b.start);
  return { ...parsed, shSyntax, gitshSyntax: notes.gitshSyntax, hidesCommands: notes.hidesCommands };
}
