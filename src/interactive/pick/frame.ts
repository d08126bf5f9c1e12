import type { EditorStyles } from "../../editor/host.ts";
import { blanks, type Cell, fitted, promptCells, widthOf } from "../../editor/screen/cells.ts";
import type { View } from "../../editor/screen/frame.ts";
import type { Size } from "../../editor/terminal.ts";
import type { TextBuffer } from "../../editor/text/buffer.ts";
import type { PickRequest } from "../../interpreter/builtins/pick-request.ts";
import type { Arrivals } from "./arrivals.ts";

const TALLEST = 12;
const LEAST_FOR_PREVIEW: Size = { columns: 50, rows: 16 };

export interface ListState {
  readonly request: PickRequest;
  readonly styles: EditorStyles;
  readonly arrivals: Arrivals;
  readonly filter: TextBuffer;
  /** The indexes of the rows that match, and the place among them of the selected one. */
  readonly order: readonly number[];
  readonly focus: number;
  readonly marked: ReadonlySet<number>;
  /** Undefined where there is none to make room for. */
  readonly preview: readonly string[] | undefined;
}

export function fitsPreview({ columns, rows }: Size): boolean {
  return columns >= LEAST_FOR_PREVIEW.columns && rows >= LEAST_FOR_PREVIEW.rows;
}

export function pageHeight({ rows }: Size, hasPreview: boolean): number {
  return Math.max(1, Math.min(TALLEST, hasPreview ? Math.floor((rows - 4) / 2) : rows - 3));
}

function choiceRows(state: ListState, width: number, height: number): Cell[][] {
  const { arrivals, styles, focus } = state;
  const first = focus - (focus % height);
  const page = state.order.slice(first, first + height).map((index, row) => {
    const choice = arrivals.rows[index] ?? { name: "", description: "" };
    const matched = arrivals.matched(state.filter.text, choice);
    const style = first + row === focus ? styles.selection : "";
    const box = state.request.multiple ? (state.marked.has(index) ? "[x] " : "[ ] ") : "";
    const gutter = fitted(`${first + row === focus ? ">" : " "} ${box}`, width, style);
    const name = fitted(choice.name, width - gutter.length, style, { stretches: matched.name, style: styles.match });
    return { label: [...gutter, ...name], choice, emphasis: { stretches: matched.description, style: styles.match } };
  });
  const column = Math.min(Math.max(...page.map(({ label }) => widthOf(label))), Math.ceil(width * 0.6));
  return page.map(({ label, choice, emphasis }) => {
    const start = Math.max(column, widthOf(label)) + 2;
    const description = fitted(choice.description, width - start, styles.description, emphasis);
    return description.length === 0 ? label : [...label, ...blanks(start - widthOf(label)), ...description];
  });
}

function footer({ request, arrivals, order, marked }: ListState): string {
  const count = `${order.length}/${arrivals.rows.length}${arrivals.isArriving ? "…" : ""}`;
  const keys = request.multiple ? `${marked.size} marked · Tab marks, Enter takes` : "Enter takes";
  return `  ${count} · ${keys}, Esc cancels`;
}

function rowsBelow(state: ListState, size: Size, freeRows: number): Cell[][] {
  const { preview, styles } = state;
  const width = size.columns - 1;
  const height = Math.max(1, Math.min(freeRows - 1, pageHeight(size, preview !== undefined)));
  const rows = [...choiceRows(state, width, height), fitted(footer(state), width, styles.description)];
  const room = freeRows - rows.length - 1;
  if (!preview?.length || room < 1) return rows.slice(0, freeRows);
  const lines = preview.slice(0, room).map((line) => fitted(`  ${line.replaceAll("\t", "    ")}`.trimEnd(), width, ""));
  return [...rows, [], ...lines];
}

/** The filter, with the list under it. */
export function listView(state: ListState, size: Size): View {
  const { request, filter, styles } = state;
  const above = request.context
    ? [...fitted(request.context, size.columns - 1, styles.description), ...promptCells("\n")]
    : [];
  return {
    prompt: [...above, ...fitted(request.prompt, size.columns - 2, ""), ...blanks(1)],
    continuation: [],
    text: filter.text,
    cursor: filter.cursor,
    spans: [],
    below: (freeRows) => rowsBelow(state, size, freeRows),
  };
}
