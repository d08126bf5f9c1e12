import type { Command, Commands, Line } from "../line.ts";
import {
  backwardField,
  backwardPathPart,
  backwardWord,
  forwardField,
  forwardWord,
  lineEnd,
  lineStart,
  type Motion,
} from "../text/motions.ts";

/** Saves the text between the cursor and `target`. In Emacs mode, kills in a row make one entry. */
export function copyTo(line: Line, target: number): boolean {
  const { text, cursor } = line.buffer;
  if (target === cursor) return false;
  const joins = line.prequel?.kind === "kill" && line.mode === "emacs";
  const side = target < cursor ? "before" : "after";
  line.session.killRing.add(text.slice(Math.min(cursor, target), Math.max(cursor, target)), joins ? side : undefined);
  line.sequel = { kind: "kill" };
  return true;
}

export function killTo(line: Line, target: number): boolean {
  const { buffer } = line;
  if (!copyTo(line, target)) return false;
  buffer.replace(Math.min(buffer.cursor, target), Math.max(buffer.cursor, target), "");
  return true;
}

export function killBy(motion: Motion): Command {
  return (line, { count }) => {
    const { buffer } = line;
    const killed = killTo(line, motion(buffer.text, buffer.cursor, count));
    if (killed && line.mode === "emacs") buffer.mark = buffer.cursor;
    return killed;
  };
}

function copyBy(motion: Motion, opposite: Motion): Command {
  return (line, { count }) => {
    const { buffer } = line;
    const { text, cursor } = buffer;
    buffer.cursor = motion(text, cursor, count);
    const copied = copyTo(line, opposite(text, buffer.cursor, count));
    buffer.cursor = cursor;
    return copied;
  };
}

/** To the line's end, or its start for a negative count. From there, over the line break. */
const toLineEdge: Motion = (text, from, count) => {
  const edge = count < 0 ? lineStart(text, from) : lineEnd(text, from);
  return edge === from ? Math.max(0, Math.min(text.length, from + (count < 0 ? -1 : 1))) : edge;
};

function yank(line: Line): boolean {
  const { buffer } = line;
  const text = line.session.killRing.current;
  if (text === undefined) return false;
  buffer.mark = buffer.cursor;
  line.sequel = { kind: "yank", start: buffer.cursor };
  buffer.insert(text);
  return true;
}

export const KILLING: Commands = {
  "kill-line": killBy(toLineEdge),
  "backward-kill-line": killBy((text, from, count) => toLineEdge(text, from, count < 0 ? 1 : -1)),
  "unix-line-discard": killBy((text, from) => toLineEdge(text, from, -1)),
  "kill-whole-line": (line) => {
    line.buffer.cursor = 0;
    return killTo(line, line.buffer.text.length);
  },
  "kill-word": killBy(forwardWord),
  "backward-kill-word": killBy(backwardWord),
  "shell-kill-word": killBy(forwardField),
  "shell-backward-kill-word": killBy(backwardField),
  "unix-word-rubout": killBy((text, from, count) => backwardField(text, from, Math.max(1, count))),
  "unix-filename-rubout": killBy((text, from, count) => backwardPathPart(text, from, Math.max(1, count))),
  "kill-region": (line) => killTo(line, line.buffer.mark),
  "copy-region-as-kill": (line) => copyTo(line, line.buffer.mark),
  "copy-forward-word": copyBy(forwardWord, backwardWord),
  "copy-backward-word": copyBy(backwardWord, forwardWord),
  yank,
  "yank-pop": (line) => {
    if (line.prequel?.kind !== "yank") return false;
    line.buffer.replace(line.prequel.start, line.buffer.cursor, "");
    line.buffer.endUndoStep();
    line.session.killRing.rotate();
    return yank(line);
  },
};
