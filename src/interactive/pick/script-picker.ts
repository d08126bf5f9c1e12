import { openSync } from "node:fs";
import type { Terminal } from "../../editor/terminal.ts";
import type { Picker } from "../../interpreter/builtins/pick-request.ts";
import type { Shell } from "../../interpreter/shell.ts";
import { openTerminal } from "../../process/terminal.ts";
import { pickerOn } from "./picker.ts";

let terminal: Terminal | undefined;

function controllingTerminal(shell: Shell): Terminal | undefined {
  try {
    const fd = openSync("/dev/tty", "r+");
    const opened = openTerminal(fd, fd);
    // The signal that interrupts a script also ends it, perhaps in the middle of a pick.
    shell.session.interruption.signal.addEventListener("abort", () => opened.restore());
    return opened;
  } catch {
    return undefined;
  }
}

/** A script's own streams may all be redirected, so it picks on its controlling terminal, if it has one. */
export function scriptPicker(shell: Shell): Picker | undefined {
  terminal ??= controllingTerminal(shell);
  return terminal && pickerOn(terminal, shell);
}
