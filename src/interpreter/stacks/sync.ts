import type { Config } from "../../git/config.ts";
import { excerpt, Failure } from "../../process/failure.ts";
import {
  type Branch,
  fastForwarded,
  planClearing,
  readBranches,
  readDefaultBranches,
  readTracking,
} from "../../stacks/plans.ts";
import { type Options, parseOptions } from "../builtins/options.ts";
import type { Shell } from "../shell.ts";
import { clear, describeClearing } from "./clear.ts";
import { catchUp } from "./fast-forward.ts";
import { type Job, remoteNames, runJob } from "./job.ts";

/** In a fork, `main` follows the remote that merges, which need not be `origin`. */
function chooseRemote(config: Config, named: string | undefined): string {
  const remotes = remoteNames(config);
  if (remotes.length === 0) throw new Failure("this repository has no remote: 'remote add origin URL' gives it one");
  const followed = ["main", "master"].map((name) => config.last(`branch.${name}.remote`)?.value ?? "");
  const choices = named === undefined ? [...followed, "origin", ...(remotes.length === 1 ? remotes : [])] : [named];
  const remote = choices.find((name) => remotes.includes(name));
  if (remote !== undefined) return remote;
  const problem = named === undefined ? "say which remote to use" : `there is no remote '${excerpt(named)}'`;
  throw new Failure(`${problem}; this repository has ${remotes.join(", ")}`);
}

async function sync(job: Job, config: Config, { isDryRun, values, operands: [named] }: Options): Promise<number> {
  const remotes = remoteNames(config);
  const remote = chooseRemote(config, named);
  // The branches of a fork disappear from `origin`.
  const fetched =
    named === undefined && remote !== "origin" && remotes.includes("origin") ? [remote, "origin"] : [remote];
  for (const name of fetched) {
    job.progress(`Fetching ${name}`);
    if (!(await job.git(["fetch", "--quiet", "--prune", "--", name])))
      throw new Failure(`could not fetch ${name}, so no branch was changed`);
  }

  job.progress("Reading the reflogs");
  const { asker } = job;
  const [before, tracking, defaults] = await Promise.all([
    readBranches(asker),
    readTracking(asker),
    readDefaultBranches(asker, remotes),
  ]);
  const into = defaults.find((each) => each.remote === remote);
  if (!into) {
    const hint = `'remote set-head ${remote} --auto' asks the remote for it`;
    throw new Failure(`no default branch: there is no ${remote}/HEAD, ${remote}/main or ${remote}/master`, 1, hint);
  }
  const branches = await fastForwarded(job.asker, before, await catchUp(job, before, tracking, isDryRun));

  job.progress(`Looking for merged branches in ${into.name}`);
  const isGone = ({ name }: Branch): boolean => tracking.get(name)?.isGone === true;
  const plan = await planClearing(job.asker, { branches, remotes, defaults, into, isGone, merged: "merged" in values });
  if (plan.deletions.length === 0 && [...tracking.values()].every(({ behind }) => behind === 0))
    await job.say("Nothing to do");
  return isDryRun ? describeClearing(job, plan) : clear(job, plan);
}

export async function runSync(shell: Shell, args: readonly string[]): Promise<number | "usage"> {
  const options = parseOptions(shell, args, { merged: { type: "boolean" } });
  if (!options || options.operands.length > 1) return "usage";
  return runJob(shell, ":sync", (job, config) => sync(job, config, options));
}
