import { statOf } from "../process/lookup.ts";
import type { Config } from "./config.ts";
import { parseBoolean } from "./config.ts";
import { readConfig } from "./config-cache.ts";
import { ask, type Git, PLAIN_PATHSPECS } from "./git.ts";
import type { Overrides } from "./overrides.ts";
import { overriding } from "./overrides.ts";
import { PORCELAIN_STATUS, statusEntries } from "./status.ts";
import { guard, guardWithSubmodules } from "./trust/guard.ts";

export type WorkTreeState = "untracked" | "modified" | "clean";

/** A state, and a path that is enough to put the work tree in it. */
interface Finding {
  readonly state: WorkTreeState;
  readonly witness?: string;
  /** What it rests on, besides the work tree and the ignore rules. */
  readonly basis?: string | undefined;
}

export interface StateQuery {
  readonly workTree: string;
  readonly overrides: Overrides;
  readonly trusted: boolean;
  /** Several small questions would be quicker than one `status`. */
  readonly isLarge: boolean;
  /** Equal between two queries only if the index is. */
  readonly index: string | undefined;
  readonly signal: AbortSignal;
}

interface Asking {
  readonly git: Git;
  readonly signal: AbortSignal;
  /** Arguments that keep `status` out of submodules which the guard has not seen. */
  readonly limits: readonly string[];
}

const lastFindings: Map<string, Finding> = new Map();

async function askStatus({ git, signal, limits }: Asking, ...extra: string[]): Promise<Finding | undefined> {
  const status = await ask(git, [...PORCELAIN_STATUS, ...limits, ...extra], { signal });
  if (status === "") return { state: "clean" };
  if (status === undefined || !/^[ A-Z?]{2} /.test(status) || !status.endsWith("\0")) return undefined;
  const [first] = statusEntries(status);
  const untracked = statusEntries(status).find(({ staged }) => staged === "?");
  return { state: untracked ? "untracked" : "modified", witness: (untracked ?? first)?.path };
}

/** Where a directory has taken the place of a tracked file, a whole status does not look into it. */
async function isBelowTrackedFile({ git, signal }: Asking, path: string): Promise<boolean> {
  const parents = Array.from(path.matchAll(/\//g), ({ index }) => `:0:${path.slice(0, index)}`);
  return (
    parents.length > 0 &&
    (await ask(git, ["rev-list", "--objects", "--ignore-missing", ...parents, "--"], { signal })) !== ""
  );
}

/** What the last prompt's witness says now, if it still says anything. */
async function recheck(asking: Asking, { state, witness }: Finding): Promise<Finding | undefined> {
  if (!witness?.isWellFormed()) return undefined;
  const [found, isHidden] = await Promise.all([
    askStatus(asking, "--", `:(top,literal)${witness}`),
    state === "untracked" && isBelowTrackedFile(asking, witness),
  ]);
  // Whether a file is untracked is left to the other questions, unless that is what it was before.
  return found?.state === "modified" || (found?.state === state && !isHidden) ? found : undefined;
}

async function askUntracked({ git, signal }: Asking, shown: string, within: string): Promise<Finding | undefined> {
  const collapsing = shown === "all" ? [] : ["--directory", "--no-empty-directory"];
  const args = ["ls-files", "-z", "--full-name", "--others", "--exclude-standard", ...collapsing, "--", within];
  const paths = await ask(git, args, { signal });
  if (paths === "") return { state: "clean" };
  return paths?.endsWith("\0") ? { state: "untracked", witness: paths.slice(0, paths.indexOf("\0")) } : undefined;
}

/** For a path that is known not to be in the index, reading which would be nearly all of the work. */
async function isStillUntracked(asking: Asking, shown: string, witness: string | undefined): Promise<boolean> {
  if (!witness?.isWellFormed()) return false;
  const git = { ...asking.git, env: { ...asking.git.env, GIT_INDEX_FILE: "" } };
  return (await askUntracked({ ...asking, git }, shown, `:(top,literal)${witness}`))?.witness === witness;
}

/** Asks about untracked and tracked files at once, and stops as soon as the answer is settled. */
async function askInParts(
  outer: Asking,
  shown: string,
  known: Promise<Finding | undefined>,
): Promise<Finding | undefined> {
  const settled = new AbortController();
  const asking = { ...outer, signal: AbortSignal.any([outer.signal, settled.signal]) };
  // -uno alone would also hide a submodule's untracked files, which make it modified.
  const submodules = asking.limits.length > 0 ? [] : ["--ignore-submodules=none"];
  const tracked = known.then((found) => found ?? askStatus(asking, "-uno", ...submodules));
  const untracked = await askUntracked(asking, shown, ":/");
  if (untracked?.state === "clean") return tracked;
  settled.abort();
  return untracked;
}

function untrackedShown(config: Config): string {
  return config.last("status.showuntrackedfiles")?.value ?? "normal";
}

function basisOf(git: Git, config: Config, index: string | undefined): string | undefined {
  // In a sparse checkout, ignore rules can come from the index.
  if (!index || "GIT_INDEX_FILE" in git.env || config.last("core.sparsecheckout")) return undefined;
  return [index, untrackedShown(config), config.last("core.ignorecase")?.value].join();
}

async function askLarge(
  asking: Asking,
  config: Config,
  hasSubmodules: boolean,
  last: Finding,
  isSameBasis: boolean,
): Promise<Finding | undefined> {
  const shown = untrackedShown(config);
  const showsUntracked = shown === "normal" || shown === "all";
  if (isSameBasis && last.state === "untracked" && (await isStillUntracked(asking, shown, last.witness))) return last;
  const rechecked = recheck(asking, last);
  if (last.state === "untracked" || !showsUntracked) {
    const found = await rechecked;
    if (found && (found.state === "untracked" || shown === "no")) return found;
  }
  // Only a whole status follows the settings for submodules.
  const isDivisible = !hasSubmodules && !config.last("diff.ignoresubmodules");
  if (!showsUntracked || (!isDivisible && !(await rechecked))) return askStatus(asking);
  return askInParts(asking, shown, rechecked);
}

function isAccelerated(config: Config): boolean {
  const keys = ["core.fsmonitor", "core.untrackedcache", "feature.manyfiles"];
  return keys.some((key) => config.last(key) && parseBoolean(config.last(key)?.value) !== false);
}

/** Undefined if git cannot tell, or could only by running a program that an untrusted repository names. */
export async function workTreeState(plain: Git, query: StateQuery): Promise<WorkTreeState | undefined> {
  const { workTree, overrides, trusted, isLarge, index, signal } = query;
  const hasSubmodules = statOf(`${workTree}/.gitmodules`) !== undefined;
  const safe = trusted ? plain : await (hasSubmodules ? guardWithSubmodules(plain) : guard(plain));
  if (!safe) return undefined;
  const git = overriding({ ...safe, env: { ...safe.env, ...PLAIN_PATHSPECS } }, overrides);
  // The index can hold a submodule that no .gitmodules admits to.
  const asking = { git, signal, limits: trusted || hasSubmodules ? [] : ["--ignore-submodules=dirty"] };
  const config = isLarge ? (await readConfig(plain)).with(overrides) : undefined;
  const last = lastFindings.get(workTree) ?? { state: "clean" };
  const basis = config && basisOf(git, config, index);
  // The user's own file-system monitor or untracked cache makes a whole status quicker than its parts.
  const finding = await (config && !isAccelerated(config)
    ? askLarge(asking, config, hasSubmodules, last, basis !== undefined && basis === last.basis)
    : askStatus(asking));
  if (finding) lastFindings.set(workTree, { ...finding, basis });
  return finding?.state;
}
