import { SIMPLE_COMMANDS, SIMPLE_LINES, SIMPLE_WORDS } from "./simple-runs.ts";
import type { Comment, Problem, Range } from "./tree.ts";

const MAX_NESTING = 200;
export const MAX_STATEMENT_BYTES: number = 16 * 1024 * 1024;
export const STATEMENT_TOO_LONG = "this statement is past the limit of 16 MiB";

/** Ends a parse that has passed a limit. */
export class LimitReached {
  constructor(readonly problem: Problem) {}
}

/** What the grammar records beside the tree, and the limits that it works under. */
export class ParseNotes {
  readonly comments: Comment[] = [];
  readonly operators: Range[] = [];
  problem: Problem | undefined = undefined;
  wordEnd: number = -1;
  private depth: number = 0;

  /** Past `keepUntil` no tree is built, so finding the end of a huge statement takes little memory. */
  constructor(
    private readonly start: number,
    private readonly inputEnd: number,
    private readonly keepUntil: number,
  ) {}

  keeps(position: number): boolean {
    if (position <= this.keepUntil) return true;
    if (position - this.start > MAX_STATEMENT_BYTES) this.refuse(STATEMENT_TOO_LONG, this.start);
    return false;
  }

  /** While only measuring, the position after the run of simple commands or words that starts here. */
  leap(kind: "commands" | "words", input: string, start: number): number {
    if (start <= this.keepUntil) return start;
    const run = kind === "words" ? SIMPLE_WORDS : this.depth > 0 ? SIMPLE_LINES : SIMPLE_COMMANDS;
    let position = start;
    for (run.lastIndex = start; run.test(input); position = run.lastIndex) this.keeps(position);
    return position;
  }

  report(message: string, offset: number, position: number): void {
    this.problem ??= { verdict: position >= this.inputEnd ? "incomplete" : "invalid", message, offset };
  }

  operator(start: number, end: number): void {
    if (end <= this.keepUntil) this.operators.push({ start, end });
  }

  comment(start: number, end: number): void {
    if (end <= this.keepUntil) this.comments.push({ start, end, touchesWord: start === this.wordEnd });
  }

  enter(offset: number): void {
    this.depth += 1;
    if (this.depth > MAX_NESTING) this.refuse(`nesting is past the limit of ${MAX_NESTING} levels`, offset);
  }

  leave(): void {
    this.depth -= 1;
  }

  private refuse(message: string, offset: number): never {
    throw new LimitReached({ verdict: "invalid", message, offset });
  }
}
