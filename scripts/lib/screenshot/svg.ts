import type { IBufferCell, Terminal } from "@xterm/headless";

const [CELL_WIDTH, CELL_HEIGHT, MARGIN, BASELINE] = [9, 20, 16, 15];
const [BACKGROUND, FOREGROUND, DIM] = ["#1c2026", "#dde1e6", "#8b939e"];
const PALETTE: readonly string[] = [DIM, "#f27878", "#86cf7e", "#e6c36a", "#6cb0f5", "#d093e8", "#5fcad0", FOREGROUND];

function corner(column: number, row: number, drop: number = 0): string {
  return `x="${MARGIN + column * CELL_WIDTH}" y="${MARGIN + row * CELL_HEIGHT + drop}"`;
}

function box(column: number, row: number, cells: number): string {
  return `<rect ${corner(column, row)} width="${cells * CELL_WIDTH}" height="${CELL_HEIGHT}" fill="${FOREGROUND}"/>`;
}

function styleOf(cell: IBufferCell): string {
  const color = cell.isInverse() ? BACKGROUND : cell.isDim() ? DIM : (PALETTE[cell.getFgColor()] ?? FOREGROUND);
  return `fill="${color}"${cell.isBold() ? ' font-weight="bold"' : ""}${cell.isUnderline() ? ' text-decoration="underline"' : ""}`;
}

function drawRow(screen: Terminal, row: number): string[] {
  const line = screen.buffer.active.getLine(row);
  const runs: { column: number; text: string; style: string; inverse: boolean }[] = [];
  for (let column = 0; column < screen.cols; column++) {
    const cell = line?.getCell(column);
    if (!cell?.getChars()) continue;
    const last = runs.at(-1);
    if (last?.style === styleOf(cell) && last.column + last.text.length === column) last.text += cell.getChars();
    else runs.push({ column, text: cell.getChars(), style: styleOf(cell), inverse: Boolean(cell.isInverse()) });
  }
  return runs.flatMap(({ column, text, style, inverse }) => [
    ...(inverse ? [box(column, row, text.length)] : []),
    // Word by word, so that the columns hold whatever the reader's font is.
    ...Array.from(
      text.matchAll(/\S+/g),
      ({ 0: word, index }) => `<text ${corner(column + index, row, BASELINE)} ${style}>${Bun.escapeHTML(word)}</text>`,
    ),
  ]);
}

export function drawScreen(screen: Terminal, rows: number): string {
  const [width, height] = [screen.cols * CELL_WIDTH + 2 * MARGIN, rows * CELL_HEIGHT + 2 * MARGIN];
  const { cursorX, cursorY } = screen.buffer.active;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`,
    `font-family="'DejaVu Sans Mono', Menlo, monospace" font-size="15">`,
    `<rect width="100%" height="100%" rx="8" fill="${BACKGROUND}"/>`,
    ...Array.from({ length: rows }, (_, row) => drawRow(screen, row).join("")),
    box(cursorX, cursorY, 0.25),
    "</svg>\n",
  ].join("\n");
}
