import type { Field } from "../../expansion/expand.ts";
import type { Config } from "../../git/config.ts";
import type { Prepared } from "../prepared.ts";
import { traced } from "../prepared.ts";
import { runProgram } from "../program.ts";
import type { Shell } from "../shell.ts";
import { noticingStranded } from "../stacks/hint.ts";
import { recorded } from "../undo/record.ts";
import { gitArguments } from "./arguments.ts";
import type { GitCall, Stage } from "./call.ts";
import { configOnce, gitWithoutOverrides, requireExecutable, requireRecentGit, withScopeOverrides } from "./choose.ts";
import { admit, guarded } from "./guard.ts";
import { hinted } from "./hint.ts";

const overridden: Stage = async (call, next) => {
  const { shell, git } = call;
  // An older git would run the command without its overrides, and say nothing.
  if (shell.scope.overrides.size > 0) await requireRecentGit(shell, await call.config());
  return next({ ...call, git: withScopeOverrides(shell, git) });
};

/** What surrounds a git command, outermost first. */
const STAGES: readonly Stage[] = [guarded, overridden, hinted, noticingStranded, recorded];

function runStages(call: GitCall, index: number = 0): Promise<number> {
  const { shell, git, args, path } = call;
  const stage = STAGES[index];
  if (!stage) return runProgram(shell, [...git.argv, ...args], git.env, path);
  return stage(call, (altered) => runStages(altered, index + 1));
}

/** `!git …`, which is the very program that was named, with the arguments as they stand. */
export function runGitProgram(shell: Shell, [program = "", ...args]: readonly string[]): Promise<number> {
  const git = { argv: [program], env: shell.scope.env, cwd: shell.scope.cwd };
  return runStages({ shell, git, args, config: configOnce(shell) });
}

export async function prepareGit(
  shell: Shell,
  config: () => Promise<Config>,
  fields: readonly Field[],
  piped: boolean,
): Promise<Prepared> {
  const args = gitArguments(shell, fields, piped);
  const unbidden = await admit(shell, config, args);
  const git = await gitWithoutOverrides(shell, config);
  const path = shell.session.dryRun ? undefined : requireExecutable(git);
  return traced(shell, [...git.argv, ...args], (inner) =>
    runStages({ shell: { ...inner, unbidden }, git, args, config, path }),
  );
}

export async function runGit(shell: Shell, args: readonly string[]): Promise<number> {
  const fields = args.map((text) => ({ text }));
  return (await prepareGit(shell, configOnce(shell), fields, false))(shell);
}
