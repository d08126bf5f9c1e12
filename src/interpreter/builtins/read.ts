import { requireOrdinaryName } from "../../expansion/variables.ts";
import { excerpt, Misuse, STATUS } from "../../process/failure.ts";
import { readUntil } from "../../process/read-until.ts";
import { describeError } from "../../process/system-error.ts";
import { stopIfInterrupted } from "../failure.ts";
import type { Shell } from "../shell.ts";
import type { Builtin } from "./builtin.ts";

const [LINE_BREAK, NUL] = [0x0a, 0];

function isBlank(code: number): boolean {
  return code === 0x20 || (code >= 0x09 && code <= 0x0d);
}

/** At most `count` words, the last with all the rest. */
function splitAtBlanks(line: string, count: number): string[] {
  const words: string[] = [];
  let end = line.length;
  while (isBlank(line.charCodeAt(end - 1))) end--;
  for (let at = 0; at < end; ) {
    while (isBlank(line.charCodeAt(at))) at++;
    const start = at;
    if (words.length === count - 1) at = end;
    while (at < end && !isBlank(line.charCodeAt(at))) at++;
    words.push(line.slice(start, at));
  }
  return words;
}

function splitAt(separator: string, line: string, count: number): string[] {
  const fields = line.split(separator);
  return [...fields.slice(0, count - 1), fields.slice(count - 1).join(separator)];
}

function requireName(name: string): void {
  if (!/^[A-Za-z_]([\w-]*\w)?$/.test(name)) throw new Misuse(`read: '${excerpt(name)}' cannot name a variable`);
  requireOrdinaryName(name);
}

export const read: Builtin = {
  parameters: "[-z] [-d SEP] NAME...",
  summary: "Read a line of the input into variables",
  details:
    "It is split at white space, or at SEP, and the last NAME takes the rest.\n" +
    "-z reads up to a NUL instead. At the end of the input it fails:\n" +
    "  :while :read old new ref (:echo $ref)",
  takes: "text",
  async run(shell: Shell, args: readonly string[]): Promise<number | "usage"> {
    const names = [...args];
    let ending = LINE_BREAK;
    let separator: string | undefined;
    while (names[0]?.startsWith("-")) {
      const option = names.shift();
      if (option === "-z") ending = NUL;
      else if (option === "-d") separator = names.shift();
      else return "usage";
    }
    if (names.length === 0) return "usage";
    if (separator === "") throw new Misuse("read: SEP is empty", STATUS.failure, "to read up to a NUL, use -z");
    for (const name of names) requireName(name);
    if (shell.session.dryRun) {
      // No redirection was opened, so it might wait on the terminal for what was meant to come from a file.
      for (const name of names) shell.scope.setVariable(name, `$${name}`);
      return 0;
    }
    // A file's name may start or end with a space.
    if (ending === NUL && names.length === 1) separator = "\0";

    let line: string | undefined;
    try {
      line = await readUntil(shell.streams[0], ending, shell.session.interruption.signal);
    } catch (error) {
      // As a plain failure, it would pass for the end of the input.
      throw new Misuse(`read: ${describeError(error)}`);
    }
    stopIfInterrupted(shell);
    const text = line ?? "";
    const values = separator ? splitAt(separator, text, names.length) : splitAtBlanks(text, names.length);
    for (const [index, name] of names.entries()) shell.scope.setVariable(name, values[index] ?? "");
    return line === undefined ? STATUS.failure : 0;
  },
};
