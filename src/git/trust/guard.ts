import { statOf } from "../../process/lookup.ts";
import type { Config } from "../config.ts";
import { readConfig } from "../config-cache.ts";
import { ask, type Git, readOnlyEnvironment } from "../git.ts";
import type { Overrides } from "../overrides.ts";
import { withParameters } from "../overrides.ts";
import { repositoryOf } from "./location.ts";

/** Keys that name a program or set one off, each with a value that runs nothing of the repository's choosing. */
const HARMLESS_VALUES: readonly (readonly [RegExp, string])[] = [
  [/^core\.(fsmonitor|askpass|alternaterefscommand)$/, ""],
  [/^filter\..*\.(clean|smudge|process)$/s, ""],
  [/^diff\.(external|.*\.(command|textconv))$/s, ""],
  [/^(alias\..*|credential\.(.*\.)?helper|interactive\.difffilter)$/s, ""],
  [/^(pager\..*|log\.showsignature|gpg\.(.*\.)?program|merge\..*\.driver|(core|sequence)\.editor)$/s, "false"],
  [/^hook\..*\.command$/s, "true"],
  [/^help\.autocorrect$/, "0"],
  [/^core\.pager$/, "cat"],
  [/^core\.sshcommand$/, "ssh"],
];

/** Whoever set them: these have git visit submodules that the index need not list, and so no guard has seen. */
const ALWAYS: Overrides = new Map([
  ["core.hookspath", "/dev/null"],
  ["status.submodulesummary", "false"],
  ["diff.submodule", "short"],
]);

/** Of these git takes the first value, not the last, so no override can disarm them. */
const STEERS_TRANSPORT: RegExp = /^(remote\..*\.(uploadpack|receivepack|vcs)|core\.gitproxy|protocol\.(.*\.)?allow)$/s;

/** A guarded git. It reaches no remote. */
export interface Guarded extends Git {
  /** True if reaching one could run a program that the repository names. */
  readonly hasArmedRemote: boolean;
}

function disarm(git: Git | Guarded, config: Config): Guarded | undefined {
  const overrides = new Map(ALWAYS);
  for (const { key, fromRepository } of config.entries) {
    const harmless = fromRepository ? HARMLESS_VALUES.find(([pattern]) => pattern.test(key))?.[1] : undefined;
    if (harmless === undefined) continue;
    if (!config.takesOverrides || !key.isWellFormed()) return undefined;
    const own = config.lastOfUser(key);
    overrides.set(key, own ? (own.value ?? "true") : harmless);
    // Git then fails where it needs the filter, instead of giving a wrong answer without it.
    if (!own && key.startsWith("filter.")) overrides.set(key.replace(/[a-z]+$/, "required"), "true");
    if (!own && key.startsWith("hook.")) overrides.set(key.replace(/command$/, "enabled"), "false");
  }
  if (!config.complete) return undefined;
  const hasArmedRemote =
    ("hasArmedRemote" in git && git.hasArmedRemote) ||
    config.entries.some(({ key, fromRepository }) => fromRepository && STEERS_TRANSPORT.test(key));
  return { ...git, env: withParameters(readOnlyEnvironment(git), overrides), hasArmedRemote };
}

/**
 * A git that starts no program named by the repository, or undefined if that cannot be made sure of.
 * Submodules have their own configuration: keep git out of them with `--ignore-submodules=dirty`.
 */
export async function guard(git: Git): Promise<Guarded | undefined> {
  return disarm(git, await readConfig(git));
}

async function disarmSubmodules(
  guarded: Guarded,
  plain: Git,
  workTree: string,
  seen: Set<string>,
): Promise<Guarded | undefined> {
  const index = await ask({ ...guarded, cwd: workTree }, ["ls-files", "--stage", "-z"]);
  if (index === undefined) return undefined;
  let result: Guarded | undefined = guarded;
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
export async function guardWithSubmodules(git: Git): Promise<Guarded | undefined> {
  const [guarded, repository] = await Promise.all([guard(git), repositoryOf(git)]);
  if (!guarded || !repository?.workTree) return guarded;
  return disarmSubmodules(guarded, git, repository.workTree, new Set([repository.gitDir]));
}

/** For a `fetch` that the user put in `.gitshrc`. `plain` is the git that was guarded. */
export function reachingRemotes(guarded: Guarded, plain: Git): Git {
  if (guarded.hasArmedRemote) return guarded;
  const { GIT_ALLOW_PROTOCOL: _, ...env } = guarded.env;
  const own = plain.env.GIT_ALLOW_PROTOCOL;
  return { ...guarded, env: own === undefined ? env : { ...env, GIT_ALLOW_PROTOCOL: own } };
}
