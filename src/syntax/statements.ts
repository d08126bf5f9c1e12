import type { ReadLines } from "../process/line-reader.ts";
import { MAX_STATEMENT_BYTES, NESTING_TOO_DEEP, STATEMENT_TOO_LONG } from "./limits.ts";
import { measureStatement } from "./measure.ts";
import { parseStatement, refusal } from "./parse.ts";
import type { Parse } from "./tree.ts";

const MEASURE_FIRST_PAST: number = 64 * 1024;

export interface Statement {
  readonly parse: Parse;
  /** The number of the line on which it starts. */
  readonly line: number;
}

export function countLineBreaks(text: string, start: number, end: number): number {
  let count = 0;
  for (let at = text.indexOf("\n", start); at >= 0 && at < end; at = text.indexOf("\n", at + 1)) count += 1;
  return count;
}

/** Undefined while the rest of a long statement may yet come. */
function parseWithinLimits(text: string, start: number, isOver: boolean): Parse | undefined {
  const head = text.slice(0, start + MEASURE_FIRST_PAST);
  const parse = parseStatement(head, start);
  if (parse.end < head.length || head.length === text.length || parse.problem?.verdict === "invalid") return parse;
  const { end, verdict } = measureStatement(text.slice(0, start + MAX_STATEMENT_BYTES + 1), start);
  if (Buffer.byteLength(text.slice(start, end)) > MAX_STATEMENT_BYTES) {
    return refusal(text, start, STATEMENT_TOO_LONG, start);
  }
  if (verdict === "too deep") return refusal(text, start, NESTING_TOO_DEEP, end);
  return verdict === "finished" || isOver ? parseStatement(text, start) : undefined;
}

/** A script's statements, each as soon as its last line has arrived. The first with a problem is the last. */
export async function* readStatements(readLines: ReadLines): AsyncGenerator<Statement> {
  let line = 1;
  let carried = "";
  for (let isOver = false; !isOver; ) {
    // Asking for several times as much keeps the cost of going over a long statement anew linear.
    const lines = await readLines(Math.min(7 * carried.length, MAX_STATEMENT_BYTES + 1 - carried.length));
    isOver = lines === undefined;
    const text = carried + (lines ?? "");
    const firstNul = text.indexOf("\0");
    let start = 0;
    while (start < text.length) {
      let parse = parseWithinLimits(text, start, isOver);
      if (firstNul >= 0 && firstNul < (parse?.end ?? text.length)) {
        parse = refusal(text, start, "a script cannot hold a NUL byte", firstNul);
      }
      if (!parse || (parse.problem?.verdict === "incomplete" && !isOver)) break;
      yield { parse, line };
      if (parse.problem) return;
      line += countLineBreaks(text, start, parse.end);
      start = parse.end;
    }
    carried = text.slice(start);
  }
}

/** For text that is all at hand. */
export function linesOf(text: string): ReadLines {
  const pending = [text.endsWith("\n") ? text : `${text}\n`];
  return async () => pending.pop();
}
