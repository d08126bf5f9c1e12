import { PICK_LISTS, type PickList } from "../host.ts";
import type { Command, Commands } from "../line.ts";
import { forwardCharacter } from "../text/motions.ts";
import { withinLine } from "../text/vi-motions.ts";

function pickFrom(list: PickList): Command {
  return async (line) => {
    const { buffer } = line;
    const { text } = buffer;
    // In command mode the cursor is on a character, which belongs to the word.
    const cursor = withinLine(forwardCharacter)(text, buffer.cursor, line.mode === "vi-command" ? 1 : 0);
    line.leaveScreen();
    const edit = await line.session.host.pick({ list, text, cursor, terminal: line.session.terminal });
    line.takeTerminal();
    if (edit) buffer.replaceApart(edit.start, edit.end, edit.text);
    return true;
  };
}

export const PICKING: Commands = Object.fromEntries(PICK_LISTS.map((list) => [`pick-${list}`, pickFrom(list)]));
