// Git commands that the user did not type, in a repository that is not yet trusted.

import { attempt, type Git } from "../../git/git.ts";
import { guardWithSubmodules } from "../../git/trust/guard.ts";
import { Failure } from "../../process/failure.ts";
import { statOf } from "../../process/lookup.ts";
import { report } from "../failure.ts";
import type { Shell } from "../shell.ts";
import type { Stage } from "./call.ts";
import { currentConfig, isTrusted } from "./choose.ts";

const GIT_DIED = 128;

async function requireGuarded(git: Git, args: readonly string[]): Promise<Git> {
  const safe = await guardWithSubmodules(git);
  if (safe) return safe;
  if (!statOf(git.cwd)) throw new Failure(`the working directory is gone: ${git.cwd}`);
  const listing = await attempt(git, ["config", "--list"], { keepStderr: true });
  const reason = listing?.status !== 0 && listing?.stderr.trimEnd().split("\n").at(-1);
  if (reason) throw new Failure(`git cannot read its configuration: ${reason}`);
  throw new Failure(`cannot tell what this repository's configuration would run: type '${args.join(" ")}' to run it`);
}

/** Git says that a filter failed where the guard has only turned it off. */
async function explainGuardedFailure(shell: Shell): Promise<void> {
  const { entries } = await currentConfig(shell);
  if (!entries.some(({ key, fromRepository }) => fromRepository && key.startsWith("filter."))) return;
  await report(shell, "this repository's own filters are off until you type a git command here, such as 'status'");
}

export const guarded: Stage = async (call, next) => {
  const { shell, git, args } = call;
  if (!shell.unbidden || isTrusted(shell)) return next(call);
  const status = await next({ ...call, git: await requireGuarded(git, args) });
  if (status === GIT_DIED) await explainGuardedFailure(shell);
  return status;
};
