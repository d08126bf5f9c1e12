import { relative } from "node:path";
import { homeOf } from "../../expansion/home.ts";
import type { Looking } from "../../git/listings/looking.ts";
import { listWorktrees } from "../../git/listings/refs.ts";
import { type Batch, describedBatch, type Query } from "./source.ts";

/** Absolute, unless what is typed starts some other way. */
function spelledAsTyped(path: string, { shell: { scope }, typed, atHome }: Query): string {
  if (typed === "" || typed.startsWith("/")) return path;
  if (atHome) return `~/${relative(homeOf(scope), path)}`;
  return (typed.startsWith("./") ? "./" : "") + relative(scope.cwd, path);
}

export async function worktrees(looking: Looking, query: Query): Promise<Batch[]> {
  const listed = await listWorktrees(looking);
  return [describedBatch(listed.map((worktree) => ({ ...worktree, name: spelledAsTyped(worktree.name, query) })))];
}
