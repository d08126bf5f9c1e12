import { printable } from "../editor/printable.ts";
import { writeMessage } from "../process/descriptors.ts";
import type { Origin } from "../syntax/origin.ts";
import type { Problem } from "../syntax/tree.ts";
import { messagePrefix } from "./failure.ts";
import type { Shell } from "./shell.ts";

/** How much of a long line is shown on each side of the caret. */
const CONTEXT = 100;

export function reportParseError(shell: Shell, origin: Origin, problem: Omit<Problem, "verdict">): Promise<void> {
  const { source } = origin;
  // What is missing at the very end is missing from the last line that has anything on it.
  const offset = problem.offset < source.length ? problem.offset : source.trimEnd().length;
  const lineStart = offset === 0 ? 0 : source.lastIndexOf("\n", offset - 1) + 1;
  const lineEnd = source.indexOf("\n", offset);
  const before = source.slice(lineStart, offset);
  const after = source.slice(offset, lineEnd < 0 ? undefined : lineEnd);
  const column = before.replace(/[\u{10000}-\u{10ffff}]/gu, " ").length + 1;

  const show = (text: string): string => printable(text.replaceAll("\t", " "));
  const left = show(before.length > CONTEXT ? `…${before.slice(-CONTEXT)}` : before);
  const right = show(after.length > CONTEXT ? `${after.slice(0, CONTEXT)}…` : after);
  const place = `${messagePrefix({ ...shell, origin, offset })}parse error at line ${origin.lineAt(offset)}, column ${column}`;
  return writeMessage(
    shell.streams[2],
    `${place}: ${problem.message}\n${left}${right}\n${" ".repeat(Bun.stringWidth(left))}^\n`,
  );
}
