import type { Keyboard } from "../../editor/keys/keyboard.ts";
import { printable } from "../../editor/printable.ts";
import type { Terminal } from "../../editor/terminal.ts";
import type { Question } from "../../interpreter/builtins/question.ts";

const SIGNAL_INTERVAL_MS = 20;

/** False if none will. It polls, since a read could not be called off at a signal. */
export async function keyArrives(keyboard: Keyboard, signal: AbortSignal | undefined): Promise<boolean> {
  while (!signal?.aborted && !keyboard.closed) {
    const character = await keyboard.nextWithin(SIGNAL_INTERVAL_MS);
    if (character === undefined) continue;
    keyboard.unread(character);
    return true;
  }
  return false;
}

/** With no escape codes, on a terminal that is in raw mode. Undefined if the user gave up. */
export async function askPlainly(
  terminal: Terminal,
  { prompt, secret }: Question,
  signal?: AbortSignal,
): Promise<string | undefined> {
  const shown = (key: string): string => (secret && key !== "" ? "*" : key);
  const typed: string[] = [];
  terminal.write(`${printable(prompt)} `);
  for (;;) {
    const key = (await keyArrives(terminal.keyboard, signal)) ? await terminal.keyboard.nextKey() : undefined;
    if (key === undefined || ["\r", "\n", "\x1b", "\x03", "\x04"].includes(key)) {
      terminal.write("\n");
      return key === "\r" || key === "\n" ? typed.join("") : undefined;
    }
    if (key === "\x7f" || key === "\b") terminal.write("\b \b".repeat(Bun.stringWidth(shown(typed.pop() ?? ""))));
    else if (printable(key) === key) {
      typed.push(key);
      terminal.write(shown(key));
    }
  }
}
