// Git commands that the user did not type, in a repository that is not yet trusted.

import { leavesDirectory, subcommandIndex } from "../../git/arguments.ts";
import { isAddedCommand } from "../../git/commands.ts";
import { type Config, configFault } from "../../git/config.ts";
import type { Git } from "../../git/git.ts";
import type { Guarded } from "../../git/trust/guard.ts";
import { guardWithSubmodules, reachingRemotes } from "../../git/trust/guard.ts";
import { Failure } from "../../process/failure.ts";
import { statOf } from "../../process/lookup.ts";
import { report } from "../failure.ts";
import { autocorrects, meaningOf, readLexicon, withInstalled } from "../first-word.ts";
import type { Shell } from "../shell.ts";
import type { GitCall, Stage } from "./call.ts";
import { isTrusted, trustRepository } from "./choose.ts";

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

/** A slip such as `ll`, which git will only reject, is no decision to use git here. */
async function isStray(shell: Shell, config: Config, word: string): Promise<boolean> {
  const lexicon = await withInstalled(await readLexicon(shell, false, config));
  const { kind } = meaningOf(lexicon, { words: [word], isLiteral: true, piped: false });
  return lexicon.installed.size > 0 && kind !== "git" && /^[^-]/.test(word);
}

/** Trusts the repository if this is a git command of the user's. True if it must run as one that is not. */
export async function admit(shell: Shell, config: () => Promise<Config>, args: readonly string[]): Promise<boolean> {
  if (shell.unbidden) return true;
  if (leavesDirectory(args) || (await isTrusted(shell))) return false;
  // What the user's own autocorrect makes of it must run with its hooks.
  if (await isStray(shell, await config(), args[0] ?? "")) return !autocorrects((await config()).ofUser());
  await trustRepository(shell);
  return false;
}
