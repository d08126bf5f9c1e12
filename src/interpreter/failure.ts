import { printable } from "../editor/printable.ts";
import { writeMessage } from "../process/descriptors.ts";
import { excerpt, Failure, STATUS } from "../process/failure.ts";
import type { Node } from "../syntax/tree.ts";
import { endOf } from "../syntax/walk.ts";
import type { Shell } from "./shell.ts";

/**
 * Thrown to run no more commands. `exit`, `failure` and `return` end the nearest sub-shell or pipeline stage, and
 * the rest pass through those. Only `exit` ends the interactive shell.
 */
export class Stop {
  constructor(
    readonly reason: "exit" | "failure" | "abandon" | "unanswered" | "break" | "continue" | "return",
    readonly status: number,
    /** To be shown if this ends the script. */
    readonly notice: string | undefined = undefined,
  ) {}
}

export function isStop(error: unknown, ...reasons: Stop["reason"][]): error is Stop {
  return error instanceof Stop && reasons.includes(error.reason);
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
  if (error.hint !== undefined) await report(shell, `hint: ${error.hint}`);
  return error.status;
}

function stoppedAt(shell: Shell, node: Node, status: number): string | undefined {
  if (shell.origin?.file === undefined || status === STATUS.brokenPipe) return undefined;
  // As it was written, so that no secret value reaches a log.
  const written = shell.origin.source.slice(node.start, endOf(node)).replace(/[ \t]*\\?\n\s*/g, " ");
  return `${messagePrefix(shell)}stopped: ${printable(excerpt(written, 200))} failed with status ${status}\n`;
}

/** Heeds `-e`. `node` is what failed, unless gitsh has said so already. */
export function stopOnFailure(shell: Shell, status: number, node?: Node): number {
  if (status === 0 || !shell.session.errexit || shell.within.tested) return status;
  throw new Stop("failure", status, node && stoppedAt(shell, node, status));
}

/** After a command could not start, and that has been reported. */
export function unstarted(shell: Shell, status: number): number {
  if (shell.within.asking) throw new Stop("unanswered", status);
  return stopOnFailure(shell, status);
}

export function stopIfInterrupted(shell: Shell): void {
  if (shell.session.interruption.signal.aborted) throw new Stop("abandon", STATUS.interrupted);
}
