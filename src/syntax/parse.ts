import { parse as runGrammar } from "./grammar.generated.js";
import { LimitReached, MAX_STATEMENT_BYTES, ParseNotes, STATEMENT_TOO_LONG } from "./notes.ts";
import type { Parse, Problem } from "./tree.ts";

const MEASURE_FIRST_PAST: number = 256 * 1024;

export function refusal(source: string, start: number, problem: Problem): Parse {
  return { source, start, end: source.length, body: [], comments: [], operators: [], problem };
}

export function parseFrom(source: string, start: number, startRule: "Script" | "Statement", keepUntil: number): Parse {
  const notes = new ParseNotes(start, source.length, keepUntil);
  try {
    const result = runGrammar(source, { startRule, notes, peg$currPos: start, peg$silentFails: 1, peg$library: true });
    const { comments, operators, problem } = notes;
    return { source, start, end: result.peg$currPos, body: result.peg$result, comments, operators, problem };
  } catch (error) {
    if (error instanceof LimitReached) return refusal(source, start, error.problem);
    throw error;
  }
}

/**
 * Parses all of the text, however unfinished. Since more could follow, `a &` is only incomplete:
 * to judge a line that is over, end it with a line break.
 */
export function parse(source: string): Parse {
  return parseFrom(source, 0, "Script", source.length);
}

/** Parses the one statement at `start`. If it has a problem, it may have no tree. */
export function parseStatement(source: string, start: number): Parse {
  const measured = parseFrom(source, start, "Statement", start + MEASURE_FIRST_PAST);
  if (measured.end - start <= MEASURE_FIRST_PAST) return measured;
  if (measured.problem?.verdict === "invalid") return { ...measured, body: [] };
  if (Buffer.byteLength(source.slice(start, measured.end)) > MAX_STATEMENT_BYTES) {
    return refusal(source, start, { verdict: "invalid", message: STATEMENT_TOO_LONG, offset: start });
  }
  return measured.problem ? { ...measured, body: [] } : parseFrom(source, start, "Statement", source.length);
}
