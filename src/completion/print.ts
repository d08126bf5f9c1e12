import { printable } from "../editor/printable.ts";
import { print } from "../interpreter/output.ts";
import type { Shell } from "../interpreter/shell.ts";
import { writeMessage } from "../process/descriptors.ts";
import { isTerminal } from "../process/libc.ts";
import { createCompleter } from "./complete.ts";

/** `gitsh --complete LINE` */
export async function printCompletions(shell: Shell, line: string): Promise<number> {
  const faults: string[] = [];
  const completer = createCompleter((fault) => faults.push(fault));
  const { signal } = shell.session.interruption;
  const { words, describe } = await completer.complete(shell, {
    text: line,
    cursor: line.length,
    ignoreCase: false,
    prefixesOnly: true,
    signal,
  });
  for (const fault of faults) await writeMessage(shell.streams[2], `gitsh: ${printable(fault)}\n`);

  const descriptions = await describe([...words.keys()]);
  // A program needs the word as it is, but a terminal must not obey it.
  const shown = isTerminal(shell.streams[1]) ? words.map(printable) : words;
  const rows = shown.map((word, index) => (descriptions[index] ? `${word}\t${printable(descriptions[index])}` : word));
  await print(shell, rows.map((row) => `${row}\n`).join(""));
  return 0;
}
