import type { Span } from "../host.ts";
import type { Size } from "../terminal.ts";
import { nextGrapheme, previousGrapheme } from "../text/graphemes.ts";
import { lineStart } from "../text/motions.ts";
import { blanks, type Cell, graphemeCells, widthOf } from "./cells.ts";

export interface Row {
  readonly cells: Cell[];
  /** The row above ran over into this one. */
  readonly continues: boolean;
  /** Where in the text the row starts; negative within the prompt. */
  readonly offset: number;
}

export interface Position {
  readonly row: number;
  readonly column: number;
}

export interface Frame {
  readonly size: Size;
  readonly rows: readonly Row[];
  readonly cursor: Position;
}

export interface View {
  readonly prompt: readonly Cell[];
  readonly continuation: readonly Cell[];
  readonly text: string;
  readonly cursor: number;
  readonly spans: readonly Span[];
  /** What goes under the text, given how many rows are free. */
  readonly below?: ((height: number) => Cell[][]) | undefined;
}

const TAB_STOP = 8;
const LEAST_ROWS_BELOW = 4;

/** Wraps cells into rows. */
class Flow {
  readonly rows: Row[] = [];
  private readonly columns: number;
  private cells: Cell[] = [];
  column: number = 0;
  offset: number;

  constructor(columns: number, offset: number) {
    this.columns = columns;
    this.offset = offset;
    this.newRow(false);
  }

  newRow(continues: boolean): void {
    this.cells = [];
    this.rows.push({ cells: this.cells, continues, offset: this.offset });
    this.column = 0;
  }

  /** Where something of this width goes. */
  place(width: number): Position {
    if (this.column + width > this.columns && this.column > 0) {
      this.cells.push(...blanks(this.columns - this.column));
      this.newRow(true);
    }
    return { row: this.rows.length - 1, column: this.column };
  }

  add(cells: readonly Cell[]): void {
    for (const cell of cells) {
      if (cell.text === "\n") this.newRow(false);
      else if (cell.width > this.columns) this.add([{ ...cell, text: "…", width: 1 }]);
      else {
        if (this.column + cell.width > this.columns) this.place(cell.width);
        this.cells.push(cell);
        this.column += cell.width;
      }
    }
  }

  /** The cursor needs a cell even at the end of a full row; only a character written there makes a terminal wrap. */
  placeAtEnd(): Position {
    const isFull = this.column >= this.columns;
    const position = this.place(1);
    if (isFull) this.add(blanks(1));
    return position;
  }
}

/** Lays out the text from `start`, until `rowsAfterCursor` rows follow the cursor's. */
function layOut(view: View, columns: number, start: number, rowsAfterCursor: number): Omit<Frame, "size"> {
  const { text, spans } = view;
  const flow = new Flow(columns, start === 0 ? -1 : start);
  if (start === 0) flow.add(view.prompt);
  else if (text[start - 1] === "\n") flow.add(view.continuation);
  let cursor: Position | undefined;
  let spanIndex = 0;
  for (let offset = start; offset < text.length; ) {
    if (cursor && flow.rows.length > cursor.row + rowsAfterCursor + 1) break;
    const end = nextGrapheme(text, offset);
    const grapheme = text.slice(offset, end);
    const holdsCursor = !cursor && end > view.cursor;
    flow.offset = offset;
    if (grapheme === "\n") {
      if (holdsCursor) cursor = flow.placeAtEnd();
      flow.offset = end;
      flow.newRow(false);
      flow.add(view.continuation);
    } else {
      while ((spans[spanIndex]?.end ?? Number.POSITIVE_INFINITY) <= offset) spanIndex++;
      const span = spans[spanIndex];
      const style = span && span.start <= offset ? span.style : "";
      const tabWidth = TAB_STOP - ((flow.column % columns) % TAB_STOP);
      const cells = grapheme === "\t" ? blanks(tabWidth, style) : graphemeCells(grapheme, style);
      if (holdsCursor) cursor = flow.place(cells[0]?.width ?? 1);
      flow.add(cells);
    }
    offset = end;
  }
  flow.offset = text.length;
  cursor ??= view.cursor > text.length ? { row: flow.rows.length - 1, column: flow.column } : flow.placeAtEnd();
  return { rows: flow.rows, cursor };
}

/** At least a screenful before the cursor and not much more, so that a frame's cost follows the screen. */
function excerptStart({ text, cursor, prompt, continuation }: View, { columns, rows }: Size): number {
  const block = 2 * columns * rows;
  let start = lineStart(text, cursor);
  for (let lines = 0; lines < rows && start > 0 && cursor - start < block; lines++) start = lineStart(text, start - 1);
  if (cursor - start < 2 * block) return start;
  // Skipping whole rows' worth keeps plain text wrapping where it would have.
  const lead = start === 0 ? prompt.slice(prompt.findLastIndex((cell) => cell.text === "\n") + 1) : continuation;
  const skipped = (Math.floor((cursor - start) / block) - 1) * block - (widthOf(lead) % columns);
  return previousGrapheme(text, start + skipped + 1);
}

/** What fits the screen. It scrolls from the `previous` frame only as far as the cursor makes it. */
export function visibleFrame(view: View, size: Size, previous?: Frame): Frame {
  const { rows, cursor } = layOut(view, size.columns, excerptStart(view, size), size.rows);
  const freeRows = Math.min(size.rows - 1, Math.max(LEAST_ROWS_BELOW, size.rows - rows.length));
  const below = view.below?.(freeRows) ?? [];
  const height = size.rows - below.length;
  const previousOffset = previous?.rows[0]?.offset ?? -1;
  const previousTop = previousOffset < 0 ? 0 : rows.findLastIndex((row) => row.offset <= previousOffset);
  const top = Math.max(0, cursor.row - height + 1, Math.min(previousTop, cursor.row, rows.length - height));
  const shown = rows.slice(top, top + height).map((row, index) => (index === 0 ? { ...row, continues: false } : row));
  return {
    size,
    rows: [...shown, ...below.map((cells) => ({ cells, continues: false, offset: view.text.length }))],
    cursor: { row: cursor.row - top, column: cursor.column },
  };
}

/** All of the text, however tall, with the cursor behind it: what stays on the screen when a line ends. */
export function wholeFrame(view: View, size: Size): Frame {
  return { size, ...layOut({ ...view, cursor: view.text.length + 1 }, size.columns, 0, 0) };
}
