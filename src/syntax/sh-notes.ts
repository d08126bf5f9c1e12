import { ParseNotes } from "./notes.ts";
import type { Range, Word } from "./tree.ts";

interface HereDocument {
  readonly delimiter: string;
  readonly stripsTabs: boolean;
  readonly isQuoted: boolean;
}

/** What the grammar records, and keeps track of, while it reads sh. */
export class ShNotes extends ParseNotes {
  readonly shSyntax: Range[] = [];
  readonly gitshSyntax: Range[] = [];
  hidesCommands: boolean = false;
  /** How many of `if`, `for` and the like are open. */
  blocks: number = 0;
  inBackticks: boolean = false;
  private readonly pending: HereDocument[] = [];

  /** For text that gets no tree. */
  passOver(start: number, end: number): void {
    this.hidesCommands ||= /\$\((?!\()|`/.test(this.source.slice(start, end));
  }

  /** Past the `))` that closes the `((` before `start`. If they close one by one, they are sub-shells, and it is -1. */
  endOfArithmetic(start: number): number {
    for (let at = start, depth = 0; at < this.source.length; at++) {
      if (this.source[at] === "(") depth += 1;
      else if (this.source[at] === ")" && --depth < 0) return this.source[at + 1] === ")" ? at + 2 : -1;
    }
    return -1;
  }

  expectHereDocument({ start, end }: Word, stripsTabs: boolean): void {
    const typed = this.source.slice(start, end);
    const delimiter = typed.replace(/\\(.)|'([^']*)'|"([^"]*)"/gs, "$1$2$3");
    this.pending.push({ delimiter, stripsTabs, isQuoted: delimiter !== typed });
  }

  awaitsHereDocument(): boolean {
    return this.pending.length > 0;
  }

  /** Past the here-documents that start at `start`, after a line break. */
  endOfHereDocuments(start: number): number {
    let at = start;
    for (let next = this.pending[0]; next && at < this.source.length; next = this.pending[0]) {
      const lineBreak = this.source.indexOf("\n", at);
      const end = lineBreak < 0 ? this.source.length : lineBreak;
      const line = this.source.slice(at, end);
      if ((next.stripsTabs ? line.replace(/^\t+/, "") : line) === next.delimiter) this.pending.shift();
      else if (line.startsWith(`${next.delimiter})`) && this.depth > this.blocks) {
        this.pending.shift();
        return at + next.delimiter.length;
      } else if (!next.isQuoted) this.passOver(at, end);
      at = Math.min(end + 1, this.source.length);
    }
    return at;
  }
}
