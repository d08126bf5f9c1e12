import { openSync } from "node:fs";
import type { Terminal } from "../editor/terminal.ts";
import type { Shell } from "../interpreter/shell.ts";
import { openTerminal } from "../process/terminal.ts";

let controlling: Terminal | undefined;

/** Two stages of a pipeline may both pick or ask, and there is one keyboard. */
let queue: Promise<unknown> = Promise.resolve();

/** A script's own streams may all be redirected, so it uses its controlling terminal, if it has one. */
export function scriptTerminal(shell: Shell): Terminal | undefined {
  try {
    if (!controlling) {
      const fd = openSync("/dev/tty", "r+");
      controlling = openTerminal(fd, fd);
      // The signal that interrupts a script also ends it, perhaps in raw mode.
      shell.session.interruption.signal.addEventListener("abort", () => controlling?.restore());
    }
    return controlling;
  } catch {
    return undefined;
  }
}

/** Waits its turn, and keeps the terminal in raw mode while `use` runs. */
export function borrow<Result>(terminal: Terminal, use: () => Promise<Result>): Promise<Result> {
  const result = queue.then(() => {
    terminal.raw();
    return use().finally(() => terminal.restore());
  });
  queue = result.catch(() => {});
  return result;
}
