import { Failure } from "../process/failure.ts";
import { MAX_NESTING } from "../syntax/limits.ts";

const MAX_WORDS = 100_000;
const MAX_CHARACTERS: number = 64 * 1024 * 1024;

/** A stretch of a word once its variables and sub-shells have their values. */
export interface Segment {
  readonly value: string;
  /** Bare text as typed, the only kind in which braces and globs count. */
  readonly active: boolean;
}

type Sequence = (Segment | Alternatives)[];

interface Alternatives {
  readonly alternatives: Sequence[];
}

function tokenize(segments: readonly Segment[]): Segment[] {
  return segments.flatMap((segment) =>
    segment.active ? (segment.value.match(/[{,}]|[^{,}]+/g) ?? []).map((value) => ({ value, active: true })) : segment,
  );
}

/** The indexes of the `{`, `,` and `}` that belong to a matched pair with a comma. */
function findDelimiters(tokens: readonly Segment[]): Set<number> {
  const delimiters = new Set<number>();
  const open: number[][] = [];
  tokens.forEach(({ value, active }, index) => {
    if (!active) return;
    if (value === "{") open.push([index]);
    else if (value === ",") open.at(-1)?.push(index);
    else if (value === "}") {
      const marks = open.pop() ?? [];
      if (marks.length < 2) return;
      for (const mark of marks) delimiters.add(mark);
      delimiters.add(index);
    }
  });
  return delimiters;
}

function nest(tokens: readonly Segment[], delimiters: ReadonlySet<number>): Sequence {
  const root: Alternatives = { alternatives: [[]] };
  const open = [root];
  tokens.forEach((token, index) => {
    const { alternatives } = open.at(-1) ?? root;
    if (!delimiters.has(index)) alternatives.at(-1)?.push(token);
    else if (token.value === ",") alternatives.push([]);
    else if (token.value === "}") open.pop();
    else {
      if (open.length > MAX_NESTING) throw new Failure(`braces nest past the limit of ${MAX_NESTING} levels`);
      const inner: Alternatives = { alternatives: [[]] };
      alternatives.at(-1)?.push(inner);
      open.push(inner);
    }
  });
  return root.alternatives[0] ?? [];
}

function measure(sequence: Sequence): { words: number; characters: number } {
  let words = 1;
  let characters = 0;
  for (const item of sequence) {
    const sizes = "value" in item ? [{ words: 1, characters: item.value.length }] : item.alternatives.map(measure);
    const itemWords = sizes.reduce((sum, size) => sum + size.words, 0);
    characters = characters * itemWords + words * sizes.reduce((sum, size) => sum + size.characters, 0);
    words *= itemWords;
  }
  return { words, characters };
}

function multiply(sequence: Sequence, spell: (segment: Segment) => string): string[] {
  let words = [""];
  let run = "";
  for (const item of sequence) {
    if ("value" in item) {
      run += spell(item);
      continue;
    }
    const endings = item.alternatives.flatMap((alternative) => multiply(alternative, spell));
    words = words.flatMap((word) => endings.map((ending) => word + run + ending));
    run = "";
  }
  return words.map((word) => word + run);
}

/** The words that the braces give, with each segment spelled by `spell`. `before` of the limit is used already. */
export function expandBraces(
  segments: readonly Segment[],
  spell: (segment: Segment) => string,
  before: number,
): string[] {
  const mayExpand = ["{", ",", "}"].every((mark) =>
    segments.some(({ value, active }) => active && value.includes(mark)),
  );
  if (!mayExpand) return [segments.map(spell).join("")];
  const tokens = tokenize(segments);
  const sequence = nest(tokens, findDelimiters(tokens));
  const { words, characters } = measure(sequence);
  if (words > 1 && before + words > MAX_WORDS) throw new Failure("braces give more than the limit of 100,000 words");
  if (words > 1 && characters > MAX_CHARACTERS) throw new Failure("braces give more than the limit of 64 MiB");
  return multiply(sequence, spell);
}
