// The store of the repository that a git stands in.

import { dirname } from "node:path";
import type { Config } from "../../git/config.ts";
import type { Git } from "../../git/git.ts";
import { repositoryOf } from "../../git/trust/location.ts";
import { statOf } from "../../process/lookup.ts";
import { openRepo, Store } from "../../undo/record.ts";
import { warnOnce } from "../failure.ts";
import { currentConfig, gitAlwaysGuarded, gitWithoutOverrides } from "../git/choose.ts";
import { inDirectory, type Shell } from "../shell.ts";
import { isTurnedOff, undoSettingsIn } from "./settings.ts";

/** The directory that the shell stands in may be the very one that was removed. */
export function inExistingDirectory(shell: Shell): Shell {
  let { cwd } = shell.scope;
  while (!statOf(cwd) && cwd !== dirname(cwd)) cwd = dirname(cwd);
  return inDirectory(shell, cwd);
}

/** For a command of the user's, who hears of settings that cannot be used. */
export async function storeOf(shell: Shell, git: Git, config: Config): Promise<Store | undefined> {
  const [repo, settings] = await Promise.all([openRepo(git), undoSettingsIn(config)]);
  for (const warning of repo ? settings.warnings : []) await warnOnce(shell, warning);
  return repo && new Store(repo, settings);
}

/** For looks, which run nothing that the repository names. Undefined where undo is turned off. */
export async function guardedStore(shell: Shell, elsewhere?: Git): Promise<Store | undefined> {
  const git = elsewhere ?? (await gitWithoutOverrides(shell));
  const config = await currentConfig(shell);
  if (isTurnedOff(config) || !(await repositoryOf(git))) return undefined;
  const guarded = await gitAlwaysGuarded(shell, git, config);
  const repo = guarded && (await openRepo(git, guarded));
  return repo && new Store(repo, await undoSettingsIn(config));
}
