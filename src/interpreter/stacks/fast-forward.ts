import type { Branch, Tracking } from "../../stacks/plans.ts";
import { commits, type Job } from "./job.ts";
import { IN_THE_WAY, isInTheWay, readUncommitted } from "./uncommitted.ts";

/** A fetch from this very repository moves many branches at once, and none but forward. */
const FETCH_HERE: readonly string[] = [
  ...["fetch", "--quiet", "--no-write-fetch-head", "--no-auto-gc"],
  ...["--no-tags", "--no-prune", "--no-recurse-submodules", "."],
];

async function obstacleTo({ asker }: Job, branch: Branch, hasDiverged: boolean): Promise<string | undefined> {
  const { tip, upstream, isCurrent, workTree } = branch;
  if (hasDiverged) return `it has diverged from ${upstream.replace(/^refs\/(heads|remotes)\//, "")}`;
  if (workTree !== undefined) return `it is checked out in ${workTree}`;
  return isCurrent && (await isInTheWay(asker, (await readUncommitted(asker)).paths, tip, upstream))
    ? IN_THE_WAY
    : undefined;
}

/** Gives those that moved. */
async function fastForward(job: Job, branches: readonly Branch[]): Promise<Branch[]> {
  // Git's own word for taking in the upstream, by which the reflog shows whose commits these are.
  const fetch = (some: readonly Branch[]): Promise<boolean> =>
    job.git([...FETCH_HERE, ...some.map(({ name, upstream }) => `${upstream}:refs/heads/${name}`)], {
      GIT_REFLOG_ACTION: "pull",
    });
  const merge = ({ upstream }: Branch): Promise<boolean> =>
    job.git(["merge", "--quiet", "--ff-only", "--no-autostash", "--no-squash", upstream]);
  const others = branches.filter(({ isCurrent }) => !isCurrent);
  const haveAllMoved = others.length > 1 && (await fetch(others));
  const moved: Branch[] = [];
  for (const branch of branches) {
    if (branch.isCurrent ? await merge(branch) : haveAllMoved || (await fetch([branch]))) moved.push(branch);
  }
  return moved;
}

/** Gives the branches that were only behind their upstreams, and are no longer. */
export async function catchUp(
  job: Job,
  branches: readonly Branch[],
  tracking: ReadonlyMap<string, Tracking>,
  isDryRun: boolean,
): Promise<Branch[]> {
  const obstacles = new Map<Branch, string | undefined>();
  for (const branch of branches) {
    const { ahead = 0, behind = 0 } = tracking.get(branch.name) ?? {};
    if (behind > 0) obstacles.set(branch, await obstacleTo(job, branch, ahead > 0));
  }
  const free = [...obstacles.keys()].filter((branch) => !obstacles.get(branch));
  const moved = isDryRun ? free : await fastForward(job, free);
  for (const [branch, obstacle = "git refused"] of obstacles) {
    const news = `${isDryRun ? "would get " : ""}${commits(tracking.get(branch.name)?.behind ?? 0, "new ")}`;
    await job.say(`${branch.name}: ${moved.includes(branch) ? news : `no fast-forward, as ${obstacle}`}`);
  }
  return moved;
}
