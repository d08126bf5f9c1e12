import { endOfBracedName } from "./braced-name.ts";
import { KEYWORDS } from "./keywords.ts";
import { MAX_NESTING } from "./limits.ts";
import type { Comment, Problem, Range } from "./tree.ts";

/** Ends a parse at the bracket that nests past the limit. */
export class TooDeep {
  constructor(readonly offset: number) {}
}

/** What the grammar records beside the tree. */
export class ParseNotes {
  readonly comments: Comment[] = [];
  readonly operators: Range[] = [];
  problem: Problem | undefined = undefined;
  wordEnd: number = -1;
  protected depth: number = 0;

  constructor(
    protected readonly source: string,
    readonly dropsPrompts: boolean,
  ) {}

  endOfBracedName(start: number): number {
    return endOfBracedName(this.source, start);
  }

  isKeyword(name: string): boolean {
    // Scripts that are older than `:defer` may have a function of that name.
    return KEYWORDS.has(name) && name !== "defer";
  }

  report(message: string, offset: number, position: number): void {
    this.problem ??= { verdict: position >= this.source.length ? "incomplete" : "invalid", message, offset };
  }

  operator(start: number, end: number): void {
    this.operators.push({ start, end });
  }

  comment(start: number, end: number): void {
    this.comments.push({ start, end, touchesWord: start === this.wordEnd });
  }

  enter(offset: number): void {
    this.depth += 1;
    if (this.depth > MAX_NESTING) throw new TooDeep(offset);
  }

  leave(): void {
    this.depth -= 1;
  }
}
