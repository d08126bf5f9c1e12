import { closeSync, writeSync } from "node:fs";
import { control, isDarwin, isReady, libc } from "./libc.ts";
import { errorCode } from "./system-error.ts";

/** The most that a pipe which polls as writable takes without blocking. */
const PIPE_BUF: number = isDarwin ? 512 : 4096;

const [F_GETFD, F_GETFL, F_SETFL] = [1, 3, 4];
const [FD_CLOEXEC, O_ACCMODE] = [1, 3];
const O_NONBLOCK: number = isDarwin ? 0x4 : 0x800;

export interface Pipe {
  readonly read: number;
  readonly write: number;
}

const LONGEST_PAUSE_MS = 20;

/** Write ends whose reader may be gitsh itself, or a stage that it has yet to start. */
const ownPipes: Set<number> = new Set();

export function openPipeCount(): number {
  return ownPipes.size;
}

/** For a pipe that was opened by name. Close it with `closeDescriptor`. */
export function adoptPipe(fd: number): void {
  ownPipes.add(fd);
}

/** Waits before another try: briefly at first, and longer as it becomes likely that the wait is long. */
export function pause(tries: number): Promise<void> {
  return Bun.sleep(Math.min(1 + (tries >> 4), LONGEST_PAUSE_MS));
}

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

export function makeBlocking(fd: number): void {
  const flags = control("fcntl", fd, F_GETFL, 0);
  if (flags > 0 && flags & O_NONBLOCK) control("fcntl", fd, F_SETFL, flags & ~O_NONBLOCK);
}

const closedAtStart: boolean[] = [];

/** Bun puts /dev/null in place of a closed standard stream, flagged as no inherited descriptor can be. */
function wasClosedAtStart(fd: number): boolean {
  if (fd > 2) return false;
  closedAtStart[fd] ??= control("fcntl", fd, F_GETFD, 0) === FD_CLOEXEC;
  return closedAtStart[fd];
}

/** A descriptor that is open only to read never polls as writable: the write should fail instead. */
function wouldBlock(fd: number): boolean {
  return !isReady(fd, "write") && (control("fcntl", fd, F_GETFL, 0) & O_ACCMODE) !== 0;
}

/** Writes all of the text, or throws the system's error. */
export async function writeAll(fd: number, text: string): Promise<void> {
  if (wasClosedAtStart(fd)) throw Object.assign(new Error("closed"), { code: "EBADF" });
  const bytes = Buffer.from(text);
  // A write that blocks would hold up every other stage, and the handling of signals.
  const mayBlock = fd <= 2 || ownPipes.has(fd);
  for (let written = 0; written < bytes.length; ) {
    for (let tries = 0; mayBlock && wouldBlock(fd); tries++) await pause(tries);
    const remaining = bytes.length - written;
    try {
      written += writeSync(fd, bytes, written, mayBlock ? Math.min(PIPE_BUF, remaining) : remaining);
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
