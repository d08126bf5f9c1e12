import type { TextBuffer } from "../../editor/text/buffer.ts";
import {
  backwardCharacter,
  backwardField,
  backwardWord,
  forwardCharacter,
  forwardWord,
  lineEnd,
  lineStart,
  type Motion,
} from "../../editor/text/motions.ts";

const MOVES: Readonly<Record<string, Motion>> = {
  "backward-char": backwardCharacter,
  "forward-char": forwardCharacter,
  "backward-word": backwardWord,
  "forward-word": forwardWord,
  "beginning-of-line": lineStart,
  "end-of-line": lineEnd,
};

const DELETIONS: Readonly<Record<string, Motion>> = {
  "backward-delete-char": backwardCharacter,
  "delete-char": forwardCharacter,
  "backward-kill-word": backwardWord,
  "kill-word": forwardWord,
  "unix-word-rubout": backwardField,
  "unix-line-discard": lineStart,
  "kill-line": lineEnd,
};

/** Carries out one of Readline's commands, if it is one that a filter has use for. */
export function editFilter(filter: TextBuffer, command: string): void {
  const { text, cursor } = filter;
  const target = (MOVES[command] ?? DELETIONS[command])?.(text, cursor, 1) ?? cursor;
  filter.endUndoStep();
  if (command === "undo") filter.undo();
  else if (MOVES[command]) filter.cursor = target;
  else filter.replace(Math.min(cursor, target), Math.max(cursor, target), "");
}
