import { dlopen } from "bun:ffi";
import { fstatSync, readSync } from "node:fs";
import { isDarwin, libc, libraryFor } from "./libc.ts";

const [SEEK_CUR, SPLICE_F_NONBLOCK] = [1, 2];

type Peek = (fd: number, buffer: Buffer) => number;

/** Only Linux can copy from a pipe without emptying it, and only into another pipe. */
function pipePeek(): Peek {
  const ends = new Int32Array(2);
  if (isDarwin || libc().pipe(ends) !== 0) return () => 0;
  const [read = -1, write = -1] = ends;
  const { tee } = dlopen(libraryFor(process.platform), {
    tee: { args: ["i32", "i32", "u64", "u32"], returns: "i32" },
  }).symbols;
  return (fd, buffer) => (tee(fd, write, buffer.length, SPLICE_F_NONBLOCK) > 0 ? readSync(read, buffer) : 0);
}

function filePeek(): Peek {
  const { lseek } = dlopen(libraryFor(process.platform), {
    lseek: { args: ["i32", "i64", "i32"], returns: "i64" },
  }).symbols;
  return (fd, buffer) => readSync(fd, buffer, 0, buffer.length, lseek(fd, 0, SEEK_CUR));
}

let inPipe: Peek | undefined;
let inFile: Peek | undefined;

/** Copies bytes that a read would give, and leaves them to be read. It gives their number: 0 if it cannot tell. */
export function peek(fd: number, buffer: Buffer): number {
  inPipe ??= pipePeek();
  const count = inPipe(fd, buffer);
  if (count > 0 || !fstatSync(fd).isFile()) return count;
  inFile ??= filePeek();
  return inFile(fd, buffer);
}
