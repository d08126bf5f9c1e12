import { blanks, type Cell, isDisputed, styledText, widthOf } from "./cells.ts";
import type { Frame, Position, Row } from "./frame.ts";

/** Remembers what is on the screen. Each method returns what to write. */
export interface Painter {
  /** Gets to the start of an empty row, from wherever a command left the cursor. */
  freshRow(columns: number): string;
  paint(frame: Frame): string;
  /** Goes to the row under the frame, and forgets it. */
  leave(): string;
  /** Makes room for other output, and forgets the frame. */
  erase(): string;
  clearScreen(scrollback: boolean): string;
  /** For when another program has used the screen. */
  forget(): void;
}

const ERASE_RIGHT = "\x1b[K";
const ERASE_DOWN = "\x1b[J";
const [WRAP_OFF, WRAP_ON] = ["\x1b[?7l", "\x1b[?7h"];

export function sharedLength(one: readonly Cell[], other: readonly Cell[]): number {
  const index = one.findIndex((cell, at) => cell.text !== other[at]?.text || cell.style !== other[at]?.style);
  return index < 0 ? one.length : index;
}

/** Sending a prompt's mark again where it already is would make a terminal count another prompt. */
function hasMark(row: Row | undefined, mark: Cell, column: number): boolean {
  const index = row?.cells.findIndex((cell) => cell.text === mark.text) ?? -1;
  return row !== undefined && index >= 0 && widthOf(row.cells.slice(0, index)) === column;
}

/** The cursor's row once a terminal has wrapped the frame's lines again at another width. */
function rewrappedRow({ rows, cursor }: Frame, columns: number): number {
  let [row, column] = [-1, 0];
  for (const [index, { cells, continues }] of rows.slice(0, cursor.row + 1).entries()) {
    if (!continues) [row, column] = [row + 1, 0];
    let oldColumn = 0;
    for (const { width } of cells) {
      if (column + width > columns) [row, column] = [row + 1, 0];
      if (index === cursor.row && oldColumn >= cursor.column && width > 0) return row;
      column += width;
      oldColumn += width;
    }
  }
  return row;
}

/**
 * The rest of a row, from `column`. However wide the terminal draws a disputed cell, the next one is put in its own
 * column, over whatever spilled there, and nothing spills into the next row.
 */
function pinned(cells: readonly Cell[], column: number, columns: number): string {
  let end = column;
  const placed = cells.map((cell) => {
    end += cell.width;
    return isDisputed(cell) ? { ...cell, text: `${cell.text}\x1b[${end + 1}G` } : cell;
  });
  return `${WRAP_OFF}${styledText(placed)}${end < columns ? ERASE_RIGHT : ""}${WRAP_ON}\r`;
}

/** Writes only the cells that changed, and lets the terminal do the wrapping so that copied lines stay whole. */
export class AnsiPainter implements Painter {
  private readonly rewraps: boolean;
  private shown: Frame | undefined;
  /** A column past the last means that the next character wraps. */
  private at: Position = { row: 0, column: 0 };
  private output: string = "";
  /** In each row, the first column that was left blank for a disputed cell. */
  private readonly blanked: Map<number, number> = new Map();

  constructor({ rewraps }: { readonly rewraps: boolean }) {
    this.rewraps = rewraps;
  }

  freshRow(columns: number): string {
    // A row's worth of spaces wraps only if the row already holds something.
    return `${" ".repeat(columns)}\r${ERASE_RIGHT}`;
  }

  paint(frame: Frame): string {
    const { columns, rows } = frame.size;
    if (this.shown && (this.shown.size.columns !== columns || this.shown.size.rows !== rows)) {
      if (this.rewraps) this.at = { row: rewrappedRow(this.shown, columns), column: this.at.column };
      this.output = this.erase();
    }
    for (const [index, row] of frame.rows.entries()) this.paintRow(frame, index, row);
    if ((this.shown?.rows.length ?? 0) > frame.rows.length) {
      this.moveTo({ row: frame.rows.length, column: 0 }, columns);
      this.output += ERASE_DOWN;
    }
    this.shown = frame;
    this.fillBlanks(frame);
    this.moveTo({ row: frame.cursor.row, column: frame.cursor.column }, columns);
    const output = this.output;
    this.output = "";
    return output;
  }

