import { relative } from "node:path";
import { homeOf } from "../../expansion/home.ts";
import type { Asker } from "../../git/listings/records.ts";
import { listWorktrees } from "../../git/listings/refs.ts";
import { type Batch, describedBatch, type Query } from "./source.ts";

/** Absolute, unless what is typed starts some other way. */
function spelledAsTyped(path: string, { shell: { scope }, typed, atHome }: Query): string {
  if (typed === "" || typed.startsWith("/")) return path;
  if (atHome) return `~/${relative(homeOf(scope), path)}`;
  return (typed.startsWith("./") ? "./" : "") + relative(scope.cwd, path);
}

export async function worktrees(asker: Asker, query: Query): Promise<Batch[]> {
  const listed = await listWorktrees(asker);
  return [describedBatch(listed.map((worktree) => ({ ...worktree, name: spelledAsTyped(worktree.name, query) })))];
}
