import type { Command, Commands, Invocation, Line } from "../line.ts";
import { nextGrapheme, previousGrapheme } from "../text/graphemes.ts";
import {
  backwardCharacter,
  backwardWord,
  findCharacter,
  forwardCharacter,
  forwardWord,
  lineEnd,
  lineStart,
} from "../text/motions.ts";
import {
  bigWords,
  firstNonBlank,
  matchingBracket,
  smallWords,
  toColumn,
  type WordMotions,
  withinLine,
} from "../text/vi-motions.ts";

export interface ViMotion {
  /** Undefined if there is no such place. */
  readonly move: (text: string, from: number, count: number) => number | undefined;
  /** `inclusive`: an operator also takes the character at the far end. `word`: `c` leaves the blanks there. */
  readonly kind?: "inclusive" | "word";
}

/** Reads whatever more the motion needs to know. */
type MotionReader = (line: Line, keys: string) => ViMotion | undefined | Promise<ViMotion | undefined>;

/** As in Readline, a command bound to a capital letter works on big words. */
function wordsFor(keys: string): WordMotions {
  return /[A-Z]$/.test(keys) ? bigWords : smallWords;
}

const OPPOSITES: Readonly<Record<string, string>> = { f: "F", F: "f", t: "T", T: "t" };

const characterSearch: MotionReader = async (line, keys) => {
  const { session } = line;
  const isRepeat = keys === ";" || keys === ",";
  if (!isRepeat) {
    const character = await line.keys.argument();
    if (character === undefined) return undefined;
    session.lastCharacterSearch = { key: keys, character };
  }
  if (!session.lastCharacterSearch) return { move: () => undefined };
  const { key: lastKey, character } = session.lastCharacterSearch;
  const key = keys === "," ? OPPOSITES[lastKey] : lastKey;
  const isForward = key !== "F" && key !== "T";
  const stopsShort = key === "t" || key === "T";
  const back = isForward ? previousGrapheme : nextGrapheme;
  const move: ViMotion["move"] = (text, from, count) => {
    const offset = findCharacter(text, from, character, isForward ? count : -count);
    if (offset === from) return undefined;
    return stopsShort ? back(text, offset) : offset;
  };
  return isForward ? { move, kind: "inclusive" } : { move };
};

const goToMark: MotionReader = async (line) => {
  const mark = line.viMarks.get((await line.keys.argument()) ?? "");
  return mark === undefined ? undefined : { move: (text) => Math.min(mark, text.length) };
};

const VI_MOTIONS: Readonly<Record<string, MotionReader>> = {
  "vi-next-word": (_line, keys) => ({ move: wordsFor(keys).next, kind: "word" }),
  "vi-prev-word": (_line, keys) => ({ move: wordsFor(keys).previous }),
  "vi-end-word": (_line, keys) => ({ move: wordsFor(keys).end, kind: "inclusive" }),
  "vi-forward-word": () => ({ move: smallWords.next, kind: "word" }),
  "vi-forward-bigword": () => ({ move: bigWords.next, kind: "word" }),
  "vi-backward-word": () => ({ move: smallWords.previous }),
  "vi-backward-bigword": () => ({ move: bigWords.previous }),
  "vi-end-bigword": () => ({ move: bigWords.end, kind: "inclusive" }),
  "vi-first-print": () => ({ move: firstNonBlank }),
  "vi-column": () => ({ move: toColumn }),
  "vi-match": () => ({ move: matchingBracket, kind: "inclusive" }),
  "vi-char-search": characterSearch,
  "vi-goto-mark": goToMark,
};

/** The commands that vi shares with Emacs, as operators see them. */
const SHARED_MOTIONS: Readonly<Record<string, ViMotion>> = {
  "forward-char": { move: withinLine(forwardCharacter) },
  "backward-char": { move: withinLine(backwardCharacter) },
  "forward-word": { move: forwardWord },
  "backward-word": { move: backwardWord },
  "beginning-of-line": { move: lineStart },
  "end-of-line": { move: lineEnd },
};

export async function readMotion(line: Line, { command = "", keys }: Invocation): Promise<ViMotion | undefined> {
  return SHARED_MOTIONS[command] ?? VI_MOTIONS[command]?.(line, keys);
}

const moveCursor: Command = async (line, invocation) => {
  const { buffer } = line;
  const target = (await readMotion(line, invocation))?.move(buffer.text, buffer.cursor, invocation.count);
  buffer.cursor = target ?? buffer.cursor;
  return target !== undefined;
};

export const VI_MOVING: Commands = {
  ...Object.fromEntries(Object.keys(VI_MOTIONS).map((name) => [name, moveCursor])),
  "vi-set-mark": async (line) => {
    const name = (await line.keys.argument()) ?? "";
    if (!/^[a-z]$/.test(name)) return false;
    line.viMarks.set(name, line.buffer.cursor);
    return true;
  },
};
