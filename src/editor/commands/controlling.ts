import { LineEnded } from "../keys/key-reader.ts";
import type { Command, Commands, Line } from "../line.ts";
import { expandShorthands, repeatText } from "./changing.ts";
import { enterEditingMode } from "./vi-modes.ts";

const MOST_REPLAYED_KEYS = 10_000;

/** Ends the line if it is complete, and otherwise adds a line to it. */
async function accept(line: Line): Promise<boolean> {
  if (!expandShorthands(line)) return false;
  const { buffer } = line;
  const { text, cursor } = buffer;
  if (await line.session.host.isComplete(text)) throw new LineEnded({ kind: "line", text });
  // On the last line Enter does not split it, just as it does not when it runs it.
  if (line.mode === "vi-command" || !text.includes("\n", cursor)) buffer.cursor = text.length;
  buffer.insert("\n");
  if (line.mode === "vi-command") enterEditingMode(line);
  return true;
}

const insertComment: Command = (line, { hasCount }) => {
  const { buffer } = line;
  const leader = line.variables["comment-begin"];
  const removes = hasCount && buffer.text.startsWith(leader);
  const toggled = (text: string): string => {
    if (!removes) return leader + text;
    return text.startsWith(leader) ? text.slice(leader.length) : text;
  };
  buffer.replace(0, buffer.text.length, buffer.text.split("\n").map(toggled).join("\n"));
  return accept(line);
};

const editAndExecute: Command = async (line) => {
  const { buffer } = line;
  line.releaseTerminal();
  const edited = await line.session.host.editExternally(buffer.text);
  line.takeTerminal();
  if (edited === undefined) return false;
  buffer.replace(0, buffer.text.length, edited.replace(/\r?\n$/, ""));
  // Emptying the file is how one backs out of an editor; a blank line would run something.
  return buffer.text.trim() === "" || accept(line);
};

function setEditingMode(mode: "emacs" | "vi"): Command {
  return (line) => {
    line.variables["editing-mode"] = mode;
    return enterEditingMode(line);
  };
}

function clear({ scrollback }: { readonly scrollback: boolean }): Command {
  return ({ session: { display } }, { hasCount }) => {
    if (hasCount) display.printAbove("");
    else display.clearScreen({ scrollback });
    return true;
  };
}

export const CONTROLLING: Commands = {
  "accept-line": accept,
  "vi-eof-maybe": accept,
  "insert-comment": insertComment,
  "edit-and-execute-command": editAndExecute,
  "vi-edit-and-execute-command": editAndExecute,
  "operate-and-get-next": (line) => {
    const age = line.history.age - 1;
    const text = age > 0 ? line.history.textAt(age) : undefined;
    line.session.nextEntry = text === undefined ? undefined : { age, text };
    return accept(line);
  },
  abort: () => false,
  "clear-screen": clear({ scrollback: false }),
  "clear-display": clear({ scrollback: true }),
  "redraw-current-line": (line) => {
    line.session.display.printAbove("");
    return true;
  },
  "re-read-init-file": (line) => {
    const before = line.variables["editing-mode"];
    line.session.reloadInputrc();
    line.takeTerminal();
    return line.variables["editing-mode"] === before || enterEditingMode(line);
  },
  "emacs-editing-mode": setEditingMode("emacs"),
  "vi-editing-mode": setEditingMode("vi"),
  "start-kbd-macro": ({ keys }) => {
    keys.recording = "";
    return true;
  },
  "end-kbd-macro": ({ keys, session }, invocation) => {
    if (keys.recording === undefined) return false;
    session.keyboardMacro = keys.recording.slice(0, -invocation.keys.length);
    keys.recording = undefined;
    return true;
  },
  "call-last-kbd-macro": ({ keys, session }, { count }) =>
    keys.recording === undefined &&
    session.terminal.keyboard.playMacro(repeatText(session.keyboardMacro ?? "", count, MOST_REPLAYED_KEYS)),
};
