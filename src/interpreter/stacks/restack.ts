import { askHead } from "../../git/head.ts";
import { Failure } from "../../process/failure.ts";
import { planRestack, type Step, strandedBy } from "../../stacks/plans.ts";
import { parseOptions } from "../builtins/options.ts";
import { gitGuardedUntilTrusted } from "../git/choose.ts";
import { readSettings } from "../settings.ts";
import type { Shell } from "../shell.ts";
import { commits, remoteNames, runJob } from "./job.ts";
import { runMoves } from "./move.ts";

function isBusy(step: Step, steps: readonly Step[]): boolean {
  return step.action.kind !== "stay" || steps.some((other) => other.parent === step && isBusy(other, steps));
}

function treeOf(step: Step, steps: readonly Step[]): string[] {
  const { branch, action } = step;
  const note =
    action.kind === "move"
      ? `: would move onto ${action.onto.name} (${commits(action.count)})`
      : action.kind === "leave"
        ? `: would be left, as ${action.reason}`
        : "";
  const children = steps.filter(({ parent }) => parent === step);
  const above = children.flatMap((child) => {
    const [first, rest] = child === children.at(-1) ? ["└─ ", "   "] : ["├─ ", "│  "];
    return treeOf(child, steps).map((line, index) => (index === 0 ? first : rest) + line);
  });
  return [branch.name + note, ...above];
}

export async function runRestack(shell: Shell, args: readonly string[]): Promise<number | "usage"> {
  const options = parseOptions(shell, args, { all: { type: "boolean" } });
  if (!options || options.operands.length > 0) return "usage";
  const [{ isDryRun }, all] = [options, "all" in options.values];
  return runJob(shell, ":restack", async (job, config) => {
    const head = await askHead(job.asker.git);
    if (!all && head && "commit" in head)
      throw new Failure("HEAD is detached, so it is in no stack: switch to a branch, or use :restack --all");
    job.progress("Reading the reflogs");
    const steps = await planRestack(job.asker, remoteNames(config), all);
    if (steps.every(({ action }) => action.kind === "stay")) {
      await job.say(
        all || steps.length > 0 ? "Nothing to restack" : "Nothing to restack here; --all looks at every stack",
      );
      return 0;
    }
    if (!isDryRun) return (await runMoves(job, steps)).hasFailed ? 1 : 0;
    const lowest = steps.filter((step) => !step.parent && isBusy(step, steps));
    for (const line of lowest.flatMap((step) => treeOf(step, steps))) await job.say(line);
    return 0;
  });
}

export async function strandedHint(shell: Shell, name: string, signal: AbortSignal): Promise<string | undefined> {
  const settings = await readSettings(shell);
  const git = settings.flag("hints") ? await gitGuardedUntilTrusted(shell) : undefined;
  const stranded = git ? await strandedBy({ git, signal }, remoteNames(settings.config), name) : [];
  const state = `stranded: ${stranded.map(({ branch, parent }) => `${branch.tip} ${parent?.branch.tip}`)}`;
  if (stranded.length === 0 || shell.session.warned.has(state)) return undefined;
  shell.session.warned.add(state);
  return stranded.length === 1
    ? `1 branch is built on the old ${name}; :restack moves it`
    : `${stranded.length} branches are built on the old ${name}; :restack moves them`;
}
