import { graphemeAt, nextGrapheme, previousGrapheme } from "./graphemes.ts";

/** Where the cursor would go. A negative count reverses the motions that have an opposite. */
export type Motion = (text: string, from: number, count: number) => number;
export type Step = (text: string, from: number) => number;
type Test = (grapheme: string) => boolean;

export const isBlank: Test = (grapheme) => grapheme === " " || grapheme === "\t" || grapheme === "\n";
export const isAlphanumeric: Test = (grapheme) => /^[\p{L}\p{N}]/u.test(grapheme);

export function skipForward(text: string, from: number, test: Test): number {
  let offset = from;
  while (offset < text.length) {
    const grapheme = graphemeAt(text, offset);
    if (!test(grapheme)) break;
    offset += grapheme.length;
  }
  return offset;
}

export function skipBackward(text: string, from: number, test: Test): number {
  let offset = from;
  while (offset > 0) {
    const previous = previousGrapheme(text, offset);
    if (!test(text.slice(previous, offset))) break;
    offset = previous;
  }
  return offset;
}

export function repeated(step: Step, opposite: Step = step): Motion {
  return (text, from, count) => {
    let offset = from;
    for (let left = Math.abs(count); left > 0; left--) {
      const next = (count < 0 ? opposite : step)(text, offset);
      if (next === offset) break;
      offset = next;
    }
    return offset;
  };
}

function reversed(motion: Motion): Motion {
  return (text, from, count) => motion(text, from, -count);
}

/** Over the gap and then the word, where `isWord` tells what words are made of. */
function byWord(isWord: Test): Motion {
  const isGap: Test = (grapheme) => !isWord(grapheme);
  return repeated(
    (text, from) => skipForward(text, skipForward(text, from, isGap), isWord),
    (text, from) => skipBackward(text, skipBackward(text, from, isGap), isWord),
  );
}

export const forwardCharacter: Motion = repeated(nextGrapheme, previousGrapheme);
export const backwardCharacter: Motion = reversed(forwardCharacter);
export const forwardWord: Motion = byWord(isAlphanumeric);
export const backwardWord: Motion = reversed(forwardWord);
export const forwardField: Motion = byWord((grapheme) => !isBlank(grapheme));
export const backwardField: Motion = reversed(forwardField);
export const backwardPathPart: Motion = reversed(byWord((grapheme) => !isBlank(grapheme) && grapheme !== "/"));

export function lineStart(text: string, from: number): number {
  return from === 0 ? 0 : text.lastIndexOf("\n", from - 1) + 1;
}

export function lineEnd(text: string, from: number): number {
  const end = text.indexOf("\n", from);
  return end < 0 ? text.length : end;
}

/** The `count`th occurrence away from `from`, or the furthest if there are fewer. */
export function findCharacter(text: string, from: number, character: string, count: number): number {
  const orStay = (found: number, offset: number): number => (found < 0 ? offset : found);
  return repeated(
    (_text, offset) => orStay(text.indexOf(character, nextGrapheme(text, offset)), offset),
    (_text, offset) => orStay(text.lastIndexOf(character, offset - 1), offset),
  )(text, from, count);
}

export function columnOf(text: string, offset: number): number {
  return Bun.stringWidth(text.slice(lineStart(text, offset), offset));
}

/** The place nearest to `column` on the line above (-1) or below (1), if there is such a line. */
export function adjacentLine(text: string, from: number, direction: number, column: number): number | undefined {
  const inLine = direction < 0 ? lineStart(text, from) - 1 : lineEnd(text, from) + 1;
  if (inLine < 0 || inLine > text.length) return undefined;
  let width = 0;
  return skipForward(text, lineStart(text, inLine), (grapheme) => {
    width += Bun.stringWidth(grapheme);
    return grapheme !== "\n" && width <= column;
  });
}
