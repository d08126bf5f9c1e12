import { countLineBreaks, type Statement } from "./statements.ts";

/** Where a statement came from. */
export interface Origin {
  readonly file: string | undefined;
  /** The user typed it at the prompt. */
  readonly isTyped: boolean;
  /** Its first words may be bare built-ins and programs: it was typed, or is in `.gitshrc`. */
  readonly hasHabits: boolean;
  /** It is a line of sh that gitsh runs itself. */
  readonly isSh: boolean;
  readonly source: string;
  lineAt(offset: number): number;
}

export function originOf(
  { parse, line }: Statement,
  { file, isTyped = false, hasHabits = isTyped, isSh = false }: Partial<Omit<Origin, "source" | "lineAt">>,
): Origin {
  // Places are asked for nearly in order, so each count starts from the last.
  let known = { offset: parse.start, line };
  const lineAt = (offset: number): number => {
    const forward = countLineBreaks(parse.source, known.offset, offset);
    known = { offset, line: known.line + forward - countLineBreaks(parse.source, offset, known.offset) };
    return known.line;
  };
  return { file, isTyped, hasHabits, isSh, source: parse.source, lineAt };
}
