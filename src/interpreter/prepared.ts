import { commandLine } from "../process/command.ts";
import { writeMessage } from "../process/descriptors.ts";
import { withoutSecrets } from "./secrets.ts";
import type { Shell } from "./shell.ts";

/** A command with every word expanded, which only needs its streams. */
export type Prepared = (shell: Shell) => Promise<number>;

/** Prints the command first under `--trace`. */
export function traced(shell: Shell, argv: readonly string[], run: Prepared): Prepared | Promise<Prepared> {
  if (!shell.session.trace) return run;
  return writeMessage(2, `+ ${commandLine(withoutSecrets(argv))}\n`).then(() => {
    shell.onTraced?.();
    return run;
  });
}
