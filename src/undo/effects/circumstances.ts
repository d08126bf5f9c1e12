// What a repository's hooks and settings add to a command's effects.

import { parseBoolean } from "../../git/config.ts";
import { isExecutable, pathFrom, statOf } from "../../process/lookup.ts";
import type { Repo } from "../repo.ts";
import type { Effects } from "./effects.ts";

/** Nearly every command that changes anything runs these. */
const ALWAYS_RUN: readonly string[] = ["reference-transaction", "post-index-change"];

export function hasHook({ config, commonDir, git }: Repo, names: readonly string[]): boolean {
  const chosen = config.last("core.hookspath")?.value?.replace(/^~(?=\/)/, () => git.env.HOME ?? "");
  const directory = chosen === undefined ? `${commonDir}/hooks` : pathFrom(git.cwd, chosen);
  const isConfigured = config.entries.some(
    ({ key, value = "" }) => /^hook\..+\.event$/s.test(key) && names.includes(value),
  );
  return (
    isConfigured || (statOf(directory) !== undefined && names.some((name) => isExecutable(`${directory}/${name}`)))
  );
}

/** Then whichever command ends the operation also writes the stashed files. */
function holdsAutostash({ gitDir, hasRefFiles }: Repo): boolean {
  // With reftable a merge's is a ref, which it would take a process to ask for.
  const files = [hasRefFiles ? "MERGE_AUTOSTASH" : "MERGE_HEAD", "rebase-merge/autostash", "rebase-apply/autostash"];
  return files.some((name) => statOf(`${gitDir}/${name}`));
}

/** `hasOwnIndex` is for a command under GIT_INDEX_FILE, whose changes to files leave no trace in the real index. */
export function effectsIn(repo: Repo, effects: Effects, hasOwnIndex: boolean): Effects {
  const recurse = repo.config.last("submodule.recurse");
  const recurses = effects.submodules === "surely" || (effects.submodules && recurse && parseBoolean(recurse.value));
  const mayPop = effects.index && effects.refs?.includes("HEAD") && holdsAutostash(repo);
  const runsGit = !effects.isProgram && (effects.index || effects.refs || effects.hooks);
  return {
    ...effects,
    files:
      repo.workTree && ((effects.files && hasOwnIndex) || mayPop) ? "any" : repo.workTree ? effects.files : undefined,
    runsHooks: effects.runsHooks || (runsGit && hasHook(repo, [...(effects.hooks ?? []), ...ALWAYS_RUN])),
    submodules: recurses ? "surely" : undefined,
  };
}
