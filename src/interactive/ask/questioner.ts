import type { Terminal } from "../../editor/terminal.ts";
import type { Questioner } from "../../interpreter/builtins/question.ts";
import { isDumb } from "../../interpreter/settings.ts";
import type { Shell } from "../../interpreter/shell.ts";
import { borrow, scriptTerminal } from "../borrowed-terminal.ts";
import { askPlainly } from "./plain.ts";

export function questionerOn(terminal: Terminal, shell: Shell): Questioner {
  const { env } = shell.scope;
  const { signal } = shell.session.interruption;
  return (question) =>
    borrow(terminal, async () => {
      if (signal.aborted) return undefined;
      if (isDumb(env)) return askPlainly(terminal, question, signal);
      return (await import("./clack.ts")).askWithClack(terminal, question, signal);
    });
}

export function scriptQuestioner(shell: Shell): Questioner | undefined {
  const terminal = scriptTerminal(shell);
  return terminal && questionerOn(terminal, shell);
}
