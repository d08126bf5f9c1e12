// Which branch is built on which.

import { type Branch, hasExpired } from "./branches.ts";
import type { Commit, Graph } from "./graph.ts";
import { findOwners, isRebase, MOST_RIVALS, type Owners } from "./owners.ts";

/** Where a branch stands among the others. */
export interface Place {
  readonly branch: Branch;
  /** Its own commits, newest first. */
  readonly own: readonly Commit[];
  /** The commit under those. */
  readonly base: string | undefined;
  /** None for the lowest branch of a stack, and several only in doubt. */
  readonly parents: readonly Branch[];
  /** Why its parent is in doubt. */
  readonly doubt?: string;
}

function areAlike(one: Commit, other: Commit): boolean {
  return one.authorship === other.authorship && one.subject === other.subject;
}

export class Family {
  readonly places: readonly Place[];
  private readonly owners: Owners;
  private readonly ownCommits: ReadonlyMap<Branch, readonly Commit[]>;
  /** The commits of branches whose reflogs have expired. */
  private readonly byAuthorship: ReadonlyMap<string, readonly { readonly branch: Branch }[]>;

  /** `defaults` names the default branch, which is nobody's parent and nobody's child. */
  constructor(
    readonly graph: Graph,
    branches: readonly Branch[],
    remotes: readonly string[],
    private readonly defaults: readonly string[],
  ) {
    this.owners = findOwners(graph, branches, remotes);
    this.ownCommits = new Map(branches.map((branch) => [branch, this.madeBy(branch, branch.tip)]));
    const all = branches
      .filter(hasExpired)
      .flatMap((branch) => this.ownOf(branch).map(({ authorship }) => ({ branch, authorship })));
    this.byAuthorship = Map.groupBy(all, ({ authorship }) => authorship);
    this.places = branches.filter(({ name }) => !defaults.includes(name)).map((branch) => this.placeOf(branch));
  }

  ownersOf(hash: string | undefined): readonly Branch[] {
    return this.owners.get(hash ?? "")?.branches.filter(({ name }) => !this.defaults.includes(name)) ?? [];
  }

  private ownOf(branch: Branch): readonly Commit[] {
    return this.ownCommits.get(branch) ?? [];
  }

  /** The run of the branch's commits that ends at `tip`. */
  private madeBy(branch: Branch, tip: string): Commit[] {
    const own: Commit[] = [];
    for (const commit of this.graph.chain(tip)) {
      if (!this.ownersOf(commit.hash).includes(branch)) break;
      own.push(commit);
    }
    return own;
  }

  private baseAt(branch: Branch, tip: string): string | undefined {
    const lowest = this.madeBy(branch, tip).at(-1);
    return lowest ? lowest.parents[0] : tip;
  }

  private isByTime(hash: string): boolean {
    return this.owners.get(hash)?.since !== undefined;
  }

  /** Two branches that merely start from the same history, such as a remote's release branch, are no relations. */
  private builtOn(base: Commit | undefined): readonly Branch[] {
    if (!base) return [];
    const wasAt = ({ tip, reflog }: Branch): boolean =>
      tip === base.hash || reflog.some(({ commit }) => commit === base.hash);
    return this.ownersOf(base.hash).filter((owner) => !this.isByTime(base.hash) || wasAt(owner));
  }

  /** The others that its commits may belong to. With a reflog gone, a rewritten copy is the only sign left. */
  private rivalsOf(branch: Branch): Branch[] {
    const rivals = this.ownOf(branch).flatMap(({ hash, authorship }) => {
      const withCopy = this.isByTime(hash) ? (this.byAuthorship.get(authorship) ?? []) : [];
      return [...this.ownersOf(hash), ...withCopy.slice(0, MOST_RIVALS).map((copy) => copy.branch)];
    });
    return [...new Set(rivals)].filter((rival) => rival !== branch);
  }

  /** The branch whose commit this one stood on, and then rewrote or stepped back from, while that one keeps it. */
  private splitFrom(branch: Branch, lowest: Commit, parent: Branch): Branch | undefined {
    const { graph } = this;
    const made = branch.reflog.findIndex(({ commit }) => graph.reach(commit).has(lowest.hash));
    const bases = branch.reflog.slice(0, Math.max(made, 0)).map(({ commit }) => this.baseAt(branch, commit));
    const index = bases.findLastIndex((base) => base !== lowest.parents[0]);
    const [former, move] = [graph.get(bases[index]), branch.reflog[index + 1]];
    if (!former || !move || graph.reach(branch.tip).has(former.hash)) return undefined;
    const hasCopy = (holder: Branch): boolean => this.ownOf(holder).some((commit) => areAlike(commit, former));
    const owner = this.ownersOf(former.hash).find((each) => each !== branch && hasCopy(each));
    // To rebase onto a branch further down is to choose a new parent.
    const steppedBack = graph.reach(former.hash).has(lowest.parents[0] ?? "") && (owner === parent || !isRebase(move));
    return steppedBack || hasCopy(branch) ? owner : undefined;
  }

  /** Where only times give `base` to the parent, it is the parent's rewriting of it that shows it to be its own. */
  private mayOnlyShare(base: Commit | undefined, parent: Branch): boolean {
    if (!base || !this.isByTime(base.hash)) return false;
    const own = this.ownOf(parent);
    return own.includes(base) || own.every(({ authorship }) => authorship !== base.authorship);
  }

  private doubtAbout({ branch, own, base, parents }: Place, hasRivals: boolean): string | undefined {
    const [lowest, parent] = [own.at(-1), parents[0]];
    if (!lowest || !parent) return undefined;
    const names = parents.map(({ name }) => name);
    const mayOnlyShare = this.mayOnlyShare(this.graph.get(base), parent);
    if (hasExpired(branch) && own.some(({ hash }) => this.isByTime(hash))) return "its reflog has expired";
    if (hasExpired(parent) && (hasRivals || mayOnlyShare)) return `the reflog of ${parent.name} has expired`;
    if (hasRivals) return `some of its commits may belong to ${names.join(" or ")}`;
    if (parents.length > 1) return `${names.join(" and ")} fit equally as its parent`;
    if (!this.ownersOf(parent.tip).includes(parent)) return `${parent.name} has no commits of its own any more`;
    if (mayOnlyShare) return `it may only start where ${parent.name} did`;
    const split = this.splitFrom(branch, lowest, parent);
    return split && `it has rewritten a commit that ${split.name} still has`;
  }

  private placeOf(branch: Branch): Place {
    const base = this.baseAt(branch, branch.tip);
    const rivals = this.rivalsOf(branch);
    const parents = [...new Set([...rivals, ...this.builtOn(this.graph.get(base))])];
    const place: Place = { branch, own: this.ownOf(branch), base, parents };
    return { ...place, doubt: this.doubtAbout(place, rivals.length > 0) };
  }
}
