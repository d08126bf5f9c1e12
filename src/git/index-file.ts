import { isSettled, stampKey } from "../process/file-stamp.ts";
import { statOf } from "../process/lookup.ts";

/** Some 5,000 files. */
const LARGE_BYTES = 500_000;

export function hasLargeIndex(gitDir: string): boolean {
  return (statOf(`${gitDir}/index`)?.size ?? 0) > LARGE_BYTES;
}

/** The same for as long as the index is. Undefined while it is so young that it could change and keep its times. */
export function indexMark(gitDir: string): string | undefined {
  const stats = statOf(`${gitDir}/index`);
  return stats && isSettled(stats) ? `${gitDir} ${stampKey(stats)}` : undefined;
}

/** `update-index --untracked-cache` leaves no setting, only an extension near the end. A wrong guess costs only time. */
export async function hasUntrackedCache(gitDir: string): Promise<boolean> {
  const index = Bun.file(`${gitDir}/index`);
  const tail = await index
    .slice(Math.floor(index.size * 0.9))
    .arrayBuffer()
    .catch(() => new ArrayBuffer(0));
  return Buffer.from(tail).includes(", system ");
}
