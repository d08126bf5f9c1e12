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
