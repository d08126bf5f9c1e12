import type { Asker } from "../git/listings/records.ts";
import { answerLines } from "./answer.ts";
import type { Branch } from "./branches.ts";

export interface Commit {
  readonly hash: string;
  readonly parents: readonly string[];
  /** Who wrote it and when, which an amend or a rebase keeps. */
  readonly authorship: string;
  readonly subject: string;
}

/** The commits that branches have or once had, and the default branch has not. */
export class Graph {
  private readonly reached: Map<string, Set<string>> = new Map();

  constructor(private readonly commits: ReadonlyMap<string, Commit>) {}

  get(hash: string | undefined): Commit | undefined {
    return hash === undefined ? undefined : this.commits.get(hash);
  }

  /** From `tip` down its first parents. */
  *chain(tip: string | undefined): Generator<Commit> {
    for (let commit = this.get(tip); commit; commit = this.get(commit.parents[0])) yield commit;
  }

  /** `tip` and its ancestors, as far as the first that the default branch has. */
  reach(tip: string): ReadonlySet<string> {
    const known = this.reached.get(tip);
    if (known) return known;
    const hashes = new Set([tip]);
    for (const hash of hashes) for (const parent of this.get(hash)?.parents ?? []) hashes.add(parent);
    this.reached.set(tip, hashes);
    return hashes;
  }
}

export async function readGraph(asker: Asker, branches: readonly Branch[], without: readonly string[]): Promise<Graph> {
  const tips = new Set(branches.flatMap(({ tip, reflog }) => [tip, ...reflog.map(({ commit }) => commit)]));
  const args = ["rev-list", "--format=%H%x00%P%x00%ae %at%x00%s", "--stdin"];
  const commits = new Map<string, Commit>();
  for (const line of await answerLines(asker, args, [...tips, ...without.map((hash) => `^${hash}`)])) {
    const [hash = "", parents = "", authorship, subject = ""] = line.split("\0");
    if (authorship) commits.set(hash, { hash, parents: parents.split(" ").filter(Boolean), authorship, subject });
  }
  return new Graph(commits);
}
