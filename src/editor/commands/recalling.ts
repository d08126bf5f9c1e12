import type { Command, Commands, Invocation, Line } from "../line.ts";
import { adjacentLine, columnOf } from "../text/motions.ts";

export function recall(line: Line, age: number): boolean {
  if (!line.history.moveTo(age)) return false;
  const { buffer } = line;
  buffer.cursor = line.mode === "vi-command" && line.history.age > 0 ? 0 : buffer.text.length;
  buffer.mark = 0;
  if (line.insertionStart !== undefined) line.insertionStart = buffer.cursor;
  return true;
}

/** Up (-) or down (+) within text of several lines. False if there is no line that way. */
function moveBetweenLines(line: Line, count: number): boolean {
  const { buffer } = line;
  if (!buffer.text.includes("\n")) return false;
  const from = buffer.cursor;
  const column = line.prequel?.kind === "column" ? line.prequel.column : columnOf(buffer.text, from);
  for (let left = Math.abs(count); left > 0; left--) {
    const target = adjacentLine(buffer.text, buffer.cursor, count, column);
    if (target === undefined) break;
    buffer.cursor = target;
    line.sequel = { kind: "column", column };
  }
  return buffer.cursor !== from;
}

function step(line: Line, count: number): boolean {
  return moveBetweenLines(line, count) || recall(line, line.history.age - count);
}

/** A search puts what it finds in the current line, so that undoing gives back what was typed. */
export function copyEntry(line: Line, age: number): void {
  line.buffer.replace(0, line.buffer.text.length, line.history.textAt(age) ?? "");
  if (line.insertionStart !== undefined) line.insertionStart = line.buffer.cursor;
}

/** Among the entries that hold what was before the cursor when the search began. */
function searchBy(direction: number, where: "startsWith" | "includes"): Command {
  return (line, { count }) => {
    const { history, buffer } = line;
    const earlier = line.prequel?.kind === "search" ? line.prequel : undefined;
    // These are often bound to the arrows, which must still get around a command of several lines.
    if (!earlier && moveBetweenLines(line, -direction * count)) return true;
    const pattern = earlier?.pattern ?? buffer.text.slice(0, buffer.cursor);
    const search = { kind: "search" as const, pattern, age: earlier?.age ?? history.age };
    line.sequel = search;
    if (pattern === "") return recall(line, history.age + direction * count);
    for (let left = Math.abs(count); left > 0; left--) {
      const shown = search.age > 0 ? buffer.text : undefined;
      const age = history.find(
        search.age,
        direction * Math.sign(count),
        (text) => text !== shown && text[where](pattern),
      );
      if (!age) return false;
      search.age = age;
      copyEntry(line, age);
      if (where === "startsWith") buffer.cursor = pattern.length;
      buffer.mark = buffer.text.length;
    }
    return true;
  };
}

export const LAST_WORD: number = Number.POSITIVE_INFINITY;

/** Words count from 0. A negative number counts back from the last. */
export function wordOfEntry(line: Line, age: number, word: number): string | undefined {
  const entry = line.history.textAt(line.history.age + age);
  const words = entry === undefined ? [] : line.session.host.words(entry);
  return word === LAST_WORD ? words.at(-1) : words[word < 0 ? words.length + word - 1 : word];
}

function insertWord({ buffer }: Line, word: string | undefined): boolean {
  if (word === undefined) return false;
  buffer.mark = buffer.cursor;
  buffer.insert(word);
  return true;
}

function yankLastArgument(line: Line, { count, hasCount }: Invocation): boolean {
  const { buffer, prequel } = line;
  const isRepeat = prequel?.kind === "argument";
  const direction = isRepeat ? prequel.direction * (count < 0 ? -1 : 1) : 1;
  const age = isRepeat ? Math.max(1, prequel.age + direction) : 1;
  const word = isRepeat ? prequel.word : hasCount ? count : LAST_WORD;
  if (isRepeat && prequel.inserted) buffer.undo();
  const inserted = insertWord(line, wordOfEntry(line, age, word));
  line.sequel = { kind: "argument", age, direction, word, inserted };
  return inserted;
}

const fetchHistory: Command = (line, { count, hasCount }) => {
  const { oldest } = line.history;
  const age = hasCount ? (count < 0 ? -count : oldest - count + 1) : oldest;
  return age >= 1 && age <= oldest && recall(line, age);
};

export const RECALLING: Commands = {
  "previous-history": (line, { count }) => step(line, -count),
  "next-history": (line, { count }) => step(line, count),
  "beginning-of-history": (line) => recall(line, line.history.oldest),
  "end-of-history": (line) => recall(line, 0),
  "fetch-history": fetchHistory,
  "vi-fetch-history": fetchHistory,
  "history-search-backward": searchBy(1, "startsWith"),
  "history-search-forward": searchBy(-1, "startsWith"),
  "history-substring-search-backward": searchBy(1, "includes"),
  "history-substring-search-forward": searchBy(-1, "includes"),
  "yank-nth-arg": (line, { count }) => insertWord(line, wordOfEntry(line, 1, count)),
  "yank-last-arg": yankLastArgument,
  "insert-last-argument": yankLastArgument,
};
