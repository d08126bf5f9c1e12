import { expandHome } from "../../expansion/home.ts";
import { variableValue } from "../../expansion/variables.ts";
import { contextOf } from "../../interpreter/context.ts";
import type { Shell } from "../../interpreter/shell.ts";
import type { Part, Word } from "../../syntax/tree.ts";
import { closingBracket } from "../../syntax/walk.ts";

/** What the parts stand for. Tab runs no command, so a sub-shell stands for its own text, as an unset variable does. */
export async function valueOfParts(shell: Shell, source: string, parts: readonly Part[]): Promise<string> {
  let value = "";
  for (const part of parts) {
    const asTyped = (): string => source.slice(part.start, part.end);
    if (part.type === "text") value += part.value;
    else if (part.type === "variable") value += await variableValue(contextOf(shell), part.name).catch(asTyped);
    else if (part.type === "modified" && part.operator === ":-") {
      value +=
        (await variableValue(contextOf(shell), part.name).catch(() => "")) ||
        (await valueOfParts(shell, source, part.parts));
    } else if (part.type === "quoted") value += await valueOfParts(shell, source, part.parts);
    else if (part.type === "punctuation") {
      value += part.open + (await valueOfParts(shell, source, part.parts)) + (part.closed ? closingBracket(part) : "");
    } else value += asTyped();
  }
  return value;
}

export function startsAtHome({ parts: [first], end }: Word): boolean {
  if (first?.type !== "text" || !first.active) return false;
  return first.value.startsWith("~/") || (first.value === "~" && first.end === end);
}

export async function valueOfWord(shell: Shell, source: string, word: Word): Promise<string> {
  const value = await valueOfParts(shell, source, word.parts);
  return startsAtHome(word) ? expandHome(shell.scope, value) : value;
}
