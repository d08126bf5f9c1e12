import type { Stretch } from "../host.ts";
import { codePointName, printable } from "../printable.ts";
import { graphemesOf, startsGrapheme } from "../text/graphemes.ts";

/** One grapheme on the screen; or, with no width, an escape sequence of the prompt's or one of its line breaks. */
export interface Cell {
  readonly text: string;
  readonly width: number;
  readonly style: string;
}

export function widthOf(cells: readonly Cell[]): number {
  return cells.reduce((width, cell) => width + cell.width, 0);
}

export function textOf(cells: readonly Cell[]): string {
  return cells.map((cell) => cell.text).join("");
}

export const RESET = "\x1b[0m";

/** With the codes that turn each style on, and the last one off. */
export function styledText(cells: readonly Cell[]): string {
  let style = "";
  let text = "";
  for (const cell of cells) {
    if (cell.style !== style) text += (style && RESET) + cell.style;
    style = cell.style;
    text += cell.text;
  }
  return text + (style && RESET);
}

export function blanks(count: number, style: string = ""): Cell[] {
  return new Array<Cell>(Math.max(0, count)).fill({ text: " ", width: 1, style });
}

/** Shared, since a large paste has a million of them. */
const plainCells: Cell[][] = [];

/** Most terminals give a cell to each spacing mark, such as the vowel signs of Indic scripts; Bun gives none. */
function graphemeWidth(grapheme: string): number {
  const width = Bun.stringWidth(grapheme);
  if (grapheme.length === 1 || width === 0) return width;
  const marks = grapheme.match(/\p{Mc}/gu) ?? [];
  return width + marks.filter((mark) => Bun.stringWidth(mark) === 0).length;
}

/** Past Latin, Greek, Cyrillic, kana, Han and Hangul, one character at a time, terminals disagree on widths. */
export function isDisputed({ text, width }: Cell): boolean {
  return width > 0 && (text.length > 1 || !startsGrapheme(text.charCodeAt(0)));
}

/** What could not be seen, or would be obeyed, is spelled out in several cells. */
export function graphemeCells(grapheme: string, style: string): readonly Cell[] {
  const code = grapheme.charCodeAt(0);
  if (grapheme.length === 1 && code >= 0x20 && code < 0x7f) {
    if (style !== "") return [{ text: grapheme, width: 1, style }];
    plainCells[code] ??= [{ text: grapheme, width: 1, style }];
    return plainCells[code];
  }
  let spelling = printable(grapheme);
  if (spelling === grapheme) {
    const width = graphemeWidth(grapheme);
    if (width > 0) return [{ text: grapheme, width, style }];
    spelling = Array.from(grapheme, codePointName).join("");
  }
  return Array.from(spelling, (character) => graphemeCells(character, style)).flat();
}

export function textCells(text: string, style: string): Cell[] {
  return graphemesOf(text).flatMap((grapheme) => graphemeCells(grapheme, style));
}

const SEQUENCE = /(\x1b\[[0-?]*[ -/]*[@-~]|\x1b[\]P_k][^\x07\x1b]*(?:\x07|\x1b\\)+|\x1b[ -/]*[0-~]|[\n\x07])/;

/** Trusted text. Readline's `\1` and `\2` around escape sequences are not needed, and are dropped. */
export function promptCells(prompt: string): Cell[] {
  const cells: Cell[] = [];
  let style = "";
  for (const [index, part] of prompt
    .replace(/[\x01\x02\r]/g, "")
    .split(SEQUENCE)
    .entries()) {
    if (index % 2 === 0) for (const cell of textCells(part, style)) cells.push(cell);
    else if (/^\x1b\[0*m$/.test(part)) style = "";
    else if (/^\x1b\[[\d;:]*m$/.test(part)) style += part;
    else cells.push({ text: part, width: 0, style: "" });
  }
  return cells;
}

/** Stretches of a text that get a style on top of its own. */
export interface Emphasis {
  readonly stretches: readonly Stretch[];
  readonly style: string;
}

function emphasized(text: string, style: string, emphasis: Emphasis): Cell[] {
  let offset = 0;
  return graphemesOf(text).flatMap((grapheme) => {
    const from = offset;
    offset += grapheme.length;
    const isInside = emphasis.stretches.some(({ start, end }) => start < offset && end > from);
    return graphemeCells(grapheme, isInside ? style + emphasis.style : style);
  });
}

/** Cut to fit, with an ellipsis where the text goes on. */
export function fitted(text: string, width: number, style: string, emphasis?: Emphasis): Cell[] {
  const enough = text.slice(0, 8 * (width + 1));
  const cells = emphasis ? emphasized(enough, style, emphasis) : textCells(enough, style);
  let used = widthOf(cells);
  if (used <= width && enough === text) return cells;
  while (used >= width && cells.length > 0) used -= cells.pop()?.width ?? 0;
  return width > 0 ? [...cells, { text: "…", width: 1, style }] : [];
}
