import type { Field } from "../../expansion/expand.ts";
import { leavesDirectory } from "../../git/arguments.ts";
import type { Config } from "../../git/config.ts";
import { dropsGitPrefix } from "../first-word.ts";
import type { Prepared } from "../prepared.ts";
import { trace } from "../prepared.ts";
import { runProgram } from "../program.ts";
import type { Shell } from "../shell.ts";
import { gitArguments } from "./arguments.ts";
import type { GitCall, Stage } from "./call.ts";
import {
  currentConfig,
  plainGit,
  requireExecutable,
  requireRecentGit,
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
const STAGES: readonly Stage[] = [guarded, overridden, hinted];

export async function prepareGit(shell: Shell, typed: readonly Field[], piped: boolean): Promise<Prepared> {
  let reading: Promise<Config> | undefined;
  const config = (): Promise<Config> => (reading ??= currentConfig(shell));
  const fields = typed[0]?.text === "git" && dropsGitPrefix(await config()) ? typed.slice(1) : typed;
  const args = gitArguments(shell, fields, piped);
  if (!shell.unbidden && !leavesDirectory(args)) trustRepository(shell);
  const git = await plainGit(shell, config);
  const path = shell.session.dryRun ? undefined : requireExecutable(git);
  const argv = [...git.argv, ...args];
  await trace(shell, argv);
  const runFrom = (index: number, call: GitCall): Promise<number> =>
    STAGES[index]?.(call, (altered) => runFrom(index + 1, altered)) ?? runProgram(call.shell, argv, call.git.env, path);
  return (inner) => runFrom(0, { shell: inner, git, args, config });
}
