import { statOf } from "../process/lookup.ts";
import { ask, askWord, type Git } from "./git.ts";
import { type Overrides, overriding } from "./overrides.ts";
import { guard, guardWithSubmodules } from "./trust/guard.ts";

export type WorkTreeState = "untracked" | "modified" | "clean";

export interface Divergence {
  readonly ahead: number;
  readonly behind: number;
}

interface StateQuery {
  readonly workTree: string;
  readonly overrides: Overrides;
  readonly trusted: boolean;
  readonly signal: AbortSignal;
}

async function askState(git: Git, extra: readonly string[], signal: AbortSignal): Promise<WorkTreeState | undefined> {
  const status = await ask(git, ["status", "--porcelain", "-z", "--no-renames", ...extra], { signal });
  if (status === "") return "clean";
  if (status === undefined || !/^[ A-Z?]{2} /.test(status) || !status.endsWith("\0")) return undefined;
  return status.startsWith("?? ") || status.includes("\0?? ") ? "untracked" : "modified";
}

/** Undefined if git cannot tell, or could only by running a program that an untrusted repository names. */
export async function workTreeState(git: Git, query: StateQuery): Promise<WorkTreeState | undefined> {
  const { workTree, overrides, trusted, signal } = query;
  if (trusted) return askState(overriding(git, overrides), [], signal);
  const hasSubmodules = statOf(`${workTree}/.gitmodules`) !== undefined;
  const guarded = await (hasSubmodules ? guardWithSubmodules(git) : guard(git));
  // The index can hold a submodule that no .gitmodules admits to.
  return (
    guarded && askState(overriding(guarded, overrides), hasSubmodules ? [] : ["--ignore-submodules=dirty"], signal)
  );
}

export async function divergenceFromUpstream(git: Git, signal: AbortSignal): Promise<Divergence | undefined> {
  const counts = await ask(git, ["rev-list", "--count", "--left-right", "HEAD...@{upstream}", "--"], { signal });
  const match = /^(\d+)\t(\d+)\n$/.exec(counts ?? "");
  return match ? { ahead: Number(match[1]), behind: Number(match[2]) } : undefined;
}

export async function stashCount(git: Git, signal: AbortSignal): Promise<number> {
  return Number(await askWord(git, ["rev-list", "--count", "--walk-reflogs", "refs/stash", "--"], { signal })) || 0;
}
