import { printable } from "../../editor/printable.ts";
import type { Terminal } from "../../editor/terminal.ts";
import type { PickRequest } from "../../interpreter/builtins/pick-request.ts";
import { askPlainly } from "../ask/plain.ts";
import type { Arrivals } from "./arrivals.ts";

/** For a terminal that cannot move its cursor, or a screen reader: a numbered list, and a question. */
export async function pickByNumber(
  terminal: Terminal,
  request: PickRequest,
  arrivals: Arrivals,
): Promise<number[] | undefined> {
  if (!(await arrivals.waitForEnd(terminal))) return undefined;
  if (arrivals.rows.length === 0) return [];
  for (let query = request.filter ?? ""; ; ) {
    const options = arrivals.order(query);
    const shown = options.slice(0, Math.max(1, terminal.size().rows - 3));
    const rows = shown
      .flatMap((index) => arrivals.rows[index] ?? [])
      .map((choice, row) => printable(`${row + 1}) ${choice.name}  ${choice.description}`.trimEnd()));
    if (options.length > shown.length) rows.push(`and ${options.length - shown.length} more`);
    const prompt = `${request.prompt} (${request.multiple ? "numbers" : "a number"}, or text to look for)`;
    terminal.write(`${rows.join("\n") || "No match"}\n`);
    const answer = await askPlainly(terminal, { prompt, secret: false });
    if (answer === undefined) return undefined;
    const numbers = answer.trim().split(/[ ,]+/);
    const indexes = numbers.flatMap((number) => shown[Number(number) - 1] ?? []);
    if (indexes.length === numbers.length && (request.multiple || indexes.length === 1)) return [...new Set(indexes)];
    query = answer;
  }
}
