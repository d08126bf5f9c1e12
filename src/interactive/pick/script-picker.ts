import type { Picker } from "../../interpreter/builtins/pick-request.ts";
import type { Shell } from "../../interpreter/shell.ts";
import { scriptTerminal } from "../borrowed-terminal.ts";
import { pickerOn } from "./picker.ts";

export function scriptPicker(shell: Shell): Picker | undefined {
  const terminal = scriptTerminal(shell);
  return terminal && pickerOn(terminal, shell);
}
