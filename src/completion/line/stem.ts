import type { Shell } from "../../interpreter/shell.ts";
import { escapeIn, type QuoteContext } from "../../syntax/quote.ts";
import type { Part, Variable } from "../../syntax/tree.ts";
import { literalText } from "../../syntax/walk.ts";
import { MARKER, type Place } from "./place.ts";
import { startsAtHome, valueOfParts } from "./values.ts";

/** A stretch of the word: text, which is quoted afresh, or source that must stay as it was typed. */
type Piece =
  | { readonly kind: "text"; readonly value: string; readonly context: QuoteContext | "name" }
  | { readonly kind: "kept"; readonly value: string; readonly source: string };

/** The word at the cursor, as far as it is typed. */
export interface Stem {
  readonly value: string;
  readonly pieces: readonly Piece[];
  /** What closes the quotes and braces that are open at the cursor. */
  readonly quote: string;
  /** The variable whose name is being typed. */
  readonly variable: Pick<Variable, "braced"> | undefined;
}

interface Reading {
  readonly shell: Shell;
  readonly source: string;
  readonly pieces: Piece[];
  quote: string;
  variable: Stem["variable"];
}

function addText({ pieces }: Reading, value: string, context: QuoteContext | "name"): void {
  const last = pieces.at(-1);
  if (last?.kind !== "text" || last.context !== context) pieces.push({ kind: "text", value, context });
  else pieces[pieces.length - 1] = { ...last, value: last.value + value };
}

function keep({ pieces }: Reading, source: string, value: string = ""): void {
  pieces.push({ kind: "kept", value, source });
}

async function readPart(reading: Reading, part: Part, context: QuoteContext): Promise<void> {
  const { shell, source } = reading;
  const typed = source.slice(part.start, part.end);
  const isLast = part.end === source.length;
  if (part.type === "text" && part.value !== "") {
    const escapesWhatComes = typed === "\\" && part.end === source.length - MARKER.length;
    if (!escapesWhatComes) addText(reading, isLast ? part.value.slice(0, -MARKER.length) : part.value, context);
  } else if (part.type === "quoted") {
    keep(reading, part.quote);
    for (const inner of part.parts) await readPart(reading, inner, part.quote);
    if (part.closed) keep(reading, part.quote);
    else reading.quote += part.quote;
  } else if (part.type === "modified" && !part.closed) {
    keep(reading, source.slice(part.start, part.parts[0]?.start));
    for (const inner of part.parts) await readPart(reading, inner, "bare");
    reading.quote += "}";
  } else if (part.type === "variable" && isLast) {
    reading.variable = part;
    addText(reading, typed.slice(0, -MARKER.length), "name");
  } else if (part.type === "punctuation" && !part.closed) {
    addText(reading, part.open, context);
    for (const inner of part.parts) await readPart(reading, inner, context);
  } else if (part.type === "punctuation" && literalText([part]) !== undefined) {
    addText(reading, literalText([part]) ?? "", context);
  } else {
    keep(reading, typed, await valueOfParts(shell, source, [part]));
  }
}

export async function readStem(shell: Shell, { source, word, command }: Place): Promise<Stem> {
  const reading: Reading = { shell, source, pieces: [], quote: "", variable: undefined };
  let { parts } = word;
  if (command?.bang && command.earlier.length === 0) keep(reading, "", "!");
  if (parts[0]?.type === "text" && startsAtHome(word)) {
    keep(reading, "~", "~");
    parts = parts.with(0, { ...parts[0], value: parts[0].value.slice(1) });
  }
  for (const part of parts) await readPart(reading, part, "bare");
  const { pieces, quote, variable } = reading;
  return { value: pieces.map((piece) => piece.value).join(""), pieces, quote, variable };
}

/** The start of the word that no candidate may change, not even in case. */
export function fixedStart({ value, pieces }: Stem): string {
  const free = pieces.slice(pieces.findLastIndex((piece) => piece.kind === "kept" && piece.value !== "") + 1);
  return value.slice(0, value.length - free.reduce((length, piece) => length + piece.value.length, 0));
}

/** Leaves `stash@{0}` as people write it, and `stash@{` too while more is to come. */
export function spellBare(text: string, mayStayOpen: boolean): string {
  const parts = text.split(mayStayOpen ? /(@\{\w*(?:\}|$))/ : /(@\{\w*\})/);
  return parts.map((part, index) => (index % 2 === 1 ? part : escapeIn("bare", part))).join("");
}

/** Source for a word that has the stem's fixed start, in the quoting that the stem uses. It leaves an open quote open. */
export function spell({ pieces }: Stem, word: string, isWhole: boolean): string {
  let offset = 0;
  const spelled = pieces.map((piece, index) => {
    const isLast = index === pieces.length - 1;
    // A word that does not start with the stem may have a surrogate pair just where the piece ends.
    const end = offset + piece.value.length;
    const text = word.slice(offset, isLast ? undefined : end + Number((word.codePointAt(end - 1) ?? 0) > 0xffff));
    offset += text.length;
    if (piece.kind === "kept") return piece.source;
    if (piece.context === "name") return text;
    return piece.context === "bare" ? spellBare(text, isLast && !isWhole) : escapeIn(piece.context, text);
  });
  return spelled.join("");
}
