import { Display } from "../../editor/screen/display.ts";
import type { Terminal } from "../../editor/terminal.ts";
import type { Picker, PickRequest } from "../../interpreter/builtins/pick-request.ts";
import { isDumb, readSettings } from "../../interpreter/settings.ts";
import type { Shell } from "../../interpreter/shell.ts";
import { borrow } from "../borrowed-terminal.ts";
import { Arrivals } from "./arrivals.ts";
import { pickFromList } from "./list.ts";
import { pickByNumber } from "./numbered.ts";

/** As a `Picker` does, on a terminal that is in raw mode and stays so. */
export async function choose(terminal: Terminal, shell: Shell, request: PickRequest): Promise<string[] | undefined> {
  const { env } = shell.scope;
  const settings = await readSettings(shell);
  const reading = new AbortController();
  const arrivals = new Arrivals(request.choices, reading.signal);
  const shown = settings.flag("preview")
    ? request
    : { ...request, choices: { ...request.choices, preview: undefined } };
  try {
    const indexes = await (settings.flag("pick") && !isDumb(env)
      ? pickFromList(terminal, new Display(terminal, env), shown, arrivals, settings.styles())
      : pickByNumber(terminal, request, arrivals));
    return indexes && arrivals.names(indexes);
  } finally {
    reading.abort();
  }
}

export function pickerOn(terminal: Terminal, shell: Shell): Picker {
  return (request) => borrow(terminal, () => choose(terminal, shell, request));
}
