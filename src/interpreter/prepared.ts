import { commandLine } from "../process/command.ts";
import { writeMessage } from "../process/descriptors.ts";
import type { Shell } from "./shell.ts";

/** A command with every word expanded, which only needs its streams. */
export type Prepared = (shell: Shell) => Promise<number>;

export async function trace(shell: Shell, argv: readonly string[]): Promise<void> {
  if (!shell.session.trace) return;
  await writeMessage(2, `+ ${commandLine(argv)}\n`);
  shell.onTraced?.();
}
