import { readInvocation } from "../invocation.ts";
import type { Command, Commands, Invocation, Line } from "../line.ts";
import { graphemesOf, nextGrapheme, previousGrapheme } from "../text/graphemes.ts";
import {
  backwardCharacter,
  forwardCharacter,
  isAlphanumeric,
  isBlank,
  lineEnd,
  lineStart,
  type Motion,
  repeated,
  skipBackward,
} from "../text/motions.ts";
import { withinLine } from "../text/vi-motions.ts";
import { type Range, type TextObject, textObject } from "../text/vi-objects.ts";
import { repeatText } from "./changing.ts";
import { copyTo, killBy, killTo } from "./killing.ts";
import { LAST_WORD, wordOfEntry } from "./recalling.ts";
import { change, startInserting } from "./vi-modes.ts";
import { readMotion, type ViMotion } from "./vi-moving.ts";

type Operator = "delete" | "change" | "yank";
type Reach = ViMotion | TextObject | "line";

const right: Motion = withinLine(forwardCharacter);

function rangeOf(operator: Operator, reach: Reach, text: string, from: number, count: number): Range {
  if (reach === "line") {
    const [start, end] = [lineStart(text, from), lineEnd(text, from)];
    if (operator !== "delete") return [start, end];
    return end < text.length ? [start, end + 1] : [Math.max(0, start - 1), end];
  }
  if (typeof reach === "function") return reach(text, from, count) ?? [from, from];
  const target = reach.move(text, from, count);
  if (target === undefined) return [from, from];
  const [start, end] = [Math.min(from, target), Math.max(from, target)];
  if (reach.kind === "inclusive") return [start, nextGrapheme(text, end)];
  if (reach.kind !== "word") return [start, end];
  const wordEnd = skipBackward(text, end, isBlank);
  if (operator === "change") return [start, Math.max(wordEnd, right(text, start, 1))];
  return [start, Math.min(end, lineEnd(text, Math.max(start, wordEnd)))];
}

function operate(line: Line, operator: Operator, reach: Reach, count: number): boolean {
  return change(line, count, (times) => {
    const { buffer } = line;
    const { text, cursor } = buffer;
    const [start, end] = rangeOf(operator, reach, text, cursor, times);
    buffer.cursor = start;
    const done = (operator === "yank" ? copyTo : killTo)(line, end);
    if (operator === "yank" && typeof reach !== "function") buffer.cursor = cursor;
    // Even if the motion failed, or the text typed next would be taken for commands.
    return operator === "change" ? startInserting(line) : done;
  });
}

async function readReach(line: Line, next: Invocation): Promise<Reach | undefined> {
  const isAround = next.command === "vi-append-mode";
  if (!isAround && next.command !== "vi-insertion-mode") return readMotion(line, next);
  const name = await line.keys.argument();
  return name === undefined ? undefined : textObject(name, isAround);
}

/** A capital reaches to the end of the line, and the operator's own key over all of it. */
function operatorCommand(operator: Operator): Command {
  return async (line, { keys, count }) => {
    if (/^[A-Z]$/.test(keys)) return operate(line, operator, { move: lineEnd }, count);
    const next = await readInvocation(line, line.session.configuration.keymaps["vi-command"]);
    if (next.command === "bracketed-paste-begin") line.keys.unread(next.keys);
    const reach = next.keys === keys ? "line" : await readReach(line, next);
    return reach !== undefined && operate(line, operator, reach, count * next.count);
  };
}

/** Rewrites `count` characters, and leaves the cursor behind them. */
function rewrite({ buffer }: Line, count: number, convert: (grapheme: string) => string): boolean {
  const { text, cursor } = buffer;
  const end = right(text, cursor, Math.max(0, count));
  buffer.replace(cursor, end, graphemesOf(text.slice(cursor, end)).map(convert).join(""));
  return end > cursor;
}

function otherCase(grapheme: string): string {
  return grapheme === grapheme.toUpperCase() ? grapheme.toLowerCase() : grapheme.toUpperCase();
}

const changeCharacter: Command = async (line, { count }) => {
  const character = await line.keys.argument();
  if (character === undefined) return false;
  return change(line, count, (times) => {
    if (!rewrite(line, times, () => (character === "\r" ? "\n" : character))) return false;
    line.buffer.cursor = previousGrapheme(line.buffer.text, line.buffer.cursor);
    return true;
  });
};

const put: Command = (line, { keys, count }) =>
  change(line, count, (times) => {
    const { buffer } = line;
    const text = line.session.killRing.current;
    if (text === undefined) return false;
    if (keys !== "P") buffer.cursor = right(buffer.text, buffer.cursor, 1);
    buffer.insert(repeatText(text, times));
    buffer.cursor = previousGrapheme(buffer.text, buffer.cursor);
    return true;
  });

const yankArgument: Command = (line, { count, hasCount }) => {
  const word = wordOfEntry(line, 1, hasCount ? count - 1 : LAST_WORD);
  if (word === undefined) return false;
  return change(line, 1, () => {
    line.buffer.cursor = right(line.buffer.text, line.buffer.cursor, 1);
    line.buffer.insert(` ${word}`);
    return startInserting(line);
  });
};

/** Back over letters and digits, or over anything else. Blanks that end the text go with what is before them. */
const wordRubout: Motion = repeated((text, from) => {
  const end = from === text.length ? skipBackward(text, from, isBlank) : from;
  const isWord = isAlphanumeric(text.slice(previousGrapheme(text, end), end));
  return skipBackward(text, end, (grapheme) => isAlphanumeric(grapheme) === isWord);
});

export const VI_CHANGING: Commands = {
  "vi-delete-to": operatorCommand("delete"),
  "vi-change-to": operatorCommand("change"),
  "vi-yank-to": operatorCommand("yank"),
  "vi-delete": (line, { count }) => operate(line, "delete", { move: right }, count),
  "vi-rubout": (line, { count }) => operate(line, "delete", { move: withinLine(backwardCharacter) }, count),
  "vi-subst": (line, { keys, count }) => operate(line, "change", keys === "S" ? "line" : { move: right }, count),
  "vi-change-case": (line, { count }) => change(line, count, (times) => rewrite(line, times, otherCase)),
  "vi-change-char": changeCharacter,
  "vi-put": put,
  "vi-yank-arg": yankArgument,
  "vi-unix-word-rubout": killBy(wordRubout),
};
