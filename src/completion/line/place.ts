import type { Lexicon } from "../../interpreter/first-word.ts";
import { readingOf, whoseLine } from "../../interpreter/sh/whose.ts";
import { parse } from "../../syntax/parse.ts";
import type { Word } from "../../syntax/tree.ts";
import type { Shape } from "../../syntax/walk.ts";
import { shapeOf, visitStages, wordsOf } from "../../syntax/walk.ts";

/** Put at the cursor before parsing, so that a word always ends there: also in blank space, and after a bare `$`. */
export const MARKER = "x";

export interface Place {
  /** The text up to the cursor, then the marker. */
  readonly source: string;
  /** It ends with the marker. */
  readonly word: Word;
  /** Undefined for a redirection's target or the value of a `NAME=value`. */
  readonly command:
    | (Shape & { readonly bang: boolean; readonly isSh: boolean; readonly earlier: readonly Word[] })
    | undefined;
}

/** Undefined where no word can be, as in a comment. Without a `lexicon`, the line is taken for gitsh's. */
export function placeOf(text: string, cursor: number, lexicon?: Lexicon): Place | undefined {
  const source = text.slice(0, cursor) + MARKER;
  let place: Place | undefined;
  let innermost = -1;
  const owner = lexicon?.habits ? whoseLine(lexicon, source).owner : "gitsh";
  const parsed = readingOf({ owner }, source);
  // A comment in an open sub-shell lies within the word around it.
  if (parsed.comments.at(-1)?.end === source.length) return undefined;
  visitStages(parsed.body, (stage, piped) => {
    const word = wordsOf(stage).find(({ end }) => end === source.length);
    if (!word || word.start < innermost) return;
    innermost = word.start;
    const isArgument = stage.type === "command" && stage.words.at(-1) === word;
    place = {
      source,
      word,
      command: isArgument
        ? { bang: stage.bang, isSh: owner !== "gitsh", ...shapeOf(stage, piped), earlier: stage.words.slice(0, -1) }
        : undefined,
    };
  });
  return place;
}

/** The part of the word at `start` that lies after the cursor. Empty too if the text is unfinished there. */
export function restOfWord(text: string, start: number, cursor: number): string {
  if (cursor === start || cursor === text.length) return "";
  let end = cursor;
  visitStages(parse(text).body, (stage) => {
    const word = wordsOf(stage).find((each) => each.start === start);
    const last = word?.parts.at(-1);
    if (word && !(last?.type === "quoted" && !last.closed)) end = word.end;
  });
  return text.slice(cursor, end);
}
