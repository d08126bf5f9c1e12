import {
  closeSync,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { detectEncoding } from "../../process/decode.ts";
import { libc } from "../../process/libc.ts";
import { statOf } from "../../process/lookup.ts";
import { asUtf8, formatEntry, lastEntries, parseEntries } from "./format.ts";

const EXCLUSIVE_WITHOUT_WAITING: number = 2 | 4;
/** The holder may have been stopped, or the file system may have no locks. */
const LOCK_PATIENCE_MS = 2000;

function lock(fd: number): boolean {
  const deadline = performance.now() + LOCK_PATIENCE_MS;
  while (libc().flock(fd, EXCLUSIVE_WITHOUT_WAITING) !== 0) {
    if (performance.now() > deadline) return false;
    Bun.sleepSync(1);
  }
  return true;
}

/** Opens the file that is at `path` once the lock is held: while we waited, a trim may have put a new one there. */
function withFile(path: string, use: (fd: number, locked: boolean) => void): void {
  for (;;) {
    const fd = openSync(path, "a+", 0o600);
    try {
      const stats = fstatSync(fd);
      // /dev/null is a way to keep no history.
      if (!stats.isFile()) return;
      const locked = lock(fd);
      if (locked && statOf(path)?.ino !== stats.ino) continue;
      use(fd, locked);
      return;
    } finally {
      closeSync(fd);
    }
  }
}

/** Whole or not at all, whenever gitsh dies. A symbolic link keeps pointing at the file. */
function replace(path: string, old: number, content: Buffer): void {
  const target = realpathSync(path);
  const draft = `${target}.gitsh-new`;
  const { mode, uid, gid } = fstatSync(old);
  rmSync(draft, { force: true });
  const fd = openSync(draft, "wx", 0o600);
  try {
    writeFileSync(fd, content);
    fchmodSync(fd, mode & 0o777);
    if (process.getuid?.() === 0) fchownSync(fd, uid, gid);
    fsyncSync(fd);
    renameSync(draft, target);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  } finally {
    closeSync(fd);
  }
}

function bytesAt(fd: number, position: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  return bytes.subarray(0, readSync(fd, bytes, 0, length, Math.max(0, position)));
}

function lineAfter(content: Buffer, entry: string): Buffer {
  return Buffer.from((content.length === 0 || content.at(-1) === 0x0a ? "" : "\n") + formatEntry(entry));
}

/** The last `count` entries, and whether the file holds more. */
export function loadHistory(path: string, count: number): { entries: string[]; hasMore: boolean } {
  const content = statOf(path)?.isFile() ? asUtf8(readFileSync(path)) : Buffer.alloc(0);
  const kept = lastEntries(content, count);
  return { entries: parseEntries(kept), hasMore: kept.length < content.length };
}

export function appendHistory(path: string, entry: string): void {
  withFile(path, (fd) => {
    if (detectEncoding(bytesAt(fd, 0, 3)).encoding !== "utf-8") {
      const content = asUtf8(readFileSync(path));
      replace(path, fd, Buffer.concat([content, lineAfter(content, entry)]));
      return;
    }
    const { size } = fstatSync(fd);
    try {
      writeFileSync(fd, lineAfter(bytesAt(fd, size - 1, 1), entry));
    } catch (error) {
      // On a full disk, half of a command would be recalled as if it were whole.
      ftruncateSync(fd, size);
      throw error;
    }
  });
}

export function trimHistory(path: string, count: number): void {
  if (!statOf(path)) return;
  withFile(path, (fd, locked) => {
    if (!locked) return;
    const content = asUtf8(readFileSync(path));
    const kept = lastEntries(content, count);
    if (kept.length < content.length) replace(path, fd, kept);
  });
}
