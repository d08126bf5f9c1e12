import { printable } from "../editor/printable.ts";
import { writeMessage } from "../process/descriptors.ts";
import { Failure, STATUS } from "../process/failure.ts";
import type { Shell } from "./shell.ts";

/**
 * Thrown to run no more commands. `exit` and `failure` end the nearest sub-shell or pipeline stage, and `abandon`
 * passes through those. Each ends a script, but only `exit` ends the interactive shell.
 */
export class Stop {
  constructor(
    readonly reason: "exit" | "failure" | "abandon",
    readonly status: number,
  ) {}
}

export function messagePrefix({ origin, offset }: Shell): string {
  return origin?.file === undefined ? "gitsh: " : `gitsh: ${printable(origin.file)}:${origin.lineAt(offset)}: `;
}

export function report(shell: Shell, message: string): Promise<void> {
  return writeMessage(shell.streams[2], `${messagePrefix(shell)}${printable(message)}\n`);
}

export async function warnOnce(shell: Shell, message: string): Promise<void> {
  if (shell.session.warned.has(message)) return;
  shell.session.warned.add(message);
  await report(shell, message);
}

/** Turns a failure into its message and status. */
export async function reportFailure(shell: Shell, error: unknown): Promise<number> {
  if (!(error instanceof Failure)) throw error;
  await report(shell, error.message);
  return error.status;
}

export function stopIfInterrupted(shell: Shell): void {
  if (shell.session.interruption.signal.aborted) throw new Stop("abandon", STATUS.interrupted);
}
