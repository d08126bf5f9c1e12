import { statOf } from "../process/lookup.ts";
import { askWord, type Git } from "./git.ts";
import { branchName, HASH, keepsRefsInFiles } from "./head.ts";
import { readGitFile } from "./trust/discovery.ts";

export const OPERATIONS = ["REBASE", "AM", "MERGE", "CHERRY-PICK", "REVERT", "BISECT"] as const;

/** What git is in the middle of. */
export interface Operation {
  readonly name: (typeof OPERATIONS)[number];
  /** `2/5` */
  readonly progress?: string;
  /** The branch being rebased. */
  readonly branch?: string;
  readonly onto?: string;
}

function readRebase(directory: string, stepFile: string, totalFile: string): Operation {
  const [step, total, ref, onto] = [stepFile, totalFile, "head-name", "onto"].map((name) =>
    readGitFile(`${directory}/${name}`),
  );
  const progress = `${step}/${total}`;
  return {
    name: "REBASE",
    progress: /^\d+\/\d+$/.test(progress) ? progress : undefined,
    branch: ref?.startsWith("refs/") ? branchName(ref) : undefined,
    onto,
  };
}

/** From git's state files, since no porcelain output tells. */
export function readOperation(gitDir: string): Operation | undefined {
  const has = (name: string): boolean => statOf(`${gitDir}/${name}`) !== undefined;
  if (has("rebase-merge")) return readRebase(`${gitDir}/rebase-merge`, "msgnum", "end");
  if (has("rebase-apply/applying")) return { name: "AM" };
  if (has("rebase-apply")) return readRebase(`${gitDir}/rebase-apply`, "next", "last");
  if (has("MERGE_HEAD")) return { name: "MERGE" };
  // Between the commits of a series, only its to-do list is left.
  const todo = readGitFile(`${gitDir}/sequencer/todo`) ?? "";
  if (has("CHERRY_PICK_HEAD") || /^p(ick)?\s/.test(todo)) return { name: "CHERRY-PICK" };
  if (has("REVERT_HEAD") || /^revert\s/.test(todo)) return { name: "REVERT" };
  return has("BISECT_LOG") ? { name: "BISECT" } : undefined;
}

/** As `readOperation`, asking git for the two marks that reftable keeps out of files. */
export async function askOperation(git: Git, gitDir: string, signal: AbortSignal): Promise<Operation | undefined> {
  const operation = readOperation(gitDir);
  if (keepsRefsInFiles(gitDir) || (operation && operation.name !== "BISECT")) return operation;
  const exists = async (ref: string): Promise<boolean> =>
    HASH.test((await askWord(git, ["rev-parse", "--quiet", "--verify", ref], { signal })) ?? "");
  const [picking, reverting] = await Promise.all([exists("CHERRY_PICK_HEAD"), exists("REVERT_HEAD")]);
  return picking ? { name: "CHERRY-PICK" } : reverting ? { name: "REVERT" } : operation;
}
