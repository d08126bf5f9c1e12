import { type Cell, textOf, widthOf } from "./cells.ts";
import type { Frame } from "./frame.ts";
import { type Painter, sharedLength } from "./painter.ts";

function isSame(one: readonly Cell[], other: readonly Cell[] | undefined): boolean {
  return other !== undefined && textOf(one) === textOf(other);
}

/**
 * For terminals with no escape codes. It shows the rows down to the cursor's, edits that one with backspaces, and
 * starts afresh underneath when an earlier row has to change.
 */
export class PlainPainter implements Painter {
  private rows: (readonly Cell[])[] = [];
  private column: number = 0;
  private offset: number = -1;

  freshRow(): string {
    return "";
  }

  paint({ rows: allRows, cursor }: Frame): string {
    const rows = allRows.slice(0, cursor.row + 1).map((row) => row.cells.filter((cell) => cell.width > 0));
    // The frame may have scrolled since the last one.
    const known = this.offset < 0 ? this.rows.length - 1 : allRows.findIndex((row) => row.offset === this.offset);
    const above = this.rows.slice(0, -1);
    const isIntact =
      known >= 0 &&
      known <= cursor.row &&
      rows.slice(0, known).every((row, index) => !above.at(index - known) || isSame(row, above.at(index - known)));
    let output = isIntact ? this.edit(rows[known] ?? []) : this.leave();
    for (const [index, row] of rows.entries()) {
      if (isIntact && index <= known) continue;
      output += (index > 0 ? "\n" : "") + textOf(row);
      this.column = widthOf(row);
    }
    this.rows = rows;
    this.offset = allRows[cursor.row]?.offset ?? -1;
    return output + this.moveTo(cursor.column, rows.at(-1) ?? []);
  }

  leave(): string {
    const output = this.rows.length > 0 ? "\n" : "";
    this.forget();
    return output;
  }

  erase(): string {
    return this.leave();
  }

  clearScreen(): string {
    return this.leave();
  }

  forget(): void {
    this.rows = [];
    this.column = 0;
    this.offset = -1;
  }

  private edit(row: readonly Cell[]): string {
    const old = this.rows.at(-1) ?? [];
    if (isSame(row, old)) return "";
    const kept = sharedLength(row, old);
    const padding = Math.max(0, widthOf(old) - widthOf(row));
    const output = this.moveTo(widthOf(row.slice(0, kept)), old) + textOf(row.slice(kept)) + " ".repeat(padding);
    this.column = widthOf(row) + padding;
    return output;
  }

  /** The only way to the right is to write the row's cells again. */
  private moveTo(target: number, row: readonly Cell[]): string {
    let output = "\b".repeat(Math.max(0, this.column - target));
    let column = 0;
    for (const cell of row) {
      if (column >= this.column && column < target) output += cell.text;
      column += cell.width;
    }
    this.column = target;
    return output;
  }
}
