import { printable } from "../../editor/printable.ts";
import { print } from "../output.ts";
import type { Shell } from "../shell.ts";
import type { Builtin } from "./builtin.ts";

export const echo: Builtin = {
  parameters: "string...",
  summary: "Print the arguments",
  details: "They are joined by one space, and a line break follows.",
  async run(shell: Shell, args: readonly string[]): Promise<number> {
    await print(shell, `${args.join(" ")}\n`);
    return 0;
  },
};

export const history: Builtin = {
  parameters: "[N]",
  summary: "List the commands that you have entered",
  details: "With N, only the last N.",
  async run(shell: Shell, args: readonly string[]): Promise<number | "usage"> {
    const [count] = args;
    if (args.length > 1 || (count !== undefined && !/^\d+$/.test(count))) return "usage";
    const entries = await shell.session.services.history(shell);
    const first = count === undefined ? 0 : Math.max(0, entries.length - Number(count));
    const lines = entries
      .slice(first)
      .map(
        (entry, index) =>
          `${String(first + index + 1).padStart(5)}  ${entry.split("\n").map(printable).join("\n       ")}\n`,
      );
    await print(shell, lines.join(""));
    return 0;
  },
};
