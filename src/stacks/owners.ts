// Which branch each commit belongs to.

import { type Branch, hasExpired, type ReflogEntry } from "./branches.ts";
import type { Graph } from "./graph.ts";

export interface Owner {
  /** Several if they fit equally. */
  readonly branches: readonly Branch[];
  /** When they first had it, if no reflog shows more than that. */
  readonly since?: number;
}

/** A few make the doubt as well as thousands would. */
export const MOST_RIVALS = 5;

export type Owners = Map<string, Owner>;

const MADE_ONE: RegExp =
  /^(commit( \(\w.*?\))?|cherry-pick|revert|am): (?!fast-forward$)|^(merge|pull)\b.*: Merge made by /;
const REBASED_ONTO: RegExp = /(?:\(finish\)|finished): refs\/heads\/[^ ]+ onto (\w+)$/;
/** What `rebase --update-refs` writes for the branches below the one that it works on. */
const REBASED_ALONG = "rewritten during rebase";

export function isRebase({ message }: ReflogEntry): boolean {
  return REBASED_ONTO.test(message) || message === REBASED_ALONG;
}

function claim(owners: Owners, hash: string, claimants: readonly Branch[], since?: number): void {
  owners.set(hash, { branches: [...new Set([...(owners.get(hash)?.branches ?? []), ...claimants])], since });
}

/** The branch of a remote that the entry took its commit from, without the remote's name. */
function fetchedFrom({ message }: ReflogEntry, { upstream }: Branch, remotes: readonly string[]): string | undefined {
  const named = /^(?:branch: (?:Created from|Reset to)|reset: moving to|merge) ([^ :]+)/.exec(message)?.[1];
  const isUpstream = /^pull( -[^ ]+)*: /.test(message) || /^@\{u(pstream)?\}$/.test(named ?? "");
  const source = (isUpstream ? upstream : named)?.replace(/^(refs\/)?remotes\//, "");
  const remote = remotes.find((name) => source?.startsWith(`${name}/`));
  return remote && source?.slice(remote.length + 1);
}

function namesOf({ name, reflog }: Branch): string[] {
  return [name, ...reflog.flatMap(({ message }) => /^Branch: renamed refs\/heads\/([^ ]+)/.exec(message)?.[1] ?? [])];
}

/** A rebase made the commits above the one it went onto, but for those that the branch had before. */
function claimRebased(owners: Owners, graph: Graph, branch: Branch, along: Owners): void {
  branch.reflog.forEach(({ commit, message }, index) => {
    const onto = REBASED_ONTO.exec(message)?.[1];
    if (onto === undefined || onto === commit) return;
    if (!graph.get(commit)) claim(owners, commit, [branch]);
    const before = graph.reach(branch.reflog[index - 1]?.commit ?? onto);
    let claimants: readonly Branch[] = [branch];
    for (const { hash } of graph.chain(commit)) {
      if (hash === onto || before.has(hash)) break;
      if (hash !== commit) claimants = along.get(hash)?.branches ?? claimants;
      claim(owners, hash, claimants);
    }
  });
}

/** What no reflog shows being made goes to the branch that had it first. */
function claimByTime(owners: Owners, graph: Graph, arrivals: readonly Arrival[]): void {
  for (const { branch, commit, time } of arrivals) {
    for (const { hash } of graph.chain(commit)) {
      const owner = owners.get(hash);
      if (!owner || (owner.since === time && owner.branches.length < MOST_RIVALS)) claim(owners, hash, [branch], time);
      else if (!owner.branches.includes(branch) || owner.since !== undefined) break;
    }
  }
}

interface Arrival {
  readonly branch: Branch;
  readonly commit: string;
  readonly time: number;
  /** It came from a remote's copy of this very branch, which is as good as being made here. */
  readonly isFetched: boolean;
}

/** The times that it was put at a commit that it did not make. Starting from another branch of a remote is no claim. */
function arrivalsOf(branch: Branch, remotes: readonly string[]): Arrival[] {
  if (branch.reflog.length === 0) return [{ branch, commit: branch.tip, time: 0, isFetched: false }];
  const names = namesOf(branch);
  return branch.reflog.flatMap((entry, index) => {
    const source = fetchedFrom(entry, branch, remotes);
    const isMade = MADE_ONE.test(entry.message) && !(index === 0 && hasExpired(branch));
    if (isMade || isRebase(entry) || (source !== undefined && !names.includes(source))) return [];
    return { branch, commit: entry.commit, time: entry.time, isFetched: source !== undefined };
  });
}

export function findOwners(graph: Graph, branches: readonly Branch[], remotes: readonly string[]): Owners {
  const owners: Owners = new Map();
  const along: Owners = new Map();
  const arrivals = branches.flatMap((branch) => arrivalsOf(branch, remotes)).sort((a, b) => a.time - b.time);
  const fetched = arrivals.filter(({ isFetched }) => isFetched);
  const tracking = new Set(fetched.map(({ branch }) => branch));
  for (const branch of branches) {
    const made = branch.reflog.filter(({ message }) => MADE_ONE.test(message));
    for (const { commit } of made) claim(owners, commit, [branch]);
    // `--update-refs` takes backups along too.
    if (made.length === 0 && !tracking.has(branch)) continue;
    for (const { commit, message } of branch.reflog) if (message === REBASED_ALONG) claim(along, commit, [branch]);
  }
  for (const branch of branches) claimRebased(owners, graph, branch, along);
  for (const { branch, commit } of fetched) if (!owners.has(commit)) claim(owners, commit, [branch]);
  claimByTime(owners, graph, arrivals);
  return owners;
}
