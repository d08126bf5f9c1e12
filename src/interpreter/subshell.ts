import type { SubShellResult } from "../expansion/context.ts";
import { decodeUtf8 } from "../process/decode.ts";
import { closeDescriptor, readAll } from "../process/descriptors.ts";
import { Failure } from "../process/failure.ts";
import type { Splice, Substitution } from "../syntax/tree.ts";
import { openPipes, runIsolated } from "./pipeline.ts";
import type { Shell } from "./shell.ts";

const MAX_OUTPUT_BYTES: number = 64 * 1024 * 1024;

/** Reads what may be huge from one of gitsh's pipes. */
async function readLimited(fd: number, what: string): Promise<string> {
  const bytes = await readAll(fd, MAX_OUTPUT_BYTES);
  if (!bytes) throw new Failure(`${what} is past the limit of 64 MiB`);
  return decodeUtf8(bytes);
}

export async function runSubShell(shell: Shell, part: Substitution | Splice): Promise<SubShellResult> {
  const [{ read, write } = { read: -1, write: -1 }] = openPipes(1);
  // Closing the read end at the limit is what stops the writer.
  const [ran, output] = await Promise.allSettled([
    runIsolated(shell, [shell.streams[0], write, shell.streams[2]], (inner) =>
      shell.session.evaluate(inner, part.body),
    ).finally(() => closeDescriptor(write)),
    readLimited(read, "a sub-shell's output").finally(() => closeDescriptor(read)),
  ]);
  if (ran.status === "rejected") throw ran.reason;
  if (output.status === "rejected") throw output.reason;
  return { output: output.value, status: part.body.length === 0 ? 0 : ran.value };
}
