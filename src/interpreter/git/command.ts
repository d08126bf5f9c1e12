import type { Field } from "../../expansion/expand.ts";
import { leavesDirectory } from "../../git/arguments.ts";
import type { Config } from "../../git/config.ts";
import { dropsGitPrefix } from "../first-word.ts";
import type { Prepared } from "../prepared.ts";
import { trace } from "../prepared.ts";
import { runProgram } from "../program.ts";
import type { Shell } from "../shell.ts";
import { recorded } from "../undo/record.ts";
import { gitArguments } from "./arguments.ts";
import type { GitCall, Stage } from "./call.ts";
import {
  currentConfig,
  plainGit,
  requireExecutable,
  requireRecentGit,
  settingsGit,
  trustRepository,
  withScopeOverrides,
} from "./choose.ts";
import { guarded } from "./guard.ts";
import { hinted } from "./hint.ts";

const overridden: Stage = async (call, next) => {
  const { shell, git } = call;
  // An older git would run the command without its overrides, and say nothing.
  if (shell.scope.overrides.size > 0) await requireRecentGit(shell, await call.config());
  return next({ ...call, git: withScopeOverrides(shell, git) });
};

/** What surrounds a git command, outermost first. */
const STAGES: readonly Stage[] = [guarded, overridden, hinted, recorded];

function runStages(call: GitCall, path: string | undefined, index: number = 0): Promise<number> {
  const { shell, git, args } = call;
  const stage = STAGES[index];
  if (!stage) return runProgram(shell, [...git.argv, ...args], git.env, path);
  return stage(call, (altered) => runStages(altered, path, index + 1));
}

function configOnce(shell: Shell): () => Promise<Config> {
  let reading: Promise<Config> | undefined;
  return () => (reading ??= currentConfig(shell));
}

/** `!git …`, which is the very program that was named, with the arguments as they stand. */
export function runGitProgram(shell: Shell, [program = "", ...args]: readonly string[]): Promise<number> {
  const git = { ...settingsGit(shell), argv: [program] };
  return runStages({ shell, git, args, config: configOnce(shell) }, undefined);
}

export async function prepareGit(shell: Shell, typed: readonly Field[], piped: boolean): Promise<Prepared> {
  const config = configOnce(shell);
  const fields = typed[0]?.text === "git" && dropsGitPrefix(await config()) ? typed.slice(1) : typed;
  const args = gitArguments(shell, fields, piped);
  if (!shell.unbidden && !leavesDirectory(args)) await trustRepository(shell);
  const git = await plainGit(shell, config);
  const path = shell.session.dryRun ? undefined : requireExecutable(git);
  await trace(shell, [...git.argv, ...args]);
  return (inner) => runStages({ shell: inner, git, args, config }, path);
}
