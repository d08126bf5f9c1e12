import { ask, askWord, type Git } from "./git.ts";

export interface Divergence {
  readonly ahead: number;
  readonly behind: number;
}

export async function divergenceFromUpstream(git: Git, signal: AbortSignal): Promise<Divergence | undefined> {
  const counts = await ask(git, ["rev-list", "--count", "--left-right", "HEAD...@{upstream}", "--"], { signal });
  const match = /^(\d+)\t(\d+)\n$/.exec(counts ?? "");
  return match ? { ahead: Number(match[1]), behind: Number(match[2]) } : undefined;
}

export async function stashCount(git: Git, signal: AbortSignal): Promise<number> {
  return Number(await askWord(git, ["rev-list", "--count", "--walk-reflogs", "refs/stash", "--"], { signal })) || 0;
}

/** One record of `status --porcelain`. */
export interface StatusEntry {
  /** Git's letter for the index against HEAD, `?` for an untracked path, and `!` for an ignored one. */
  readonly staged: string;
  /** Git's letter for the work tree against the index. */
  readonly unstaged: string;
  /** From the top of the work tree. A directory's ends in a slash. */
  readonly path: string;
}

/** The command whose output `statusEntries` reads. */
export const PORCELAIN_STATUS: readonly string[] = ["status", "--porcelain", "-z", "--no-renames"];

export function* statusEntries(output: string): Generator<StatusEntry> {
  for (let at = 0, end = output.indexOf("\0"); end >= 0; at = end + 1, end = output.indexOf("\0", at))
    yield { staged: output.charAt(at), unstaged: output.charAt(at + 1), path: output.slice(at + 3, end) };
}
