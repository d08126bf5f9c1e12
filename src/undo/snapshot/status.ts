// Asking git which files it could not check out as they are.

import { parseBoolean } from "../../git/config.ts";
import { type Git, PLAIN_PATHSPECS } from "../../git/git.ts";
import { hasLargeIndex } from "../../git/index-file.ts";
import { PORCELAIN_STATUS } from "../../git/status.ts";
import { type Repo, recordsOf, run } from "../repo.ts";

/** A look that takes longer is dear: it is taken less often, and kept out of the user's way. */
const DEAR_MS = 50;
const MOST_TIMINGS = 4;
/** For how long a status that was begun while a line was typed may stand for the one before its program. */
const FRESH_MS = 2000;

const timings: Map<string, number[]> = new Map();
let early: { readonly gitDir: string; readonly began: number; readonly status: Promise<string> } | undefined;

function isHome({ workTree, git }: Repo): boolean {
  return workTree === git.env.HOME;
}

export function looksAtUntracked(repo: Repo): boolean {
  const shown = repo.config.last("status.showuntrackedfiles");
  return !isHome(repo) && (!shown || parseBoolean(shown.value) !== false);
}

export function askTracked(repo: Repo): Promise<string> {
  // What stands in a missing submodule's place is found only by way of the submodule.
  return run(repo, [...PORCELAIN_STATUS, "--ignore-submodules=dirty", "-uno"]);
}

/** The pathspecs are read as the user's git reads them. */
export function askAll(repo: Repo, pathspecs?: readonly string[], { cwd, env }: Git = repo.git): Promise<string> {
  // To find ignored files git goes through every untracked directory, which for dotfiles is all that the user has.
  const ignored = isHome(repo) && !pathspecs ? "no" : "matching";
  const args = [...PORCELAIN_STATUS, "--ignore-submodules=all", "-unormal", `--ignored=${ignored}`, "--"];
  const reading = Object.fromEntries(Object.keys(PLAIN_PATHSPECS).map((name) => [name, env[name] ?? "0"]));
  return run(repo, [...args, ...(pathspecs ?? [])], pathspecs && { cwd, env: reading });
}

async function askAfresh(repo: Repo): Promise<string> {
  const began = performance.now();
  const status = await (looksAtUntracked(repo)
    ? askAll(repo)
    : run(repo, [...PORCELAIN_STATUS, "--ignore-submodules=all", "-uno"]));
  timings.set(repo.gitDir, [performance.now() - began, ...(timings.get(repo.gitDir) ?? [])].slice(0, MOST_TIMINGS));
  return status;
}

function earlyStatus({ gitDir }: Repo, freshMs: number): Promise<string> | undefined {
  return early?.gitDir === gitDir && performance.now() - early.began < freshMs ? early.status : undefined;
}

export function askForLook(repo: Repo, mayBeEarly: boolean): Promise<string> {
  return (mayBeEarly && earlyStatus(repo, FRESH_MS)?.catch(() => askAfresh(repo))) || askAfresh(repo);
}

export function askEarly(repo: Repo): void {
  if (earlyStatus(repo, FRESH_MS / 2)) return;
  early = { gitDir: repo.gitDir, began: performance.now(), status: askAfresh(repo) };
  early.status.catch(() => {});
}

/** For when a command has run. */
export function dropEarlyStatus(): void {
  early = undefined;
}

/** What a look's status takes, or 0 where that is too little to matter. A busy machine only ever adds to a timing. */
export function dearMs({ gitDir }: Repo): number {
  const known = timings.get(gitDir) ?? [];
  const least = known.length > 1 ? Math.min(...known) : hasLargeIndex(gitDir) ? (known[0] ?? 2 * DEAR_MS) : 0;
  return least > DEAR_MS ? least : 0;
}

/** The untracked files that `gitsh.undoInclude` names, ignored or not. */
export async function askIncluded(repo: Repo, pathspecs: readonly string[]): Promise<string[]> {
  if (pathspecs.length === 0) return [];
  // A pathspec that git rejects must not end the look.
  const names = await run(repo, ["ls-files", "-z", "--others", "--", ...pathspecs], { allowed: 128 });
  return recordsOf(names, "\0").filter((name) => !name.endsWith("/"));
}
