import { Display } from "../../editor/screen/display.ts";
import type { Terminal } from "../../editor/terminal.ts";
import type { Picker, PickRequest } from "../../interpreter/builtins/pick-request.ts";
import { isDumb, readSettings } from "../../interpreter/settings.ts";
import type { Shell } from "../../interpreter/shell.ts";
import { Arrivals } from "./arrivals.ts";
import { pickFromList } from "./list.ts";
import { pickByNumber } from "./numbered.ts";

/** Two stages of a pipeline may both pick, and there is one keyboard. */
let queue: Promise<unknown> = Promise.resolve();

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
  const pick: Picker = (request) => {
    terminal.raw();
    return choose(terminal, shell, request).finally(() => terminal.restore());
  };
  return (request) => {
    const picked = queue.then(() => pick(request));
    queue = picked.catch(() => {});
    return picked;
  };
}
