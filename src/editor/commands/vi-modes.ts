import type { Command, Commands, Line } from "../line.ts";
import { backwardCharacter, forwardCharacter, lineEnd, lineStart, type Step } from "../text/motions.ts";
import { withinLine } from "../text/vi-motions.ts";
import { repeatText, typeText } from "./changing.ts";

/** Makes a change that `.` can make again. */
export function change(line: Line, count: number, apply: (count: number) => boolean): boolean {
  line.lastChange = { apply, count, typed: "" };
  return apply(count);
}

export function startInserting(line: Line): true {
  line.mode = "vi-insert";
  line.insertionStart = line.buffer.cursor;
  return true;
}

function stopInserting(line: Line): true {
  const { buffer, insertionStart, lastChange } = line;
  if (line.mode === "vi-command") return true;
  if (lastChange && insertionStart !== undefined) lastChange.typed = buffer.text.slice(insertionStart, buffer.cursor);
  // As POSIX has it, undoing goes back no further than the line that command mode first saw.
  if (!line.hasLeftInsertMode) buffer.forgetUndo();
  line.hasLeftInsertMode = true;
  line.insertionStart = undefined;
  line.overwritten = undefined;
  line.mode = "vi-command";
  buffer.cursor = withinLine(backwardCharacter)(buffer.text, buffer.cursor, 1);
  return true;
}

function insertion(line: Line, place: Step): boolean {
  const apply = (): true => {
    line.buffer.cursor = place(line.buffer.text, line.buffer.cursor);
    return startInserting(line);
  };
  line.lastChange = { apply, count: 1, typed: "", countsText: true };
  return apply();
}

/** The mode that a line starts in. */
export function enterEditingMode(line: Line): boolean {
  if (line.variables["editing-mode"] === "vi") return insertion(line, (_text, from) => from);
  line.mode = "emacs";
  line.insertionStart = undefined;
  return true;
}

function insertAt(place: Step): Command {
  return (line) => insertion(line, place);
}

const redo: Command = (line, { count, hasCount }) => {
  const { lastChange } = line;
  if (!lastChange || line.mode !== "vi-command") return false;
  if (hasCount) lastChange.count = count;
  const applied = lastChange.apply(lastChange.count);
  if (line.insertionStart === undefined) return applied;
  typeText(line, repeatText(lastChange.typed, lastChange.countsText ? lastChange.count : 1));
  return stopInserting(line);
};

export const VI_MODES: Commands = {
  "vi-movement-mode": stopInserting,
  "vi-insertion-mode": insertAt((_text, from) => from),
  "vi-append-mode": insertAt((text, from) => withinLine(forwardCharacter)(text, from, 1)),
  "vi-insert-beg": insertAt(lineStart),
  "vi-append-eol": insertAt(lineEnd),
  "vi-replace": (line) =>
    change(line, 1, () => {
      line.overwritten = [];
      return startInserting(line);
    }),
  "vi-redo": redo,
};
