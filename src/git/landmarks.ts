import { ask, askWord, attempt, type Git } from "./git.ts";
import { askHead, branchName, HASH, readHead } from "./head.ts";
import { readOperation } from "./operation.ts";
import { discover } from "./trust/discovery.ts";
import { type Repository, repositoryOf } from "./trust/location.ts";

export type Landmark = { readonly value: string } | { readonly cause: string };

const NOT_A_REPOSITORY: Landmark = { cause: "Not a Git repository" };

/** A checkout in CI may have only the remote's. */
const DEFAULT_BRANCHES: readonly string[] = [
  "refs/remotes/origin/HEAD",
  "refs/heads/main",
  "refs/heads/master",
  "refs/remotes/origin/main",
  "refs/remotes/origin/master",
];

function found(value: string | undefined, cause: string): Landmark {
  return value ? { value } : { cause };
}

/** Git may refuse a repository that is there, as it does when another user owns it. */
async function withoutRepository(git: Git): Promise<Landmark> {
  const result = discover(git) && (await attempt(git, ["rev-parse", "--git-dir"], { keepStderr: true }));
  const reason = result?.status === 128 && result.stderr.split("\n", 1)[0];
  return reason ? { cause: `Git refuses this repository: ${reason}` } : NOT_A_REPOSITORY;
}

async function currentBranch(git: Git, repository: Repository | undefined): Promise<Landmark> {
  if (!repository) return withoutRepository(git);
  const head = readHead(repository.gitDir) ?? (await askHead(git));
  return found(head && "branch" in head ? head.branch : undefined, "No current branch: HEAD is detached");
}

// Git's own short forms turn into `heads/main` when a tag has the same name, so full names are cut here instead.
export const LANDMARKS: Readonly<Record<string, (git: Git) => Promise<Landmark>>> = {
  async _prior(git: Git): Promise<Landmark> {
    const name = await askWord(git, ["check-ref-format", "--branch", "@{-1}"]);
    return found(name && HASH.test(name) ? undefined : name, "No prior branch");
  },

  async _merge_base(git: Git): Promise<Landmark> {
    return found(await askWord(git, ["merge-base", "HEAD", "MERGE_HEAD"]), "No merge in progress");
  },

  async _rebase_base(git: Git): Promise<Landmark> {
    const repository = await repositoryOf(git);
    return found(repository && readOperation(repository.gitDir)?.onto, "No rebase in progress");
  },

  async _root(git: Git): Promise<Landmark> {
    const repository = await repositoryOf(git);
    if (!repository) return NOT_A_REPOSITORY;
    return found(repository.workTree, "Not a Git repository with a work tree here");
  },

  async _branch(git: Git): Promise<Landmark> {
    return currentBranch(git, await repositoryOf(git));
  },

  async _upstream(git: Git): Promise<Landmark> {
    const branch = await currentBranch(git, await repositoryOf(git));
    if ("cause" in branch) return branch;
    const ref = await askWord(git, ["for-each-ref", "--format=%(upstream)", `refs/heads/${branch.value}`]);
    return found(ref && branchName(ref.replace(/^refs\/remotes\//, "")), `No upstream for branch '${branch.value}'`);
  },

  async _default_branch(git: Git): Promise<Landmark> {
    if (!(await repositoryOf(git))) return withoutRepository(git);
    const ref = await askWord(git, ["symbolic-ref", "--quiet", "refs/remotes/origin/HEAD"]);
    const cause = "No default branch: origin/HEAD is not set (`remote set-head origin --auto` sets it)";
    return found(ref?.replace(/^refs\/remotes\/origin\//, ""), cause);
  },

  async _branch_base(git: Git): Promise<Landmark> {
    if (!(await repositoryOf(git))) return withoutRepository(git);
    const listed = (await ask(git, ["for-each-ref", "--format=%(refname)", ...DEFAULT_BRANCHES]))?.split("\n");
    const ref = DEFAULT_BRANCHES.find((name) => listed?.includes(name));
    if (!ref) return { cause: "No default branch: there is no origin/HEAD, main or master" };
    return found(await askWord(git, ["merge-base", "HEAD", ref]), `No commit in common with ${branchName(ref)}`);
  },
};
