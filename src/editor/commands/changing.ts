import type { Stretch } from "../host.ts";
import { PASTE_START } from "../keys/keyboard.ts";
import type { Command, Commands, Line } from "../line.ts";
import { graphemeAt, nextGrapheme, previousGrapheme } from "../text/graphemes.ts";
import { backwardWord, forwardCharacter, forwardWord, skipBackward, skipForward } from "../text/motions.ts";
import { killTo } from "./killing.ts";

/** A count may repeat text up to this length. */
const LONGEST_REPEAT = 1_000_000;

export function repeatText(text: string, count: number, longest: number = LONGEST_REPEAT): string {
  return text.repeat(Math.max(0, Math.min(count, Math.ceil(longest / Math.max(1, text.length)))));
}

export function typeText(line: Line, text: string): true {
  const { buffer, overwritten } = line;
  if (overwritten) {
    let end = buffer.cursor;
    for (const _character of text) {
      const old = buffer.text[end] === "\n" ? "" : graphemeAt(buffer.text, end);
      overwritten.push(old);
      end += old.length;
    }
    buffer.replace(buffer.cursor, end, text);
  } else if (line.insertionStart === undefined) buffer.type(text);
  else buffer.insert(text);
  return true;
}

/** Replaces the host's shorthands. False if one stands for nothing. */
export function expandShorthands({ buffer, session }: Line, typed?: Stretch): boolean {
  const edits = session.host.expand(buffer.text, typed);
  let { cursor } = buffer;
  for (const { start, end, text } of edits?.toReversed() ?? []) {
    buffer.replace(start, end, text);
    if (cursor > start) cursor = Math.max(cursor, end) + text.length - (end - start);
  }
  buffer.cursor = cursor;
  return edits !== undefined;
}

const selfInsert: Command = (line, { keys, count, hasCount }) => {
  const character = [...keys].at(-1) ?? "";
  const start = line.buffer.cursor;
  if (hasCount && count !== 1 && !line.overwritten) line.buffer.insert(repeatText(character, count));
  // With a menu open each key has a say in whether it stays so.
  else typeText(line, repeatText(character, count) + (line.menu ? "" : line.keys.waitingText(line.keymap)));
  const lastSpace = line.buffer.text.slice(start, line.buffer.cursor).lastIndexOf(" ");
  return lastSpace < 0 || expandShorthands(line, { start, end: start + lastSpace });
};

const quotedInsert: Command = async (line, { count }) => {
  const character = (await line.keys.literal()) ?? "";
  if (character !== PASTE_START) return typeText(line, repeatText(character, Math.abs(count)));
  line.keys.unread(character);
  return true;
};

/** Vi's replace mode gives back what was there; Emacs's overwrite mode leaves a space. */
function rubOutOverwritten({ buffer, mode }: Line, overwritten: string[]): boolean {
  const start = previousGrapheme(buffer.text, buffer.cursor);
  const restored = mode === "emacs" ? (buffer.cursor < buffer.text.length ? " " : "") : overwritten.pop();
  if (restored === undefined || start === buffer.cursor) return false;
  buffer.replace(start, buffer.cursor, restored);
  buffer.cursor = start;
  return true;
}

function deleteCharacters(direction: number): Command {
  return (line, { count, hasCount }) => {
    const { buffer } = line;
    if (line.overwritten && direction < 0) return rubOutOverwritten(line, line.overwritten);
    const target = forwardCharacter(buffer.text, buffer.cursor, direction * count);
    if (hasCount || target === buffer.cursor) return killTo(line, target);
    buffer.replace(Math.min(target, buffer.cursor), Math.max(target, buffer.cursor), "");
    return true;
  };
}

const transposeCharacters: Command = ({ buffer }, { count }) => {
  const { text, cursor } = buffer;
  const isAtEnd = cursor === text.length || text[cursor] === "\n";
  const middle = isAtEnd ? previousGrapheme(text, cursor) : cursor;
  if (middle === 0 || count === 0) return false;
  const start = previousGrapheme(text, middle);
  const end = isAtEnd ? nextGrapheme(text, middle) : forwardCharacter(text, middle, Math.max(0, count));
  buffer.replace(start, end, text.slice(middle, end) + text.slice(start, middle));
  return true;
};

const transposeWords: Command = ({ buffer }, { count }) => {
  const { text } = buffer;
  const secondEnd = forwardWord(text, buffer.cursor, count);
  const second = backwardWord(text, secondEnd, 1);
  const first = backwardWord(text, second, count);
  const firstEnd = forwardWord(text, first, 1);
  if (first === second || second < firstEnd) return false;
  const swapped = text.slice(second, secondEnd) + text.slice(firstEnd, second) + text.slice(first, firstEnd);
  buffer.replace(first, secondEnd, swapped);
  return true;
};

function changeCase(convert: (text: string) => string): Command {
  return ({ buffer }, { count }) => {
    const target = forwardWord(buffer.text, buffer.cursor, count);
    const [start, end] = [Math.min(target, buffer.cursor), Math.max(target, buffer.cursor)];
    buffer.replace(start, end, convert(buffer.text.slice(start, end)));
    return true;
  };
}

function capitalized(text: string): string {
  const word = /([\p{L}\p{N}])([\p{L}\p{N}\p{M}]*)/gu;
  return text.replace(word, (_word, first: string, rest: string) => first.toUpperCase() + rest.toLowerCase());
}

const undo: Command = ({ buffer }, { count }) => {
  for (let left = count; left > 0; left--) if (!buffer.undo()) return false;
  return true;
};

export const CHANGING: Commands = {
  "self-insert": selfInsert,
  "quoted-insert": quotedInsert,
  "tab-insert": (line, { count }) => typeText(line, repeatText("\t", count)),
  "bracketed-paste-begin": async ({ buffer, keys }) => {
    const text = await keys.paste();
    buffer.mark = buffer.cursor;
    buffer.insert(text);
    return true;
  },
  "overwrite-mode": (line, { count, hasCount }) => {
    line.overwritten = (hasCount ? count > 0 : !line.overwritten) ? [] : undefined;
    return true;
  },
  "delete-char": deleteCharacters(1),
  "backward-delete-char": deleteCharacters(-1),
  "forward-backward-delete-char": (line, invocation) =>
    deleteCharacters(line.buffer.cursor < line.buffer.text.length ? 1 : -1)(line, invocation),
  "delete-horizontal-space": ({ buffer }) => {
    const { text, cursor } = buffer;
    const isSpace = (grapheme: string): boolean => grapheme === " " || grapheme === "\t";
    buffer.replace(skipBackward(text, cursor, isSpace), skipForward(text, cursor, isSpace), "");
    return true;
  },
  "transpose-chars": transposeCharacters,
  "transpose-words": transposeWords,
  "upcase-word": changeCase((text) => text.toUpperCase()),
  "downcase-word": changeCase((text) => text.toLowerCase()),
  "capitalize-word": changeCase(capitalized),
  undo,
  "vi-undo": undo,
  "revert-line": ({ buffer, mode }) => {
    if (!buffer.isEdited) return false;
    buffer.undoAll();
    if (mode !== "emacs") buffer.cursor = 0;
    return true;
  },
};
