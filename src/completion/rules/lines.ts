import { SyntaxError as GrammarError, parse } from "./grammar.generated.js";
import type { Entry, Head } from "./notation.ts";

export interface Fault {
  readonly kind: "fault";
  readonly line: number;
  readonly column: number;
  readonly cause: string;
}

export interface Line<Content> {
  readonly line: number;
  readonly column: number;
  readonly content: Content | Fault;
}

/** A first line and the indented lines under it. */
export interface Block {
  readonly head: Line<Head>;
  readonly entries: Line<Entry>[];
}

function parseLine<Content>(line: number, column: number, read: () => Content): Line<Content> {
  try {
    return { line, column, content: read() };
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
    const fault: Fault = { kind: "fault", line, column: error.location.start.offset + 1, cause: error.message };
    return { line, column, content: fault };
  }
}

/** Yields each block as it ends, so that the reader of a long file can pause. */
export function* parseBlocks(source: string): Generator<Block> {
  let block: Block | undefined;
  for (const [index, text] of source.split(/\r\n?|\n/).entries()) {
    const bare = text.trimStart();
    const column = text.length - bare.length + 1;
    if (bare.startsWith("#")) continue;
    if (block && bare !== "" && column > block.head.column) {
      block.entries.push(parseLine(index + 1, column, () => parse(text, { startRule: "Entry" })));
      continue;
    }
    if (block) yield block;
    block =
      bare === ""
        ? undefined
        : { head: parseLine(index + 1, column, () => parse(text, { startRule: "Head" })), entries: [] };
  }
  if (block) yield block;
}
