import { readFileSync, type Stats } from "node:fs";
import { statOf } from "./lookup.ts";

/** The coarsest that a file system keeps times. */
export const CLOCK_TICK_MS = 2000;
const CACHE_SIZE = 256;
const LARGEST_KEPT = 65_536;

const cache: Map<string, { readonly stats: Stats; readonly content: Buffer }> = new Map();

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
    const isSettled = stats.ctimeMs < Date.now() - CLOCK_TICK_MS;
    const content = readFileSync(path);
    if (cache.size >= CACHE_SIZE) cache.clear();
    if (isSettled && content.length <= LARGEST_KEPT) cache.set(path, { stats, content });
    return content;
  } catch {
    return undefined;
  }
}
