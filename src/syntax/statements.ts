import type { ReadLines } from "../process/line-reader.ts";
import { MAX_STATEMENT_BYTES, STATEMENT_TOO_LONG } from "./notes.ts";
import { parseStatement, refusal } from "./parse.ts";
import type { Parse } from "./tree.ts";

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

function parseNext(text: string, start: number, firstNul: number): Parse {
  const parse =
    text.indexOf("\n", start) - start > MAX_STATEMENT_BYTES
      ? refusal(text, start, { verdict: "invalid", message: STATEMENT_TOO_LONG, offset: start })
      : parseStatement(text, start);
  if (firstNul < 0 || firstNul >= parse.end) return parse;
  return refusal(text, start, { verdict: "invalid", message: "a script cannot hold a NUL byte", offset: firstNul });
}

/** A script's statements, each as soon as its last line has arrived. The first with a problem is the last. */
export async function* readStatements(readLines: ReadLines): AsyncGenerator<Statement> {
  let line = 1;
  let unfinished: Parse | undefined;
  for (;;) {
    const carried = unfinished ? unfinished.source.slice(unfinished.start) : "";
    // Asking for several times as much keeps the cost of parsing a long statement anew linear.
    const lines = await readLines(Math.min(7 * carried.length, MAX_STATEMENT_BYTES + 1 - carried.length));
    if (lines === undefined) break;
    const text = carried + lines;
    const firstNul = text.indexOf("\0");
    unfinished = undefined;
    for (let start = 0; start < text.length; ) {
      const parse = parseNext(text, start, firstNul);
      if (parse.problem?.verdict === "incomplete") {
        unfinished = parse;
        break;
      }
      yield { parse, line };
      if (parse.problem) return;
      line += countLineBreaks(text, start, parse.end);
      start = parse.end;
    }
  }
  if (unfinished) yield { parse: unfinished, line };
}

/** For text that is all at hand. */
export function linesOf(text: string): ReadLines {
  const pending = [text.endsWith("\n") ? text : `${text}\n`];
  return async () => pending.pop();
}
