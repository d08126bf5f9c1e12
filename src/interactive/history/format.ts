import { decodeLines, decodeText, detectEncoding } from "../../process/decode.ts";

// One entry a line, and the later lines of an entry each behind a tab.

const [LINE_FEED, TAB, CARRIAGE_RETURN, SPACE] = [0x0a, 0x09, 0x0d, 0x20];

export function formatEntry(entry: string): string {
  return `${entry.replaceAll("\n", "\n\t")}\n`;
}

/** A history file's bytes as UTF-8 with no mark. Bytes that are not UTF-8 stay as they are. */
export function asUtf8(bytes: Buffer): Buffer {
  const { encoding, markLength } = detectEncoding(bytes);
  return encoding === "utf-8" ? bytes.subarray(markLength) : Buffer.from(decodeText(bytes));
}

function isBlankLine(utf8: Buffer, start: number): boolean {
  let end = start;
  while (utf8[end] === SPACE || utf8[end] === CARRIAGE_RETURN) end += 1;
  return end === utf8.length || utf8[end] === LINE_FEED;
}

/** The end of the file that holds its last `count` entries. */
export function lastEntries(utf8: Buffer, count: number): Buffer {
  let start = utf8.length;
  for (let found = 0; found < count && start > 0; ) {
    start = start < 2 ? 0 : utf8.lastIndexOf(LINE_FEED, start - 2) + 1;
    if (utf8[start] !== TAB && !isBlankLine(utf8, start)) found += 1;
  }
  return utf8.subarray(start);
}

export function parseEntries(utf8: Buffer): string[] {
  const entries: string[] = [];
  for (const line of decodeLines(utf8, "utf-8").split("\n")) {
    if (line.startsWith("\t") && entries.length > 0) entries[entries.length - 1] += `\n${line.slice(1)}`;
    else if (/[^ \r]/.test(line)) entries.push(line);
  }
  return entries;
}
