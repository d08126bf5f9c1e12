import { statOf } from "../../process/lookup.ts";
import type { Config } from "../config.ts";
import { readConfig } from "../config-cache.ts";
import { ask, type Git } from "../git.ts";
import { overriding } from "../overrides.ts";
import { repositoryOf } from "./location.ts";

/** Keys that name a program or set one off, each with a value that runs nothing of the repository's choosing. */
const HARMLESS_VALUES: readonly (readonly [RegExp, string])[] = [
  [/^core\.(fsmonitor|askpass|alternaterefscommand)$/, ""],
  [/^filter\..*\.(clean|smudge|process)$/s, ""],
  [/^diff\.(external|.*\.(command|textconv))$/s, ""],
  [/^(alias\..*|credential\.(.*\.)?helper|interactive\.difffilter|hook\..*\.command)$/s, ""],
  [/^(pager\..*|log\.showsignature|gpg\.(.*\.)?program|merge\..*\.driver|(core|sequence)\.editor)$/s, "false"],
  [/^core\.pager$/, "cat"],
  [/^core\.sshcommand$/, "ssh"],
];

function disarm(git: Git, config: Config): Git | undefined {
  const overrides = new Map<string, string>([["core.hookspath", "/dev/null"]]);
  for (const { key, fromRepository } of config.entries) {
    const harmless = fromRepository ? HARMLESS_VALUES.find(([pattern]) => pattern.test(key))?.[1] : undefined;
    if (harmless === undefined) continue;
    if (!config.takesOverrides || !key.isWellFormed()) return undefined;
    const own = config.lastOfUser(key);
    overrides.set(key, own ? (own.value ?? "true") : harmless);
    // Git then fails where it needs the filter, instead of giving a wrong answer without it.
    if (!own && key.startsWith("filter.")) overrides.set(key.replace(/[a-z]+$/, "required"), "true");
  }
  return config.complete ? overriding(git, overrides) : undefined;
}

/**
 * A git that starts no program named by the repository, or undefined if that cannot be made sure of.
 * Submodules have their own configuration: keep git out of them with `--ignore-submodules=dirty`.
 */
export async function guard(git: Git): Promise<Git | undefined> {
  return disarm(git, await readConfig(git));
}

async function disarmSubmodules(
  guarded: Git,
  plain: Git,
  workTree: string,
  seen: Set<string>,
): Promise<Git | undefined> {
  const index = await ask({ ...guarded, cwd: workTree }, ["ls-files", "--stage", "-z"]);
  if (index === undefined) return undefined;
  let result: Git | undefined = guarded;
  for (const [, path = ""] of index.matchAll(/(?:^|\0)160000 [^\t]*\t([^\0]*)/g)) {
    if (!path.isWellFormed()) return undefined;
    const submodule = { ...plain, cwd: `${workTree}/${path}` };
    if (!statOf(`${submodule.cwd}/.git`)) continue;
    const repository = await repositoryOf(submodule);
    if (!repository?.workTree || seen.has(repository.gitDir)) return undefined;
    seen.add(repository.gitDir);
    result = disarm(result, await readConfig(submodule));
    result &&= await disarmSubmodules(result, plain, repository.workTree, seen);
    if (!result) return undefined;
  }
  return result;
}

/** As `guard`, and safe in submodules too, at the cost of reading the index. */
export async function guardWithSubmodules(git: Git): Promise<Git | undefined> {
  const [guarded, repository] = await Promise.all([guard(git), repositoryOf(git)]);
  if (!guarded || !repository?.workTree) return guarded;
  return disarmSubmodules(guarded, git, repository.workTree, new Set([repository.gitDir]));
}