  leave(): string {
    const rowsDown = (this.shown?.rows.length ?? 0) - this.at.row;
    this.forget();
    return "\n".repeat(rowsDown);
  }

  erase(): string {
    const up = this.at.row > 0 ? `\x1b[${this.at.row}A` : "";
    // From the second column, because tmux copies the screen to its history when all of it is erased at once.
    const output = this.shown ? `\r${up}\x1b[C${ERASE_DOWN}\r${ERASE_RIGHT}` : "";
    this.forget();
    return output;
  }

  clearScreen(scrollback: boolean): string {
    this.forget();
    return `\x1b[H\x1b[2J${scrollback ? "\x1b[3J" : ""}`;
  }

  forget(): void {
    this.shown = undefined;
    this.at = { row: 0, column: 0 };
  }

  private paintRow(frame: Frame, index: number, row: Row): void {
    const { columns } = frame.size;
    const old = this.shown?.rows[index];
    const isRelinked = row.continues !== (old?.continues ?? false);
    const kept = old && !isRelinked ? sharedLength(row.cells, old.cells) : 0;
    if (!isRelinked && kept === row.cells.length && kept === old?.cells.length) return;

    const isAboutToWrap = this.at.row === index - 1 && this.at.column >= columns;
    if (row.continues && kept === 0 && (isRelinked || isAboutToWrap)) {
      if (!isAboutToWrap) this.rewriteLastCell(frame, index - 1);
      this.at = { row: index, column: 0 };
    } else {
      this.moveTo({ row: index, column: widthOf(row.cells.slice(0, kept)) }, columns);
      // Erasing a row from its start is what unlinks it from the one above.
      if (isRelinked) this.output += ERASE_RIGHT;
    }
    this.write(row.cells.slice(kept), isRelinked ? undefined : old);
    if (this.at.column < (old ? widthOf(old.cells) : columns)) this.output += ERASE_RIGHT;
  }

  /** Once the rows have wrapped where they should. */
  private fillBlanks({ rows, size: { columns } }: Frame): void {
    for (const [row, column] of this.blanked) {
      let end = 0;
      const rest = rows[row]?.cells.filter(({ width }) => {
        end += width;
        return width > 0 && end > column;
      });
      this.moveTo({ row, column }, columns);
      this.output += pinned(rest ?? [], column, columns);
      this.at = { row, column: 0 };
    }
    this.blanked.clear();
  }

  private rewriteLastCell(frame: Frame, index: number): void {
    const last = frame.rows[index]?.cells.findLast((cell) => cell.width > 0);
    if (!last) return;
    this.moveTo({ row: index, column: Math.max(0, frame.size.columns - last.width) }, frame.size.columns);
    this.write([last], undefined);
  }

  private write(cells: readonly Cell[], old: Row | undefined): void {
    const unsent: Cell[] = [];
    let { column } = this.at;
    for (const cell of cells) {
      if (isDisputed(cell)) {
        unsent.push(...blanks(cell.width));
        this.blanked.set(this.at.row, Math.min(column, this.blanked.get(this.at.row) ?? column));
      } else if (cell.width > 0 || !hasMark(old, cell, column)) unsent.push(cell);
      column += cell.width;
    }
    this.output += styledText(unsent);
    this.at = { row: this.at.row, column };
  }

  private moveTo(target: Position, columns: number): void {
    let { row, column } = this.at;
    if (target.row === row && target.column === column) return;
    // A line feed would unlink a wrapped row, so it is only for making new ones.
    const lastKnown = Math.max(row, Math.min(target.row, (this.shown?.rows.length ?? 0) - 1));
    if (lastKnown > row) this.output += `\x1b[${lastKnown - row}B`;
    if (target.row > lastKnown || column >= columns) {
      this.output += target.row > lastKnown ? "\n".repeat(target.row - lastKnown) : "\r";
      column = 0;
    }
    if (target.row < row) this.output += `\x1b[${row - target.row}A`;
    if (target.column > column) this.output += `\x1b[${target.column - column}C`;
    else if (target.column === column - 1) this.output += "\b";
    else if (target.column < column) this.output += `\x1b[${column - target.column}D`;
    this.at = target;
  }
}
