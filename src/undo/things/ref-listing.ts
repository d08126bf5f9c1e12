// Git's list of all refs, which is asked for again only if a file that holds refs has changed.

import { keepsRefsInFiles } from "../../git/head.ts";
import { currentContent, isSettled } from "../../process/file-cache.ts";
import { run, type Site } from "../site.ts";
import { lstatOf, namesIn, stampOf } from "./disk.ts";

/** With more files and directories than this, git is the quicker. */
const MOST_LOOSE = 100;

let last: { readonly mark: string; readonly listing: string } | undefined;

/** Differs whenever a ref does. Undefined where the files cannot promise that. */
function markOf({ gitDir, commonDir }: Site): string | undefined {
  const packed = lstatOf(`${commonDir}/packed-refs`);
  if (!keepsRefsInFiles(gitDir) || (packed && (!packed.isFile() || !isSettled(packed)))) return undefined;
  const paths = [...new Set([`${gitDir}/HEAD`, `${gitDir}/refs`, `${commonDir}/refs`])];
  let mark = stampOf(packed);
  for (const path of paths) {
    const stats = lstatOf(path);
    if (stats?.isDirectory()) for (const name of namesIn(path)) paths.push(`${path}/${name}`);
    const content = stats && !stats.isDirectory() ? currentContent(path, stats)?.toString("latin1") : "";
    // A symbolic ref may lead to a file that is not among these.
    if (content === undefined || /^ref:(?! refs\/)/.test(content) || paths.length > MOST_LOOSE) return undefined;
    mark += `\0${path}\0${content}`;
  }
  return mark;
}

function markIfReadable(site: Site): string | undefined {
  try {
    return markOf(site);
  } catch {
    return undefined;
  }
}

export async function showRefs(site: Site): Promise<string> {
  const mark = markIfReadable(site);
  if (last && last.mark === mark) return last.listing;
  const listing = await run(site, ["show-ref", "--head"], { allowed: 1 });
  if (mark !== undefined && mark === markIfReadable(site)) last = { mark, listing };
  return listing;
}
