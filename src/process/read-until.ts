import { readSync } from "node:fs";
import { decodeUtf8 } from "./decode.ts";
import { pause } from "./descriptors.ts";
import { isReady } from "./libc.ts";
import { peek } from "./peek.ts";

const MAX_LINE_BYTES: number = 16 * 1024 * 1024;
/** Or a line that never ends would keep signals from being handled. */
const READS_BETWEEN_PAUSES = 4096;

/** Stages that read at once can share it, since nothing waits while it holds their bytes. */
const chunk: Buffer = Buffer.alloc(1024);

/** Reads into `chunk`, up to `ending` at most. Gives the count, 0 at the end, and undefined if it would have to wait. */
function readSome(fd: number, ending: number): number | undefined {
  const seen = peek(fd, chunk);
  if (seen === 0) return isReady(fd, "read") ? readSync(fd, chunk, 0, 1, null) : undefined;
  return readSync(fd, chunk, 0, Math.min(chunk.indexOf(ending) + 1 || seen, seen), null);
}

/**
 * The text up to the byte `ending`, past which it reads nothing: the rest may be for another program.
 * Undefined at the end of the input, or once `signal` is aborted. Throws the system's error.
 */
export async function readUntil(fd: number, ending: number, signal: AbortSignal): Promise<string | undefined> {
  let line = "";
  for (let reads = 1, tries = 0; !signal.aborted; reads++) {
    const count = readSome(fd, ending);
    if (count === undefined) {
      await pause(tries++);
      continue;
    }
    const isEnded = chunk[count - 1] === ending;
    line += chunk.toString("latin1", 0, isEnded ? count - 1 : count);
    if (line.length > MAX_LINE_BYTES) throw new Error("the line is past the limit of 16 MiB");
    if (count === 0 && line === "") return undefined;
    if (count === 0 || isEnded) return /[\x80-\xff]/.test(line) ? decodeUtf8(Buffer.from(line, "latin1")) : line;
    tries = 0;
    if (reads % READS_BETWEEN_PAUSES === 0) await new Promise(setImmediate);
  }
  return undefined;
}
