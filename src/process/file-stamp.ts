import type { Stats } from "node:fs";

/** What tells that a file has changed, without reading it. */
export type FileStamp = Pick<Stats, "ino" | "mode" | "size" | "mtimeMs" | "ctimeMs">;

/** The coarsest that a file system keeps times, and the coarsest of those that keep parts of a second. */
const TICK_MS = { coarse: 2000, fine: 20 } as const;

/** Undefined for no file, and for a directory. */
export function stampOf(stats: Stats | undefined): FileStamp | undefined {
  if (!stats || stats.isDirectory()) return undefined;
  const { ino, mode, size, mtimeMs, ctimeMs } = stats;
  return { ino, mode, size, mtimeMs, ctimeMs };
}

/** Equal for equal stamps, and empty for none. */
export function stampKey(stamp: FileStamp | undefined): string {
  return stamp ? `${stamp.ino},${stamp.mode},${stamp.size},${stamp.mtimeMs},${stamp.ctimeMs}` : "";
}

export function isSameStamp(one: FileStamp | undefined, other: FileStamp | undefined): boolean {
  if (!one || !other) return one === other;
  const hasSameTimes = one.ctimeMs === other.ctimeMs && one.mtimeMs === other.mtimeMs;
  return hasSameTimes && one.size === other.size && one.ino === other.ino && one.mode === other.mode;
}

/** Old enough that a change from `now` on cannot leave its times as they are. */
export function isSettled({ ctimeMs }: FileStamp, now: number = Date.now()): boolean {
  return ctimeMs < now - (ctimeMs % 10 === 0 ? TICK_MS.coarse : TICK_MS.fine);
}
