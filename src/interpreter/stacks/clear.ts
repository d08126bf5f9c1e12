// The end of :sync: moving branches off those that were merged, and deleting those.

import { answerLines, type ClearingPlan, type DefaultBranch, type Deletion, type Step } from "../../stacks/plans.ts";
import { commits, type Job } from "./job.ts";
import { runMoves } from "./move.ts";

function reasonToKeep(
  { branch, proof, after }: Deletion,
  into: DefaultBranch,
  isLeft: (step: Step) => boolean,
): string | undefined {
  if (!proof) return `its upstream is gone, but not all of its work is in ${into.name}`;
  if (branch.workTree !== undefined) return `it is checked out in ${branch.workTree}`;
  const left = after.find(isLeft);
  return left && `${left.branch.name} is still built on it`;
}

/** The local branches' tips, in full and abbreviated. */
async function readTips({ asker }: Job): Promise<Map<string, readonly string[]>> {
  const format = "--format=%(refname:lstrip=2) %(objectname) %(objectname:short)";
  const rows = (await answerLines(asker, ["for-each-ref", format, "refs/heads/"])).map((line) => line.split(" "));
  return new Map(rows.map(([name = "", ...hashes]) => [name, hashes]));
}

export async function describeClearing(job: Job, { steps, deletions, into }: ClearingPlan): Promise<number> {
  for (const { branch, action } of steps) {
    if (action.kind === "leave") await job.say(`Would leave ${branch.name}: ${action.reason}`);
    if (action.kind === "move")
      await job.say(`Would move ${branch.name} onto ${action.onto.name} (${commits(action.count)})`);
  }
  for (const deletion of deletions) {
    const { name } = deletion.branch;
    const reason = reasonToKeep(deletion, into, ({ action }) => action.kind === "leave");
    await job.say(
      reason ? `Would keep ${name}: ${reason}` : `Would delete ${name} (${deletion.proof} into ${into.name})`,
    );
  }
  return 0;
}

async function switchTo(job: Job, { name, ref }: DefaultBranch, exists: boolean): Promise<boolean> {
  const hasSwitched = await job.git(["switch", "--quiet", ...(exists ? [name] : ["--create", name, "--track", ref])]);
  if (hasSwitched) await job.say(`Switched to ${name}`);
  return hasSwitched;
}

export async function clear(job: Job, { steps, deletions, into }: ClearingPlan): Promise<number> {
  const { left, hasFailed } = await runMoves(job, steps);
  const tips = await readTips(job);
  const going: Deletion[] = [];
  for (const deletion of deletions) {
    const { name, tip, isCurrent } = deletion.branch;
    let reason = reasonToKeep(deletion, into, (step) => left.has(step));
    if (tips.get(name)?.[0] !== tip) reason ??= "it has just changed";
    if (isCurrent && !reason && !(await switchTo(job, into, tips.has(into.name))))
      reason = `git could not switch to ${into.name}`;
    if (reason) await job.say(`Kept ${name}: ${reason}`);
    else going.push(deletion);
  }
  if (going.length === 0) return hasFailed ? 1 : 0;
  job.progress("Deleting the merged branches");
  const areGone = await job.git(["branch", "--quiet", "-D", ...going.map(({ branch }) => branch.name)]);
  const remaining = areGone ? undefined : await readTips(job);
  for (const {
    branch: { name },
    proof,
  } of going) {
    const done = `Deleted ${name} (${proof} into ${into.name}; was ${tips.get(name)?.[1]})`;
    await job.say(remaining?.has(name) ? `Kept ${name}: git refused to delete it` : done);
  }
  return areGone && !hasFailed ? 0 : 1;
}
