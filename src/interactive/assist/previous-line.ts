import type { Edit } from "../../editor/host.ts";
import { parse, parseSh, parseStatement } from "../../syntax/parse.ts";
import type { Range } from "../../syntax/tree.ts";
import { endOf, visitStages, wordsOf } from "../../syntax/walk.ts";

/** Each `!!` and `!$` that is a whole, unquoted word, in order. */
export function referencesIn(text: string): Range[] {
  if (!/![!$]/.test(text)) return [];
  const references: Range[] = [];
  // Only sh can tell a here-document's text from words.
  const sh = parseSh(text);
  const hasHereDocument = sh.shSyntax.some(({ start }) => text.startsWith("<<", start));
  visitStages((hasHereDocument ? sh : parse(text, true)).body, (stage) => {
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

/** The commands of a statement, without its comment or a pasted `$ `. */
function commandsOf(statement: string): string | undefined {
  const { body } = parse(statement, true);
  const last = body.at(-1);
  return last && statement.slice(body[0]?.start, endOf(last));
}

/** `newest` is the history's. Undefined if there is no previous line, or no word in it for a `!$`. */
export function resolveReferences(
  text: string,
  references: readonly Range[],
  newest: string | undefined,
): Edit[] | undefined {
  const edits: Edit[] = [];
  let previous = newest;
  // In a pasted block, each statement is the previous line of the next.
  for (let from = 0; edits.length < references.length && from < text.length; ) {
    const to = parseStatement(text, from, true).end;
    let resolved = "";
    for (const { start, end } of references.slice(edits.length).filter(({ start }) => start < to)) {
      const meaning = previous && (text[end - 1] === "!" ? previous : lastWord(previous));
      if (!meaning) return undefined;
      edits.push({ start, end, text: meaning });
      resolved += text.slice(from, start) + meaning;
      from = end;
    }
    previous = commandsOf(resolved + text.slice(from, to)) ?? previous;
    from = to;
  }
  return edits;
}
