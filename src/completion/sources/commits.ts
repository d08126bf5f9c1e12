import { ALL_BRANCHES, listCommits, listCommitsByHash, listReflog } from "../../git/listings/history.ts";
import type { Asker, Described } from "../../git/listings/records.ts";
import { listRefs } from "../../git/listings/refs.ts";
import { patternOf, TIER, tierOf } from "../../matching/tiers.ts";
import { askingGit, type Batch, behind, describedBatch, type Query, type Source } from "./source.ts";

const COMMITS_SHOWN = 50;
const COMMITS_SEARCHED = 1000;
const SHORTEST_LOOKED_UP = 4;

const COUNTERPARTS: Readonly<Record<string, string>> = {
  upstream: "the branch that it pulls from",
  push: "the branch that it pushes to",
};

/** A word that ends in a revision, split behind its last `..`, `...`, `^` or `:`. */
export function lastRevision(whole: Query): { lead: string; query: Query } {
  const lead = /^.*(\.\.|[\^:])/s.exec(whole.typed)?.[0] ?? "";
  return { lead, query: { ...whole, typed: whole.typed.slice(lead.length) } };
}

function commitSource(list: (asker: Asker, typed: string) => Promise<Described[]>, bySubject: boolean): Source {
  return askingGit(async (asker, whole) => {
    const { lead, query } = lastRevision(whole);
    // Behind a colon comes a path, or the ref to push to.
    if (lead.endsWith(":")) return [];
    return behind(lead, [{ ...describedBatch(await list(asker, query.typed)), bySubject }]);
  });
}

/** The recent commits of a walk. Only the start of a hash means anything. */
export function recentCommits(walk: readonly string[]): Source {
  const source = commitSource(async (asker, typed) => {
    if (!/^[0-9a-f]*$/i.test(typed)) return [];
    return listCommits(asker, typed === "" ? COMMITS_SHOWN : COMMITS_SEARCHED, walk);
  }, false);
  return (query) => (query.reach === "prefix" ? source(query) : []);
}

/** Any commit at all, once enough of its hash is typed, and until then the recent ones. */
export const commitsByHash: Source = commitSource(async (asker, typed) => {
  if (!/^[0-9a-f]+$/.test(typed)) return [];
  if (typed.length >= SHORTEST_LOOKED_UP) return listCommitsByHash(asker, typed);
  return listCommits(asker, COMMITS_SEARCHED, ALL_BRANCHES);
}, false);

/** The recent commits of a walk whose subjects hold what is typed, the best first. */
export function commitsBySubject(walk: readonly string[]): Source {
  return commitSource(async (asker, typed) => {
    if (typed === "") return [];
    const pattern = patternOf(typed);
    const commits = await listCommits(asker, COMMITS_SEARCHED, walk);
    return commits
      .map((commit) => ({ ...commit, tier: tierOf(pattern, commit.description) }))
      .filter(({ tier }) => tier <= TIER.substring)
      .sort((one, other) => one.tier - other.tier);
  }, true);
}

/** What may follow `name@{`. */
export async function afterAtBrace(asker: Asker, name: string, query: Query): Promise<Batch[]> {
  if (name.startsWith("-") || query.reach !== "prefix") return [];
  const [entries, branches] = await Promise.all([
    listReflog(asker, name),
    listRefs(asker, { ...query, typed: name, namespaces: ["refs/heads/"] }),
  ]);
  const isBranch = ["", "@", "HEAD"].includes(name) || branches.includes(`refs/heads/${name}`);
  const counterparts = Object.entries(isBranch ? COUNTERPARTS : {}).map(([mark, description]) => ({
    name: `${name}@{${mark}}`,
    description,
  }));
  return [describedBatch([...counterparts, ...entries])];
}
