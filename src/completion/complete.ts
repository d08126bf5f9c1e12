import type { Completion, CompletionRequest } from "../editor/host.ts";
import type { Shell } from "../interpreter/shell.ts";

export interface Completer {
  preload(shell: Shell): Promise<void>;
  complete(shell: Shell, request: CompletionRequest): Promise<Completion>;
}

export function createCompleter(_warn: (message: string) => void): Completer {
  return {
    preload: async () => {},
    complete: async (_shell, { cursor }) => ({
      start: cursor,
      end: cursor,
      candidates: [],
      commonPrefix: undefined,
      replacement: () => "",
      describe: async () => [],
    }),
  };
}
