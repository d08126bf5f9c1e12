import { read } from "node:fs";
import { decodeLines, detectEncoding, type Encoding } from "./decode.ts";
import { isReady } from "./libc.ts";
import { errorCode } from "./system-error.ts";

const CHUNK_BYTES: number = 64 * 1024;

/** Gives the next whole lines, at least `wanted` bytes of them if those are at hand, or undefined at the end. */
export type ReadLines = (wanted: number) => Promise<string | undefined>;

async function readChunk(fd: number): Promise<Buffer> {
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  for (;;) {
    try {
      const size = await new Promise<number>((resolve, reject) =>
        read(fd, buffer, 0, buffer.length, null, (error, count) => (error ? reject(error) : resolve(count))),
      );
      return Buffer.from(buffer.subarray(0, size));
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
      await Bun.sleep(10);
    }
  }
}

function endOfLastLine(bytes: Buffer, encoding: Encoding): number {
  if (encoding === "utf-8") return bytes.lastIndexOf(0x0a) + 1;
  const lineBreak = encoding === "utf-16le" ? 0x0a00 : 0x000a;
  let end = bytes.length & ~1;
  while (end > 0 && bytes.readUInt16BE(end - 2) !== lineBreak) end -= 2;
  return end;
}

/** Reads a text file or a stream as its lines arrive. A line is cut once it is past `longestLine` characters. */
export function lineReader(fd: number, longestLine: number): ReadLines {
  let rest: Buffer = Buffer.alloc(0);
  let encoding: Encoding | undefined;
  let ended = false;

  async function fill(wanted: number): Promise<void> {
    const chunks = [rest];
    let size = rest.length;
    // The pause lets a writer catch up, and is short beside the time that the caller spends on so much text.
    do {
      const chunk = await readChunk(fd);
      ended = chunk.length === 0;
      chunks.push(chunk);
      size += chunk.length;
    } while (!ended && size < wanted && isReady(fd, "read", Math.min(100, Math.floor(wanted / CHUNK_BYTES))));
    rest = Buffer.concat(chunks);
    if (encoding === undefined && (ended || rest.length >= 3 || rest.includes(0x0a))) {
      const detected = detectEncoding(rest);
      encoding = detected.encoding;
      rest = rest.subarray(detected.markLength);
    }
  }

  return async (wanted) => {
    while (!ended) {
      await fill(Math.max(wanted, 2 * rest.length));
      if (encoding === undefined) continue;
      const lines = rest.subarray(0, endOfLastLine(rest, encoding));
      rest = rest.subarray(lines.length);
      if (lines.length > 0) return decodeLines(lines, encoding);
      if (rest.length > longestLine * (encoding === "utf-8" ? 1 : 2)) break;
    }
    if (rest.length === 0) return undefined;
    const last = decodeLines(rest, encoding ?? "utf-8");
    rest = Buffer.alloc(0);
    return `${last}\n`;
  };
}
