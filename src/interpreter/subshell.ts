import { decodeUtf8 } from "../process/decode.ts";
import { closeDescriptor, readAll } from "../process/descriptors.ts";
import type { Splice, Substitution } from "../syntax/tree.ts";
import { runBody } from "./execute.ts";
import { excerpt, Failure } from "./failure.ts";
import { openPipes, runIsolated } from "./pipeline.ts";
import type { Shell } from "./shell.ts";

const MAX_OUTPUT_BYTES: number = 64 * 1024 * 1024;

function sourceOf(shell: Shell, part: Substitution | Splice): string {
  return shell.origin?.source.slice(part.start, part.end) ?? "";
}

/** Reads what may be huge from one of gitsh's pipes. */
export async function readLimited(fd: number, what: string): Promise<string> {
  const bytes = await readAll(fd, MAX_OUTPUT_BYTES);
  if (!bytes) throw new Failure(`${what} is past the limit of 64 MiB`);
  return decodeUtf8(bytes);
}

async function outputOf(shell: Shell, part: Substitution | Splice): Promise<{ output: string; status: number }> {
  const [{ read, write } = { read: -1, write: -1 }] = openPipes(1);
  // Closing the read end at the limit is what stops the writer.
  const [ran, output] = await Promise.allSettled([
    runIsolated(shell, [shell.streams[0], write, shell.streams[2]], (inner) => runBody(inner, part.body)).finally(() =>
      closeDescriptor(write),
    ),
    readLimited(read, "a sub-shell's output").finally(() => closeDescriptor(read)),
  ]);
  if (ran.status === "rejected") throw ran.reason;
  if (output.status === "rejected") throw output.reason;
  return { output: output.value, status: part.body.length === 0 ? 0 : ran.value };
}

function refusal(shell: Shell, part: Substitution | Splice, what: string, status: number): Failure {
  return new Failure(`${excerpt(sourceOf(shell, part))} ${what}, so its command did not run`, status);
}

function withoutTrailingBreaks(text: string): string {
  let end = text.length;
  while (text[end - 1] === "\n") end -= 1;
  return text.slice(0, end);
}

export async function substitutionValue(shell: Shell, part: Substitution, inQuotes: boolean): Promise<string> {
  if (shell.session.dryRun) return sourceOf(shell, part);
  const { output, status } = await outputOf(shell, part);
  const trimmed = withoutTrailingBreaks(output);
  // `rev-parse` and others print a bare line break as they fail.
  if (status !== 0 && (trimmed === "" || shell.session.errexit)) throw refusal(shell, part, "failed", status);
  if (inQuotes) return trimmed;
  const finalBreak = output.endsWith("\r\n") ? 2 : output.endsWith("\n") ? 1 : 0;
  return output.slice(0, output.length - finalBreak).replace(/[ \t-\r]+/g, " ");
}

/** Each NUL-ended item if there is a NUL, and otherwise each line, leaving out empty ones. */
export function splitItems(text: string): string[] {
  if (!text.includes("\0")) return text.split("\n").filter((line) => line !== "");
  // A line break after the last NUL is no item.
  return text.split("\0").filter((item, index, items) => item !== "" && !(item === "\n" && index === items.length - 1));
}

export async function spliceValues(shell: Shell, part: Splice): Promise<string[]> {
  if (shell.session.dryRun) return [sourceOf(shell, part)];
  const { output, status } = await outputOf(shell, part);
  if (status !== 0) throw refusal(shell, part, "failed", status);
  const items = splitItems(output);
  if (items.length === 0) throw refusal(shell, part, "gave nothing", 1);
  return items;
}
