import { readSync } from "node:fs";
import { splitItems } from "../../expansion/substitution.ts";
import type { Choice } from "../../git/listings/choices.ts";
import { decodeUtf8 } from "../../process/decode.ts";
import { pause } from "../../process/descriptors.ts";
import { Failure } from "../../process/failure.ts";
import { isReady } from "../../process/libc.ts";
import type { Choices } from "./pick-request.ts";

const CHUNK_BYTES: number = 64 * 1024;
const MOST_BYTES: number = 64 * 1024 * 1024;
const MOST_ROWS = 2_000_000;

/** Polls, since a read could not be called off once a row is chosen. */
export async function inputArrives(fd: number, signal: AbortSignal): Promise<boolean> {
  for (let tries = 0; !signal.aborted && !isReady(fd, "read"); tries++) await pause(tries);
  return !signal.aborted;
}

/** The lines of a pipe or a file as they arrive, or from its first NUL on, the items that NULs end. */
export function inputChoices(fd: number): Choices {
  return {
    async *read(signal: AbortSignal): AsyncIterable<Choice[]> {
      let unfinished: Buffer[] = [];
      let [total, rows, ending] = [0, 0, "\n"];
      while (await inputArrives(fd, signal)) {
        const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
        const chunk = buffer.subarray(0, readSync(fd, buffer));
        total += chunk.length;
        if (total > MOST_BYTES) throw new Failure("pick: the input is past the limit of 64 MiB");
        if (chunk.includes(0)) ending = "\0";
        const end = chunk.lastIndexOf(ending) + 1;
        if (end > 0 || chunk.length === 0) {
          const text = decodeUtf8(Buffer.concat([...unfinished, chunk.subarray(0, end)]));
          // The ending in front keeps a last item that lacks its NUL in one piece.
          const items = splitItems(ending + text);
          rows += items.length;
          if (rows > MOST_ROWS) throw new Failure("pick: the input is past the limit of 2,000,000 lines");
          yield items.map((name) => ({ name, description: "" }));
          unfinished = [];
        }
        if (chunk.length === 0) return;
        unfinished.push(Buffer.from(chunk.subarray(end)));
        // Or a fast writer would keep keys from being read.
        await new Promise(setImmediate);
      }
    },
  };
}
