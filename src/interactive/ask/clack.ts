import { PassThrough, Writable } from "node:stream";
import { TextPrompt } from "@clack/core";
import { defaultKeymaps } from "../../editor/keys/default-bindings.ts";
import { KeyReader, LineEnded } from "../../editor/keys/key-reader.ts";
import { ESCAPE, ESCAPE_TIMEOUT_MS } from "../../editor/keys/keyboard.ts";
import type { Keymap } from "../../editor/keys/keymap.ts";
import { printable } from "../../editor/printable.ts";
import { AnsiPainter } from "../../editor/screen/painter.ts";
import type { Terminal } from "../../editor/terminal.ts";
import { nextGrapheme } from "../../editor/text/graphemes.ts";
import type { Question } from "../../interpreter/builtins/question.ts";
import { keyArrives } from "./plain.ts";

const [ENTER, CTRL_C] = ["\r", "\x03"];
const [HIDE_CURSOR, SHOW_CURSOR] = ["\x1b[?25l", "\x1b[?25h"];

/** The key that clack knows for each of Readline's commands. No other is sent: at Ctrl-D it would hang. */
const KEYS: Readonly<Record<string, string>> = {
  "accept-line": ENTER,
  "backward-char": "\x02",
  "forward-char": "\x06",
  "backward-word": "\x1bb",
  "forward-word": "\x1bf",
  "beginning-of-line": "\x01",
  "end-of-line": "\x05",
  "backward-delete-char": "\x7f",
  "delete-char": "\x1b[3~",
  "backward-kill-word": "\x17",
  "unix-word-rubout": "\x17",
  "kill-word": "\x1bd",
  "unix-line-discard": "\x15",
  "kill-line": "\x0b",
  yank: "\x19",
};

function frame({ prompt, secret }: Question, { userInput, cursor, state }: Omit<TextPrompt, "prompt">): string {
  const shown = (text: string): string => (secret ? text.replace(/./gsu, "*") : printable(text));
  const lead = `${printable(prompt)} `;
  if (state === "submit" || state === "cancel") return lead + shown(userInput);
  const end = nextGrapheme(userInput, cursor);
  const under = shown(userInput.slice(cursor, end)) || " ";
  return `${lead}${shown(userInput.slice(0, cursor))}\x1b[7m${under}\x1b[27m${shown(userInput.slice(end))}`;
}

/** Hands clack the next key, or all the text that is waiting, which it then draws only once. */
async function passKey(keys: KeyReader, keymap: Keymap, input: PassThrough, isEmpty: boolean): Promise<void> {
  const key = await keys.key(keymap, { timeoutMs: ESCAPE_TIMEOUT_MS, escapeAlone: true });
  const { command = "" } = key;
  const insert = (text: string): boolean => input.emit("keypress", text, {});
  if (key.keys === ESCAPE || command === "abort" || (isEmpty && key.keys === keys.control.end))
    input.emit("data", CTRL_C);
  else if (command === "self-insert") insert(key.keys + keys.waitingText(keymap));
  else if (command === "bracketed-paste-begin") insert((await keys.paste()).replace(/\n+$/, "").replace(/\n/g, " "));
  else if (KEYS[command]) input.emit("data", KEYS[command]);
}

function outputOn(terminal: Terminal): Writable {
  const output = new Writable({
    write(chunk: Buffer, _encoding: string, done: () => void): void {
      terminal.write(chunk.toString());
      done();
    },
  });
  return Object.defineProperties(output, {
    columns: { get: () => terminal.size().columns },
    rows: { get: () => terminal.size().rows },
  });
}

/**
 * On a terminal that is in raw mode. Undefined if the user gave up.
 * Clack gets its keys from gitsh: on the terminal itself it would read past Enter, and drop what it found there.
 */
export async function askWithClack(
  terminal: Terminal,
  question: Question,
  signal: AbortSignal,
): Promise<string | undefined> {
  const input = new PassThrough();
  const prompt = new TextPrompt({ input, output: outputOn(terminal), render: (): string => frame(question, prompt) });
  const cancel = (): boolean => input.emit("data", CTRL_C);
  const begin = (): void => {
    terminal.raw({ bracketedPaste: true });
    terminal.write(new AnsiPainter({ rewraps: false }).freshRow(terminal.size().columns));
  };
  const suspend = (): void => {
    terminal.write(`${SHOW_CURSOR}\n`);
    terminal.restore();
    terminal.suspend();
    begin();
    terminal.write(HIDE_CURSOR + frame(question, prompt));
  };
  const keys = new KeyReader(terminal.keyboard, terminal.controlKeys(), { idle: () => {}, suspend });
  const keymap = defaultKeymaps().emacs;
  begin();
  void prompt.prompt();
  // At once, since the signal may end gitsh before the next poll.
  signal.addEventListener("abort", cancel);
  try {
    while (prompt.state === "active" && (await keyArrives(terminal.keyboard, signal)))
      await passKey(keys, keymap, input, prompt.userInput === "");
  } catch (thrown) {
    if (!(thrown instanceof LineEnded)) throw thrown;
  } finally {
    signal.removeEventListener("abort", cancel);
    if (prompt.state === "active") cancel();
  }
  return prompt.state === "submit" ? prompt.userInput : undefined;
}
