import { closeSync, writeSync } from "node:fs";
import { control, isReady, libc } from "./libc.ts";
import { errorCode } from "./system-error.ts";

/** The most that a pipe which polls as writable takes without blocking. */
const PIPE_BUF: number = process.platform === "darwin" ? 512 : 4096;

const [F_GETFD, FD_CLOEXEC] = [1, 1];

export interface Pipe {
  readonly read: number;
  readonly write: number;
}

/** Write ends whose reader may be gitsh itself, which a blocking write would starve. */
const ownPipes: Set<number> = new Set();

/** A real pipe. Bun's own are socket pairs, through which a child cannot open /dev/stdout. */
export function openPipe(): Pipe {
  const ends = new Int32Array(2);
  if (libc().pipe(ends) !== 0) throw Object.assign(new Error("cannot open a pipe"), { code: "EMFILE" });
  const pipe = { read: ends[0] ?? -1, write: ends[1] ?? -1 };
  ownPipes.add(pipe.write);
  return pipe;
}

export function closeDescriptor(fd: number): void {
  ownPipes.delete(fd);
  closeSync(fd);
}

/** Bun puts /dev/null in place of a closed standard stream, flagged as no inherited descriptor can be. */
function wasClosedAtStart(fd: number): boolean {
  return fd <= 2 && control("fcntl", fd, F_GETFD, 0) === FD_CLOEXEC;
}

/** Writes all of the text, or throws the system's error. */
export async function writeAll(fd: number, text: string): Promise<void> {
  if (wasClosedAtStart(fd)) throw Object.assign(new Error("closed"), { code: "EBADF" });
  const bytes = Buffer.from(text);
  const mayStarve = ownPipes.has(fd);
  for (let written = 0; written < bytes.length; ) {
    while (mayStarve && !isReady(fd, "write")) await Bun.sleep(1);
    const remaining = bytes.length - written;
    try {
      written += writeSync(fd, bytes, written, mayStarve ? Math.min(PIPE_BUF, remaining) : remaining);
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
      await Bun.sleep(1);
    }
  }
}

/** For messages, which have nowhere else to go if this fails. */
export function writeMessage(fd: number, text: string): Promise<void> {
  return writeAll(fd, text).catch(() => {});
}

/** Reads to the end. Undefined as soon as there is more than `limit`. */
export async function readAll(fd: number, limit: number): Promise<Uint8Array | undefined> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of Bun.file(fd).stream()) {
    size += chunk.length;
    if (size > limit) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
