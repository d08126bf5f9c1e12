import { graphemeAt, nextGrapheme, previousGrapheme } from "./graphemes.ts";
import {
  forwardCharacter,
  isAlphanumeric,
  isBlank,
  lineEnd,
  lineStart,
  type Motion,
  repeated,
  type Step,
  skipBackward,
  skipForward,
} from "./motions.ts";

/** A word is a run of graphemes of one kind. */
export type Kind = (grapheme: string) => "blank" | "word" | "punctuation";

export const bigKind: Kind = (grapheme) => (isBlank(grapheme) ? "blank" : "word");
export const smallKind: Kind = (grapheme) => {
  if (isBlank(grapheme)) return "blank";
  return grapheme === "_" || isAlphanumeric(grapheme) ? "word" : "punctuation";
};

export interface WordMotions {
  readonly next: Motion;
  readonly previous: Motion;
  /** To the last character of a word. */
  readonly end: Motion;
}

function wordMotions(kind: Kind): WordMotions {
  const pastRun: Step = (text, from) => {
    const first = kind(graphemeAt(text, from));
    return skipForward(text, from, (grapheme) => kind(grapheme) === first);
  };
  return {
    next: repeated((text, from) => skipForward(text, pastRun(text, from), isBlank)),
    previous: repeated((text, from) => {
      const end = skipBackward(text, from, isBlank);
      const last = kind(text.slice(previousGrapheme(text, end), end));
      return skipBackward(text, end, (grapheme) => kind(grapheme) === last);
    }),
    end: repeated((text, from) => {
      const start = skipForward(text, nextGrapheme(text, from), isBlank);
      return Math.max(from, previousGrapheme(text, pastRun(text, start)));
    }),
  };
}

export const smallWords: WordMotions = wordMotions(smallKind);
export const bigWords: WordMotions = wordMotions(bigKind);

export function withinLine(motion: Motion): Motion {
  return (text, from, count) =>
    Math.max(lineStart(text, from), Math.min(lineEnd(text, from), motion(text, from, count)));
}

export const firstNonBlank: Step = (text, from) =>
  skipForward(text, lineStart(text, from), (grapheme) => grapheme !== "\n" && isBlank(grapheme));

export const toColumn: Motion = withinLine((text, from, count) =>
  forwardCharacter(text, lineStart(text, from), count - 1),
);

/** In command mode the cursor sits on a character, never behind the line's last. */
export const ontoCharacter: Step = (text, from) => {
  const isAtEnd = from === text.length || text[from] === "\n";
  return isAtEnd && from > 0 && text[from - 1] !== "\n" ? previousGrapheme(text, from) : from;
};

const BRACKETS = "()[]{}";

/** The partner of the first bracket at or after `from`. */
export function matchingBracket(text: string, from: number): number | undefined {
  const start = skipForward(text, from, (grapheme) => !BRACKETS.includes(grapheme));
  if (start === text.length) return undefined;
  const index = BRACKETS.indexOf(text.charAt(start));
  const direction = index % 2 === 0 ? 1 : -1;
  let depth = 0;
  for (let offset = start; offset >= 0 && offset < text.length; offset += direction) {
    if (text[offset] === BRACKETS[index]) depth++;
    else if (text[offset] === BRACKETS[index + direction] && --depth === 0) return offset;
  }
  return undefined;
}
