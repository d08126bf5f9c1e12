// Git commands that the user did not type, in a repository that is not yet trusted.

import { subcommandIndex } from "../../git/arguments.ts";
import { isAddedCommand } from "../../git/commands.ts";
import { configFault } from "../../git/config.ts";
import type { Git } from "../../git/git.ts";
import type { Guarded } from "../../git/trust/guard.ts";
import { guardWithSubmodules, reachingRemotes } from "../../git/trust/guard.ts";
import { Failure } from "../../process/failure.ts";
import { statOf } from "../../process/lookup.ts";
import { report } from "../failure.ts";
import type { GitCall, Stage } from "./call.ts";
import { isTrusted } from "./choose.ts";

const GIT_DIED = 128;

const REMOTE_COMMANDS: readonly string[] = [
  "clone",
  "fetch",
  "ls-remote",
  "maintenance",
  "pull",
  "push",
  "remote",
  "submodule",
];

async function meansToReachRemote({ git, args, config }: GitCall): Promise<boolean> {
  const name = args[subcommandIndex(args)] ?? "";
  return REMOTE_COMMANDS.includes(name) || isAddedCommand(git, (await config()).ofUser(), name);
}

async function requireGuarded(git: Git, args: readonly string[]): Promise<Guarded> {
  const safe = await guardWithSubmodules(git);
  if (safe) return safe;
  if (!statOf(git.cwd)) throw new Failure(`the working directory is gone: ${git.cwd}`);
  const fault = await configFault(git);
  if (fault) throw new Failure(fault);
  throw new Failure(`cannot tell what this repository's configuration would run: type '${args.join(" ")}' to run it`);
}

/** Git says that a filter or a transport failed where the guard has only turned it off. */
async function explainFailure({ shell, config }: GitCall, { hasArmedRemote }: Guarded): Promise<void> {
  const hasFilters = (await config()).entries.some(
    ({ key, fromRepository }) => fromRepository && key.startsWith("filter."),
  );
  const what = hasFilters ? "filters" : hasArmedRemote ? "ways to reach a remote" : undefined;
  if (what)
    await report(shell, `this repository's own ${what} are off until you type a git command here, such as 'status'`);
}

export const guarded: Stage = async (call, next) => {
  const { shell, git, args } = call;
  if (!shell.unbidden || (await isTrusted(shell))) return next(call);
  const safe = await requireGuarded(git, args);
  const status = await next({
    ...call,
    path: undefined,
    git: (await meansToReachRemote(call)) ? reachingRemotes(safe, git) : safe,
  });
  if (status === GIT_DIED) await explainFailure(call, safe);
  return status;
};
