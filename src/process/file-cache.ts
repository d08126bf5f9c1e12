import { readFileSync, type Stats } from "node:fs";
import { isSameStamp, isSettled } from "./file-stamp.ts";
import { statOf } from "./lookup.ts";

const CACHE_SIZE = 256;
const LARGEST_KEPT = 65_536;

const cache: Map<string, { readonly stats: Stats; readonly content: Buffer }> = new Map();

/**
 * A regular file's content as it is now, or undefined. As git does for its index, a file is read again only if its
 * inode, size or times have changed, or if it was so young that another change could fall within the same tick.
 */
export function currentContent(path: string, stats: Stats | undefined = statOf(path)): Buffer | undefined {
  if (!stats?.isFile()) return undefined;
  const known = cache.get(path);
  if (known && isSameStamp(known.stats, stats)) return known.content;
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
