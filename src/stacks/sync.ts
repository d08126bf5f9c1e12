import type { Asker } from "../git/listings/records.ts";
import { answerLines } from "./answer.ts";
import type { Branch } from "./branches.ts";
import type { DefaultBranch } from "./default-branch.ts";
import { Family, type Place } from "./family.ts";
import { readGraph } from "./graph.ts";
import { type Proof, proveMerged } from "./merged.ts";
import { planMoves, type Step } from "./moves.ts";

/** How a branch stands to its upstream. */
export interface Tracking {
  readonly ahead: number;
  readonly behind: number;
  readonly isGone: boolean;
}

/** By the branch's name. */
export async function readTracking(asker: Asker): Promise<Map<string, Tracking>> {
  const lines = await answerLines(asker, [
    "for-each-ref",
    "--format=%(refname:lstrip=2) %(upstream:track)",
    "refs/heads/",
  ]);
  return new Map(
    lines.map((line) => {
      const count = (word: string): number => Number(new RegExp(`[ []${word} (\\d+)`).exec(line)?.[1] ?? 0);
      return [
        line.slice(0, line.indexOf(" ")),
        { ahead: count("ahead"), behind: count("behind"), isGone: line.endsWith("[gone]") },
      ];
    }),
  );
}

/** The branches as they are once those in `behind` have caught up with their upstreams. */
export async function fastForwarded(
  asker: Asker,
  branches: readonly Branch[],
  behind: readonly Branch[],
): Promise<Branch[]> {
  const tips = await answerLines(
    asker,
    ["cat-file", "--batch-check=%(objectname)"],
    behind.map(({ upstream }) => upstream),
  );
  return branches.map((branch) => {
    const tip = tips[behind.indexOf(branch)];
    if (tip === undefined) return branch;
    const entry = { commit: tip, time: Date.now() / 1000, message: `merge ${branch.upstream}: Fast-forward` };
    return { ...branch, tip, reflog: [...branch.reflog, entry] };
  });
}

export interface Deletion {
  readonly branch: Branch;
  /** Undefined if there is none, and it is kept. */
  readonly proof: Proof | undefined;
  /** These must have moved first, since its reflog is the only record of where their own commits begin. */
  readonly after: readonly Step[];
}

export interface ClearingPlan {
  readonly into: DefaultBranch;
  readonly steps: readonly Step[];
  readonly deletions: readonly Deletion[];
}

export interface ClearingRequest {
  readonly branches: readonly Branch[];
  readonly remotes: readonly string[];
  /** Of all remotes. None of them is deleted. */
  readonly defaults: readonly DefaultBranch[];
  /** The one that branches are merged into. */
  readonly into: DefaultBranch;
  isGone(branch: Branch): boolean;
  /** Also look at branches whose upstream is not gone. */
  readonly merged: boolean;
}

/** Which branches are merged, and the moves that free the others of their commits. */
export async function planClearing(asker: Asker, request: ClearingRequest): Promise<ClearingPlan> {
  const { branches, remotes, defaults, into, isGone, merged } = request;
  const graph = await readGraph(asker, branches, [into.tip]);
  const family = new Family(
    graph,
    branches,
    remotes,
    defaults.map(({ name }) => name),
  );
  // Where the default branch is `develop`, `main` is often wholly merged into it, and is meant to last.
  const isTopic = (branch: Branch): boolean =>
    !/^(main|master)$/.test(branch.name) && family.ownersOf(branch.tip).includes(branch);
  const candidates = family.places
    .map(({ branch }) => branch)
    .filter((branch) => isGone(branch) || (merged && isTopic(branch)));
  const proofs = await proveMerged(asker, family, candidates, into.tip);

  const mergedUnder = new Map<Branch, ReadonlySet<Branch>>();
  const places = family.places.filter(({ branch, own }) => {
    if (proofs.has(branch) || own.length === 0) return false;
    const under = [...graph.chain(branch.tip)].flatMap(({ parents }) => family.ownersOf(parents[0]));
    mergedUnder.set(branch, new Set(under.filter((owner) => proofs.has(owner))));
    return mergedUnder.get(branch)?.size;
  });
  const replacementFor = ({ base, parents }: Place): DefaultBranch | undefined =>
    (graph.get(base) ? parents : family.ownersOf(base)).some((owner) => proofs.has(owner)) ? into : undefined;
  const parents = new Set(places.flatMap((place) => (replacementFor(place) ? [] : place.parents)));
  const standing = family.places.filter((place) => parents.has(place.branch) && !places.includes(place));
  const steps = planMoves(
    family,
    [...standing.map((place) => ({ ...place, parents: [], base: undefined })), ...places],
    replacementFor,
  );
  return {
    into,
    steps,
    deletions: candidates
      .filter((branch) => proofs.has(branch) || isGone(branch))
      .map((branch) => ({
        branch,
        proof: proofs.get(branch),
        after: steps.filter((step) => mergedUnder.get(step.branch)?.has(branch)),
      })),
  };
}
