import type { Terminal } from "../../editor/terminal.ts";
import type { Asker } from "../../interpreter/builtins/question.ts";
import { isDumb } from "../../interpreter/settings.ts";
import type { Shell } from "../../interpreter/shell.ts";
import { borrow, scriptTerminal } from "../borrowed-terminal.ts";
import { askPlainly } from "./plain.ts";

export function askerOn(terminal: Terminal, shell: Shell): Asker {
  const { env } = shell.scope;
  const { signal } = shell.session.interruption;
  return (question) =>
    borrow(terminal, async () => {
      if (signal.aborted) return undefined;
      if (isDumb(env)) return askPlainly(terminal, question, signal);
      return (await import("./clack.ts")).askWithClack(terminal, question, signal);
    });
}

export function scriptAsker(shell: Shell): Asker | undefined {
  const terminal = scriptTerminal(shell);
  return terminal && askerOn(terminal, shell);
}
