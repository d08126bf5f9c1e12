import type { Command, Commands, Line } from "../line.ts";
import {
  backwardCharacter,
  backwardField,
  backwardWord,
  findCharacter,
  forwardCharacter,
  forwardField,
  forwardWord,
  lineEnd,
  lineStart,
  type Motion,
} from "../text/motions.ts";
import { suggestion } from "../view.ts";

function moveBy(motion: Motion): Command {
  return ({ buffer }, { count }) => {
    buffer.cursor = motion(buffer.text, buffer.cursor, count);
    return true;
  };
}

/** Like `moveBy`, but at the end of the text it takes as much of the suggestion as `reach` covers. */
function moveOrAccept(motion: Motion, reach: Motion = (text) => text.length): Command {
  return (line, invocation) => {
    const { buffer } = line;
    const rest = invocation.count > 0 ? suggestion(line) : "";
    if (rest === "") return moveBy(motion)(line, invocation);
    buffer.insert(rest.slice(0, reach(rest, 0, invocation.count)));
    return true;
  };
}

async function searchCharacter(line: Line, count: number): Promise<boolean> {
  const character = await line.keys.argument();
  if (character === undefined) return false;
  const { text, cursor } = line.buffer;
  line.buffer.cursor = findCharacter(text, cursor, character, count);
  return line.buffer.cursor !== cursor;
}

export const MOVING: Commands = {
  "forward-char": moveOrAccept(forwardCharacter),
  "backward-char": moveBy(backwardCharacter),
  "forward-word": moveOrAccept(forwardWord, forwardWord),
  "backward-word": moveBy(backwardWord),
  "shell-forward-word": moveOrAccept(forwardField, forwardField),
  "shell-backward-word": moveBy(backwardField),
  "beginning-of-line": moveBy(lineStart),
  "end-of-line": moveOrAccept(lineEnd),
  "character-search": (line, { count }) => searchCharacter(line, count),
  "character-search-backward": (line, { count }) => searchCharacter(line, -count),
  "set-mark": ({ buffer }, { count, hasCount }) => {
    const mark = hasCount ? count : buffer.cursor;
    if (mark < 0 || mark > buffer.text.length) return false;
    buffer.mark = mark;
    return true;
  },
  "exchange-point-and-mark": ({ buffer }) => {
    [buffer.cursor, buffer.mark] = [buffer.mark, buffer.cursor];
    return true;
  },
};
