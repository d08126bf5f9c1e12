import type { Edit } from "../../editor/host.ts";
import { parse } from "../../syntax/parse.ts";
import type { Range } from "../../syntax/tree.ts";
import { visitStages, wordsOf } from "../../syntax/walk.ts";

/** Each `!!` and `!$` that is a whole, unquoted word, in order. */
export function referencesIn(text: string): Range[] {
  if (!/![!$]/.test(text)) return [];
  const references: Range[] = [];
  visitStages(parse(text).body, (stage) => {
    for (const word of wordsOf(stage)) {
      // The grammar takes a command's first `!` for the mark of a program.
      const start = stage.type === "command" && stage.bang && word === stage.words[0] ? word.start - 1 : word.start;
      const isValue = stage.settings.some(({ value }) => value === word);
      if (!isValue && /^![!$]$/.test(text.slice(start, word.end))) references.push({ start, end: word.end });
    }
  });
  return references.sort((a, b) => a.start - b.start);
}

/** As typed. One that holds a sub-shell stays whole. */
function lastWord(line: string): string | undefined {
  let last: Range | undefined;
  visitStages(parse(line).body, (stage) => {
    for (const word of wordsOf(stage)) if (word.end > (last?.end ?? 0)) last = word;
  });
  return last && line.slice(last.start, last.end);
}

/** Undefined if there is no previous line, or no word in it for a `!$`. */
export function resolveReferences(
  text: string,
  references: readonly Range[],
  previous: string | undefined,
): Edit[] | undefined {
  const word = previous && lastWord(previous);
  const edits: Edit[] = [];
  for (const { start, end } of references) {
    const meaning = text[end - 1] === "!" ? previous : word;
    if (!meaning) return undefined;
    edits.push({ start, end, text: meaning });
  }
  return edits;
}
