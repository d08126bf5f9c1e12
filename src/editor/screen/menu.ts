import type { Completion, EditorStyles, Matched } from "../host.ts";
import { printable } from "../printable.ts";
import type { Size } from "../terminal.ts";
import { blanks, type Cell, type Emphasis, fitted, widthOf } from "./cells.ts";

const GUTTER = 2;
const LEAST_TALLEST = 12;

/** Candidates run down each column, a page at a time. */
interface Grid {
  readonly height: number;
  readonly columns: number;
  readonly labelWidth: number;
  /** The indexes of the candidates on the page that holds the selection. */
  readonly page: readonly number[];
}

/** Candidates on show: in columns, or one to a row once any has a description. */
export class Menu {
  readonly completion: Completion;
  selected: number | undefined;
  private readonly descriptions: Map<number, string> = new Map();
  private readonly widestLabel: number;
  private isDescribed: boolean;
  /** As last laid out. */
  private grid: Grid;

  /** A menu that narrows a `wider` one keeps its shape until its own descriptions come. */
  constructor(completion: Completion, size: Size, wider?: Menu) {
    this.completion = completion;
    this.widestLabel = completion.candidates.reduce(
      (widest, { label }) =>
        Math.max(widest, /^[ -~]*$/.test(label) ? label.length : Bun.stringWidth(printable(label))),
      1,
    );
    this.isDescribed = wider ? wider.isDescribed : false;
    this.grid = this.layOut(size, size.rows - 1);
  }

  get length(): number {
    return this.completion.candidates.length;
  }

  /** By candidates, going round at the ends. */
  move(step: 1 | -1): void {
    const from = this.selected ?? (step > 0 ? -1 : 0);
    this.selected = (from + step + this.length) % this.length;
  }

  /** By columns, which in a list is by pages. */
  moveAcross(step: 1 | -1): void {
    const target = (this.selected ?? Number.NaN) + step * this.grid.height;
    if (target >= 0 && target < this.length) this.selected = target;
    else this.move(step);
  }

  /** Fetches what the page lacks. Undefined if it lacks nothing. */
  describePage(): Promise<void> | undefined {
    const missing = this.grid.page.filter((index) => !this.descriptions.has(index));
    if (missing.length === 0) return undefined;
    for (const index of missing) this.descriptions.set(index, "");
    return this.completion.describe(missing).then((descriptions) => {
      for (const [at, index] of missing.entries()) this.descriptions.set(index, descriptions[at] ?? "");
      this.isDescribed ||= descriptions.some((description) => description !== "");
    });
  }

  rows(size: Size, freeRows: number, styles: EditorStyles): Cell[][] {
    if (this.length === 0 || freeRows < 1) return [];
    this.grid = this.layOut(size, freeRows);
    const { height, page } = this.grid;
    const rows = Array.from({ length: Math.min(height, page.length) }, (_row, row) =>
      page.filter((_index, at) => at % height === row).flatMap((index) => this.entry(index, size.columns, styles)),
    );
    if (page.length < this.length && rows.length < freeRows) {
      const [first = 0, last = 0] = [page[0], page.at(-1)];
      const rest = this.length - last - 1;
      const footer = `  ${first + 1}-${last + 1} of ${this.length}${rest > 0 ? `, ${rest} more` : ""}`;
      rows.push(fitted(footer, size.columns - 1, styles.description));
    }
    for (const row of rows) while (row.at(-1)?.text === " " && row.at(-1)?.style === "") row.pop();
    return rows;
  }

  private layOut({ columns: screenColumns, rows }: Size, freeRows: number): Grid {
    const room = Math.max(1, screenColumns - GUTTER - 1);
    const labelWidth = Math.min(this.widestLabel, room);
    const columns = this.isDescribed ? 1 : Math.max(1, Math.floor((screenColumns - 1) / (labelWidth + GUTTER)));
    const tallest = Math.min(freeRows, Math.max(LEAST_TALLEST, Math.floor((rows * 2) / 3)));
    const needed = Math.ceil(this.length / columns);
    const height = Math.max(1, needed <= tallest ? needed : tallest - 1);
    const first = (this.selected ?? 0) - ((this.selected ?? 0) % (height * columns));
    const page = Array.from({ length: Math.min(height * columns, this.length - first) }, (_index, at) => first + at);
    if (!this.isDescribed) return { height, columns, labelWidth, page };
    const widths = page.map((index) => widthOf(this.label(index, room, "")));
    return { height, columns, labelWidth: Math.min(Math.max(0, ...widths), Math.ceil(room * 0.6)), page };
  }

  private label(index: number, width: number, style: string, emphasis?: Emphasis): Cell[] {
    return fitted(this.completion.candidates[index]?.label ?? "", width, style, emphasis);
  }

  private entry(index: number, screenColumns: number, styles: EditorStyles): Cell[] {
    const isSelected = index === this.selected;
    const description = this.descriptions.get(index) ?? "";
    const matched = this.completion.matched?.(index, description);
    const emphasis = (part: keyof Matched): Emphasis => ({ stretches: matched?.[part] ?? [], style: styles.match });
    const cells = [
      ...fitted(isSelected && styles.selection === "" ? "> " : "  ", Math.min(GUTTER, screenColumns - 1), ""),
      ...this.label(index, screenColumns - GUTTER - 1, isSelected ? styles.selection : "", emphasis("label")),
    ];
    cells.push(...blanks(GUTTER + this.grid.labelWidth - widthOf(cells)));
    const room = screenColumns - 1 - widthOf(cells) - GUTTER;
    if (!this.isDescribed || room < 2) return cells;
    return [...cells, ...blanks(GUTTER), ...fitted(description, room, styles.description, emphasis("description"))];
  }
}
