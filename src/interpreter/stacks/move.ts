// Runs a plan's rebases, and ends where it began.

import { askWord } from "../../git/git.ts";
import { askHead, type Head } from "../../git/head.ts";
import { Failure } from "../../process/failure.ts";
import { beforeDying } from "../../process/signals.ts";
import { answer, builtOnLeft, type Move, type Step } from "../../stacks/plans.ts";
import { commits, type Job } from "./job.ts";
import {
  bringBack,
  IN_THE_WAY,
  isInTheWay,
  newestStash,
  putAside,
  readUncommitted,
  type Uncommitted,
} from "./uncommitted.ts";

export interface Outcome {
  /** The steps whose branches are not where they should be. */
  readonly left: Set<Step>;
  /** Some rebase was meant to happen, and did not. */
  hasFailed: boolean;
}

/** Leaves the rebase for the user to finish. */
class Conflict extends Failure {}

/** Gives the reason if the branch was left as it was. */
async function move(job: Job, { branch }: Step, { onto, base }: Move, work: Uncommitted): Promise<string | undefined> {
  const remedy = "commit or stash first";
  // The current branch must take the stash back. Any other is only checked out, over untracked files.
  const [paths, to] = branch.isCurrent ? [work.paths, onto.ref] : [work.untracked, branch.tip];
  if (await isInTheWay(job.asker, paths, base, to)) return `${IN_THE_WAY}; ${remedy}`;
  job.progress(`Moving ${branch.name} onto ${onto.name}`);
  // Either setting would move a backup, or fold commits together.
  const rebase = ["-c", "rebase.updateRefs=false", "rebase", "--quiet", "--merge", "--no-autosquash"];
  if (await job.git([...rebase, "--onto", onto.ref, base, branch.name])) return undefined;
  if (!(await job.operation())) return "git refused to rebase it";
  if (!work.hasTracked) {
    const advice = `after 'rebase --continue', ${job.name} does the rest`;
    throw new Conflict(`stopped in the rebase of ${branch.name} onto ${onto.name}`, 1, advice);
  }
  await job.git(["rebase", "--abort"]);
  return `it conflicts with ${onto.name}, and there is uncommitted work; ${remedy}`;
}

async function moveEach(job: Job, steps: readonly Step[], work: Uncommitted): Promise<Outcome> {
  const outcome: Outcome = { left: new Set(), hasFailed: false };
  for (const step of steps) {
    const { branch, parent, action } = step;
    if (action.kind === "stay") continue;
    let reason: string | undefined;
    if (action.kind === "leave") reason = action.reason;
    else if (parent && outcome.left.has(parent)) reason = builtOnLeft(parent.branch);
    else reason = await move(job, step, action, work);
    if (reason !== undefined) {
      outcome.left.add(step);
      outcome.hasFailed ||= action.kind === "move";
      await job.say(`Left ${branch.name}: ${reason}`);
    } else if (action.kind === "move") {
      // Git drops a commit whose change is there already.
      const count = await answer(job.asker, [
        "rev-list",
        "--count",
        `${action.onto.ref}..refs/heads/${branch.name}`,
        "--",
      ]);
      await job.say(`Moved ${branch.name} onto ${action.onto.name} (${commits(Number(count))})`);
    }
  }
  return outcome;
}

async function switchBack(job: Job, start: Head): Promise<boolean> {
  if ((await job.operation()) && !(await job.git(["rebase", "--abort"]))) return false;
  if (Bun.deepEquals(await askHead(job.asker.git), start)) return true;
  const target = "branch" in start ? ["--no-guess", start.branch] : ["--detach", start.commit];
  // With a message of its own in the reflog, it leaves the meaning of `switch -` alone.
  return job.git(["switch", "--quiet", ...target], { GIT_REFLOG_ACTION: `${job.name}: going back` });
}

/** What interrupted the work must not stop this. Another Ctrl-C does. */
async function goBack(job: Job, start: Head, stashBefore: string | undefined): Promise<boolean> {
  const { session } = job.shell;
  const { interruption } = session;
  job.quiet();
  if (interruption.signal.aborted) session.interruption = new AbortController();
  try {
    const isBack = await switchBack(job, start);
    return (await newestStash(job)) === stashBefore ? isBack : await bringBack(job, isBack);
  } finally {
    if (interruption.signal.aborted) session.interruption = interruption;
  }
}

async function moveAndReturn(job: Job, steps: readonly Step[], start: Head): Promise<Outcome> {
  const work = await readUncommitted(job.asker);
  const stashBefore = await newestStash(job);
  let outcome: Outcome;
  try {
    await putAside(job, work);
    outcome = await moveEach(job, steps, work);
  } catch (error) {
    if (!(error instanceof Conflict)) await goBack(job, start, stashBefore);
    throw error;
  }
  if (await goBack(job, start, stashBefore)) return outcome;
  throw new Failure(
    `could not go back to where ${job.name} began, on ${"branch" in start ? start.branch : start.commit}`,
  );
}

export async function runMoves(job: Job, steps: readonly Step[]): Promise<Outcome> {
  if (steps.every(({ action }) => action.kind !== "move"))
    return moveEach(job, steps, { paths: [], untracked: [], hasTracked: false });
  const start = await askHead(job.asker.git);
  const isBorn = await askWord(job.asker.git, ["rev-parse", "--quiet", "--verify", "HEAD"]);
  if (!start || !isBorn) throw new Failure("this branch has no commit yet to come back to: switch to another first");
  return beforeDying(moveAndReturn(job, steps, start));
}
