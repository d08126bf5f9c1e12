import { ask, askWord } from "../git/git.ts";
import type { Asker } from "../git/listings/records.ts";
import { type Branch, readBranches } from "./branches.ts";
import { readDefaultBranches } from "./default-branch.ts";
import { Family, type Place } from "./family.ts";
import { readGraph } from "./graph.ts";
import { planMoves, type Step } from "./moves.ts";

/** The current branch, and all that is joined to it by parents and children. */
function currentStack(places: readonly Place[]): Place[] {
  const links = places.flatMap(({ branch, parents }) =>
    parents.flatMap((parent): Branch[][] => [
      [branch, parent],
      [parent, branch],
    ]),
  );
  const neighbours = Map.groupBy(links, ([from]) => from);
  const stack = new Set<Branch | undefined>(places.map(({ branch }) => branch).filter(({ isCurrent }) => isCurrent));
  for (const branch of stack) for (const [, to] of neighbours.get(branch) ?? []) stack.add(to);
  return places.filter(({ branch }) => stack.has(branch));
}

export async function planRestack(asker: Asker, remotes: readonly string[], all: boolean): Promise<Step[]> {
  const [branches, defaults] = await Promise.all([readBranches(asker), readDefaultBranches(asker, remotes)]);
  const names = defaults.map(({ name }) => name);
  const tips = [...defaults, ...branches.filter(({ name }) => names.includes(name))].map(({ tip }) => tip);
  const family = new Family(await readGraph(asker, branches, tips), branches, remotes, names);
  return planMoves(family, all ? family.places : currentStack(family.places));
}

/** Whether some branch has a commit that the last move of `ref` left behind. Most often this is all that is asked. */
async function leftAnyBehind({ git, signal }: Asker, ref: string): Promise<boolean> {
  const oldest = (await ask(git, ["rev-list", `${ref}..${ref}@{1}`, "--"], { signal }))?.split("\n").at(-2);
  const holder = ["for-each-ref", "--count=1", "--format=%(refname)", `--contains=${oldest}`, "refs/heads/"];
  return oldest !== undefined && (await askWord(git, holder, { signal })) !== undefined;
}

/** The branches that `:restack` would move because `name` has just been rewritten. */
export async function strandedBy(asker: Asker, remotes: readonly string[], name: string): Promise<Step[]> {
  if (!(await leftAnyBehind(asker, `refs/heads/${name}`))) return [];
  const isAbove = ({ parent }: Step): boolean =>
    parent !== undefined && (parent.branch.name === name || isAbove(parent));
  return (await planRestack(asker, remotes, true)).filter((step) => step.action.kind === "move" && isAbove(step));
}
