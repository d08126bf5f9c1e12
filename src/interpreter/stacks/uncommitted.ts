import { askWord } from "../../git/git.ts";
import type { Asker } from "../../git/listings/records.ts";
import { PORCELAIN_STATUS, type StatusEntry, statusEntries } from "../../git/status.ts";
import { Failure } from "../../process/failure.ts";
import { parentsOf } from "../../process/lookup.ts";
import { answer } from "../../stacks/plans.ts";
import { report } from "../failure.ts";
import type { Job } from "./job.ts";

export const IN_THE_WAY = "uncommitted work is in the way";

export interface Uncommitted {
  /** Counted from the top of the work tree. Untracked ones too. */
  readonly paths: readonly string[];
  readonly untracked: readonly string[];
  readonly hasTracked: boolean;
}

export async function readUncommitted(asker: Asker): Promise<Uncommitted> {
  const entries = [...statusEntries(await answer(asker, [...PORCELAIN_STATUS, "-uall", "--ignore-submodules"]))];
  const pathsOf = (some: readonly StatusEntry[]): string[] => some.map(({ path }) => path);
  const untracked = entries.filter(({ staged }) => staged === "?");
  return { paths: pathsOf(entries), untracked: pathsOf(untracked), hasTracked: entries.length > untracked.length };
}

/** Whether going from one commit to the other would touch one of `paths`, as a file or as a directory. */
export async function isInTheWay(asker: Asker, paths: readonly string[], from: string, to: string): Promise<boolean> {
  if (paths.length === 0) return false;
  const changed = (await answer(asker, ["diff-tree", "-r", "-z", "--name-only", from, to, "--"])).split("\0");
  const meets = (files: ReadonlySet<string>, others: readonly string[]): boolean =>
    others.some((path) => [path, ...parentsOf(path)].some((each) => files.has(each)));
  return meets(new Set(paths), changed) || meets(new Set(changed), paths);
}

export function newestStash({ asker }: Job): Promise<string | undefined> {
  return askWord(asker.git, ["rev-parse", "--quiet", "--verify", "refs/stash"]);
}

export async function putAside(job: Job, { hasTracked }: Uncommitted): Promise<void> {
  const isStashed =
    !hasTracked || (await job.git(["stash", "push", "--quiet", "--message", `put aside by ${job.name}`]));
  // A stash overlooks a staged submodule that is the only change, and a rebase then trips over it.
  const staged = ["diff-index", "--cached", "--name-only", "--ignore-submodules=none", "HEAD", "--"];
  if (!isStashed || (await answer(job.asker, staged)) !== "")
    throw new Failure("uncommitted work could not be put aside, so nothing was rebased: commit it first");
}

export async function bringBack(job: Job, isBackOnBranch: boolean): Promise<boolean> {
  if (isBackOnBranch && (await job.git(["stash", "pop", "--quiet", "--index"]))) return true;
  await report(job.shell, "your uncommitted work is still in the newest stash: 'stash pop --index' brings it back");
  return false;
}
