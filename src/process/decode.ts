import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be";

/** What a byte-order mark declares, and its length. */
export function detectEncoding(bytes: Uint8Array): { encoding: Encoding; markLength: number } {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return { encoding: "utf-16le", markLength: 2 };
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return { encoding: "utf-16be", markLength: 2 };
  return { encoding: "utf-8", markLength: bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0 };
}

/** The length of the well-formed sequence at `index`, or 0. */
function sequenceLength(bytes: Uint8Array, index: number): number {
  const lead = bytes[index] ?? 0;
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  const second = bytes[index + 1] ?? 0;
  if (second < (lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80)) return 0;
  if (second > (lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf)) return 0;
  for (let next = 2; next < length; next++) if (((bytes[index + next] ?? 0) & 0xc0) !== 0x80) return 0;
  return length;
}

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/**
 * A byte that is not UTF-8 becomes a lone surrogate, U+DC80 to U+DCFF, rather than U+FFFD.
 * So `isWellFormed` tells later whether a piece of the text held one.
 */
export function decodeUtf8(bytes: Uint8Array): string {
  if (isUtf8(bytes)) return asBuffer(bytes).toString("utf8");
  const units = new Uint16Array(bytes.length);
  let count = 0;
  for (let index = 0; index < bytes.length; ) {
    const length = sequenceLength(bytes, index);
    const lead = bytes[index] ?? 0;
    let point = length === 0 ? 0xdc00 + lead : length === 1 ? lead : lead & (0xff >> (length + 1));
    for (let next = 1; next < length; next++) point = (point << 6) | ((bytes[index + next] ?? 0) & 0x3f);
    if (point > 0xffff) {
      units[count++] = 0xd7c0 + (point >> 10);
      point = 0xdc00 + (point & 0x3ff);
    }
    units[count++] = point;
    index += length || 1;
  }
  return Buffer.from(units.buffer, 0, count * 2).toString("utf16le");
}

/** The bytes that `decodeUtf8` was given. */
export function encodeUtf8(text: string): Buffer {
  if (text.isWellFormed()) return Buffer.from(text);
  const pieces = text.split(/([\udc80-\udcff])/u);
  return Buffer.concat(
    pieces.map((piece, index) => (index % 2 === 1 ? Buffer.of(piece.charCodeAt(0) - 0xdc00) : Buffer.from(piece))),
  );
}

/** Whole lines of a text file, past its mark, with CRLF as LF. */
export function decodeLines(bytes: Uint8Array, encoding: Encoding): string {
  if (encoding === "utf-8") return decodeUtf8(bytes).replaceAll("\r\n", "\n");
  const units = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  const text = (encoding === "utf-16be" ? units.swap16() : units).toString("utf16le");
  const cutUnit = bytes.length % 2 === 1 ? "\udcff" : "";
  return text.replaceAll("\r\n", "\n") + cutUnit;
}

/** A text file's content, however an editor saved it. */
export function decodeText(bytes: Uint8Array): string {
  const { encoding, markLength } = detectEncoding(bytes);
  return decodeLines(bytes.subarray(markLength), encoding);
}

/** Undefined if the file cannot be read. */
export function readTextFile(path: string): string | undefined {
  try {
    return decodeText(readFileSync(path));
  } catch {
    return undefined;
  }
}
