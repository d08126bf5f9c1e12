// What looks like sh, is sound in gitsh, and quietly does something else.

import { STANDARD_STREAMS } from "../../process/command.ts";
import type { Command, Word } from "../../syntax/tree.ts";
import { literalText } from "../../syntax/walk.ts";
import { report } from "../failure.ts";
import type { Shell } from "../shell.ts";

/** Those of sh's commands that only change the shell that runs them, each with gitsh's spelling. */
const SPELLINGS: ReadonlyMap<string, string> = new Map([
  [".", ":source, or :sh '. FILE' for a file of sh"],
  ["break", ":break"],
  ["cd", ":cd"],
  ["continue", ":continue"],
  ["exit", ":exit"],
  ["export", ":export"],
  ["read", ":read"],
  ["return", ":return"],
  ["set", ":set, and gitsh -e for set -e"],
  ["shift", ":shift"],
  ["trap", ":defer ( … )"],
  ["unset", ":unset"],
]);

function arrowAfterQuote({ parts }: Word): string | undefined {
  for (let index = 1; index < parts.length; index++) {
    const part = parts[index];
    if (part?.type !== "text" || !part.active || !part.value.startsWith(">") || parts[index - 1]?.type !== "quoted")
      continue;
    // In `--author=<"a b">`, the bracket closes another.
    const isPaired = parts.slice(0, index).some((each) => each.type === "text" && each.value.includes("<"));
    if (!isPaired) return part.value.startsWith(">>") ? ">>" : ">";
  }
  return undefined;
}

export function lookalikeIn({ bang, words }: Command): string | undefined {
  const name = bang && words[0] ? literalText(words[0].parts) : undefined;
  const spelling = name && SPELLINGS.get(name);
  if (spelling) return `!${name} runs in a shell of its own, and changes nothing here; gitsh writes ${spelling}`;
  for (const word of words) {
    const arrow = arrowAfterQuote(word);
    if (arrow) return `this ${arrow} touches a quote, so it is text: put a space before it to redirect, or quote it`;
  }
  return undefined;
}

const warned: WeakSet<Command> = new WeakSet();

/** Only once, though the command may be in a loop. */
export async function warnOfLookalike(shell: Shell, command: Command, warning: string): Promise<void> {
  if (warned.has(command)) return;
  warned.add(command);
  // Past the script's redirections, so that its files and sub-shells hold what they always did.
  await report({ ...shell, streams: STANDARD_STREAMS }, `warning: ${warning}`);
}
