import type { Keymap } from "./keys/keymap.ts";
import type { Invocation, Line } from "./line.ts";

const LARGEST_COUNT = 1_000_000;

/** The commands that only give the next one its count. */
export const COUNTING: readonly string[] = ["digit-argument", "vi-arg-digit", "universal-argument"];

/** The next command, with the numeric argument typed before it. */
export async function readInvocation(line: Line, keymap: Keymap = line.keymap): Promise<Invocation> {
  let key = await line.readKey({ escapeAlone: line.menu !== undefined, keymap });
  if (!COUNTING.includes(key.command ?? "")) return { ...key, count: 1, hasCount: false };
  line.closeMenu();
  let [digits, sign, fours, isClosed] = ["", 1, 1, false];
  const count = (): number => sign * (digits === "" ? fours : Number(digits));
  for (; Math.abs(count()) <= LARGEST_COUNT; key = await line.readKey({ keymap })) {
    const character = COUNTING.includes(key.command ?? "") ? key.keys.slice(-1) : key.keys;
    if (key.command === "universal-argument") {
      if (digits === "") fours *= 4;
      else isClosed = true;
    } else if (/^\d$/.test(character) && !isClosed) digits += character;
    else if (character === "-" && digits === "") [sign, fours] = [-1, 1];
    else break;
    line.overlay = { prompt: `(arg: ${count()}) ` };
  }
  line.overlay = undefined;
  if (Math.abs(count()) <= LARGEST_COUNT) return { ...key, count: count(), hasCount: true };
  line.keys.unread(key.keys);
  return { keys: "", command: undefined, count: 1, hasCount: false };
}
