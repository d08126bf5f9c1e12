import type { Shell } from "../interpreter/shell.ts";

export async function printCompletions(_shell: Shell, _line: string): Promise<number> {
  return 0;
}
