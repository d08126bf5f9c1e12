import { readFileSync, type Stats } from "node:fs";
import { statOf } from "./lookup.ts";

/** The coarsest that a file system keeps times. */
const CLOCK_TICK_MS = 2000;
const CACHE_SIZE = 256;
const LARGEST_KEPT = 65_536;

const cache: Map<string, { readonly stats: Stats; readonly content: Buffer }> = new Map();

/** Old enough that a change from `now` on cannot leave its times as they are. */
export function isSettled({ ctimeMs }: Stats, now: number = Date.now()): boolean {
  return ctimeMs < now - CLOCK_TICK_MS;
}

function isSame(one: Stats, other: Stats): boolean {
  return (
    one.ctimeMs === other.ctimeMs && one.mtimeMs === other.mtimeMs && one.size === other.size && one.ino === other.ino
  );
}

/**
 * A regular file's content as it is now, or undefined. As git does for its index, a file is read again only if its
 * inode, size or times have changed, or if it was so young that another change could fall within the same tick.
 */
export function currentContent(path: string, stats: Stats | undefined = statOf(path)): Buffer | undefined {
  if (!stats?.isFile()) return undefined;
  const known = cache.get(path);
  if (known && isSame(known.stats, stats)) return known.content;
  try {
    const wasSettled = isSettled(stats);
    const content = readFileSync(path);
    if (cache.size >= CACHE_SIZE) cache.clear();
    if (wasSettled && content.length <= LARGEST_KEPT) cache.set(path, { stats, content });
    return content;
  } catch {
    return undefined;
  }
}
