// Proof that all of a branch's work is in the default branch.

import { askWord } from "../git/git.ts";
import type { Asker } from "../git/listings/records.ts";
import { answerLines } from "./answer.ts";
import type { Branch } from "./branches.ts";
import { type Change, haveSamePlaces, haveSameText, type Range, readChanges, readPatches } from "./changes.ts";
import type { Family } from "./family.ts";

export type Proof = "merged" | "rebased" | "squashed";

/** A stretch of a branch that one commit of the default branch could stand for. */
type Stretch = Required<Range>;

interface Claim {
  readonly branch: Branch;
  /** Where it leaves the default branch. */
  readonly fork: string;
  /** Ordered by where they end, from the fork up. */
  readonly stretches: readonly Stretch[];
}

/** Each commit, and each run of them that starts and ends where one branch's commits give way to another's. */
async function claimOf({ git, signal }: Asker, family: Family, branch: Branch, tip: string): Promise<Claim[]> {
  const commits = [...family.graph.chain(branch.tip)].reverse();
  if (commits.some(({ parents }) => parents.length > 1)) {
    // A merge can hold changes that are in no patch, so only the whole will do.
    const fork = await askWord(git, ["merge-base", tip, branch.tip], { signal });
    return fork ? [{ branch, fork, stretches: [{ from: fork, to: branch.tip }] }] : [];
  }
  const fork = commits[0]?.parents[0];
  if (fork === undefined) return [];
  const starts = [fork];
  const stretches = commits.flatMap(({ hash, parents: [parent = ""] }, index) => {
    const isEnd = hash === branch.tip || family.ownersOf(hash)[0] !== family.ownersOf(commits[index + 1]?.hash)[0];
    const froms = new Set([parent, ...(isEnd ? starts : [])]);
    if (isEnd) starts.push(hash);
    return Array.from(froms, (from) => ({ from, to: hash }));
  });
  return [{ branch, fork, stretches }];
}

/** The default branch's commits since the oldest fork, each after its ancestors. */
async function commitsSince(asker: Asker, tip: string, forks: readonly string[]): Promise<string[]> {
  const oldest = (await answerLines(asker, ["rev-list", "--no-walk", "--stdin"], forks)).at(-1);
  return answerLines(asker, ["rev-list", "--date-order", "--reverse", tip, `^${oldest}`, "--"]);
}

/** Finds the first of the default branch's commits past a position, and not under the fork, with a stretch's change. */
type Finder = (stretch: Stretch, after: number, fork: string) => Promise<number | undefined>;

async function finderFor(asker: Asker, stretches: readonly Stretch[], history: readonly string[]): Promise<Finder> {
  const [own, theirs] = await Promise.all([
    readChanges(asker, stretches),
    readChanges(
      asker,
      history.map((to) => ({ to })),
    ),
  ]);
  const changeOf = new Map(stretches.map((stretch, index) => [stretch, own[index]]));
  const byFiles = Map.groupBy(theirs.entries(), ([, { files }]) => files);
  const candidates = ({ files }: Change): [number, Change][] => (files === "" ? [] : (byFiles.get(files) ?? []));
  const inexact = own.filter(
    (change) => candidates(change).length > 0 && candidates(change).every(([, { raw }]) => raw !== change.raw),
  );
  const wanted = new Set([...inexact, ...[...new Set(inexact.map(candidates))].flat().map(([, change]) => change)]);
  const patches = await readPatches(asker, [...wanted]);
  // A merge can bring the fork in later than commits that it does not hold, so an earlier position settles nothing.
  const isUnder = async (fork: string, position: number): Promise<boolean> =>
    position <= history.indexOf(fork) &&
    (await answerLines(asker, ["rev-list", "-1", `${fork}..${history[position]}`, "--"])).length === 0;
  const isSame = async (change: Change, candidate: Change): Promise<boolean> => {
    if (candidate.raw === change.raw) return true;
    const [one, other] = [patches.get(change), patches.get(candidate)];
    return one && other && haveSameText(one, other) ? haveSamePlaces(asker, one, other) : false;
  };
  return async (stretch, after, fork) => {
    const change = changeOf.get(stretch);
    if (!change) return undefined;
    for (const [position, candidate] of candidates(change)) {
      if (position > after && (await isSame(change, candidate)) && !(await isUnder(fork, position))) return position;
    }
    return undefined;
  };
}

/** Stretches that lead from the fork to the tip must each be matched, in their order, by commits made since the fork. */
async function proofOf({ branch, fork, stretches }: Claim, find: Finder): Promise<Proof | undefined> {
  const proved = new Map<string, { position: number; proof?: Proof }>([[fork, { position: -1 }]]);
  for (const [index, stretch] of stretches.entries()) {
    const below = proved.get(stretch.from);
    const position = below && !proved.has(stretch.to) ? await find(stretch, below.position, fork) : undefined;
    if (position === undefined) continue;
    const isOneOfSeveral =
      stretches[index - 1]?.to !== stretch.to && (stretch.from !== fork || stretch.to !== branch.tip);
    proved.set(stretch.to, { position, proof: isOneOfSeveral && below?.proof !== "squashed" ? "rebased" : "squashed" });
  }
  return proved.get(branch.tip)?.proof;
}

/** Those of `branches` that are in the default branch, whose `tip` the family's graph leaves out, and how they got there. */
export async function proveMerged(
  asker: Asker,
  family: Family,
  branches: readonly Branch[],
  tip: string,
): Promise<Map<Branch, Proof>> {
  const proofs = new Map<Branch, Proof>();
  const claims: Claim[] = [];
  for (const branch of branches) {
    if (family.graph.get(branch.tip)) claims.push(...(await claimOf(asker, family, branch, tip)));
    else proofs.set(branch, "merged");
  }
  if (claims.length === 0) return proofs;
  const history = await commitsSince(
    asker,
    tip,
    claims.map(({ fork }) => fork),
  );
  const find = await finderFor(
    asker,
    claims.flatMap(({ stretches }) => stretches),
    history,
  );
  for (const claim of claims) {
    const proof = await proofOf(claim, find);
    if (proof) proofs.set(claim.branch, proof);
  }
  return proofs;
}
