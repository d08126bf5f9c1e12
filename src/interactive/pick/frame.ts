import type { EditorStyles } from "../../editor/host.ts";
import { blanks, type Cell, fitted, styledText, widthOf } from "../../editor/screen/cells.ts";
import type { Size } from "../../editor/terminal.ts";
import type { PickRequest } from "../../interpreter/builtins/pick-request.ts";
import type { Option } from "./filter.ts";

const TALLEST = 12;

export interface PickView {
  readonly request: PickRequest;
  readonly query: string;
  readonly options: readonly Option[];
  readonly focus: number;
  readonly marked: readonly number[];
}

export function pageHeight({ rows }: Size): number {
  return Math.max(1, Math.min(TALLEST, rows - 3));
}

function optionRows(view: PickView, width: number, height: number, styles: EditorStyles): Cell[][] {
  const first = view.focus - (view.focus % height);
  const page = view.options.slice(first, first + height);
  const labels = page.map(({ value, choice }, row) => {
    const isFocused = first + row === view.focus;
    const box = view.request.multiple ? (view.marked.includes(value) ? "[x] " : "[ ] ") : "";
    return fitted(`${isFocused ? ">" : " "} ${box}${choice.name}`, width, isFocused ? styles.selection : "");
  });
  const column = Math.max(...labels.map(widthOf)) + 2;
  return labels.map((label, row) => {
    const description = fitted(page[row]?.choice.description ?? "", width - column, styles.description);
    return description.length === 0 ? label : [...label, ...blanks(column - widthOf(label)), ...description];
  });
}

/** Draws over the last frame, and leaves the cursor behind the query, on the first row. */
export function pickFrame(view: PickView, size: Size, styles: EditorStyles): string {
  const { request, query, options, marked } = view;
  const width = size.columns - 1;
  const keys = request.multiple ? `${marked.length} marked · Tab marks, Enter takes` : "Enter takes";
  const heading = styledText(fitted(`${request.prompt} ${query}`, width, ""));
  const rows = [
    ...optionRows(view, width, pageHeight(size), styles),
    fitted(`  ${options.length}/${request.choices.length} · ${keys}, Esc cancels`, width, styles.description),
  ];
  return `\r${heading}${rows.map((row) => `\x1b[K\n${styledText(row)}`).join("")}\x1b[J\x1b[${rows.length}A\r${heading}`;
}

export const ERASE_FRAME = "\r\x1b[J";
