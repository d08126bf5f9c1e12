import type { Terminal } from "../../editor/terminal.ts";
import type { Picker } from "../../interpreter/builtins/pick-request.ts";
import type { Shell } from "../../interpreter/shell.ts";
import { isDumb, readSettings } from "../settings.ts";
import { pickByNumber } from "./numbered.ts";

/** Two stages of a pipeline may both pick, and there is one keyboard. */
let queue: Promise<unknown> = Promise.resolve();

export function pickerOn(terminal: Terminal, shell: Shell): Picker {
  const pick: Picker = async (request) => {
    const settings = await readSettings(shell);
    const list = settings.flag("pick") && !isDumb(shell.scope.env) ? await import("./list.ts") : undefined;
    terminal.raw();
    try {
      return await (list ? list.pickFromList(terminal, request, settings.styles()) : pickByNumber(terminal, request));
    } finally {
      terminal.restore();
    }
  };
  return (request) => {
    const picked = queue.then(() => pick(request));
    queue = picked.catch(() => {});
    return picked;
  };
}
