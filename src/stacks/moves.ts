// The rebases that put branches back on their parents.

import type { Branch } from "./branches.ts";
import type { Family, Place } from "./family.ts";
import type { Graph } from "./graph.ts";

/** What a branch is to be built on: its parent, or in place of a merged one, the default branch. */
export interface Target {
  readonly name: string;
  readonly ref: string;
  readonly tip: string;
}

/** Of a branch's `count` commits above `base`. */
export interface Move {
  readonly kind: "move";
  readonly onto: Target;
  readonly base: string;
  readonly count: number;
}

export type Action = Move | { readonly kind: "stay" } | { readonly kind: "leave"; readonly reason: string };

export interface Step {
  readonly branch: Branch;
  /** The step of its parent, which comes earlier in the plan. */
  readonly parent: Step | undefined;
  readonly action: Action;
}

const STAY: Action = { kind: "stay" };

export function builtOnLeft({ name }: Branch): string {
  return `it is built on ${name}, which was left`;
}

function targetOf({ name, tip }: Branch): Target {
  return { name, ref: `refs/heads/${name}`, tip };
}

function obstacleTo({ branch, own, doubt }: Place): string | undefined {
  if (branch.workTree !== undefined) return `it is checked out in ${branch.workTree}`;
  return doubt ?? (own.some(({ parents }) => parents.length > 1) ? "it has merge commits of its own" : undefined);
}

function standsOn(graph: Graph, { branch, own, base }: Place, { tip }: Target | Branch): boolean {
  return tip === base || own.some(({ hash }) => hash === tip) || graph.reach(tip).has(branch.tip);
}

function actionFor(graph: Graph, place: Place, parent: Step | undefined, replacement: Target | undefined): Action {
  const onto = replacement ?? (parent && targetOf(parent.branch));
  const [first] = place.parents;
  if (place.own.length === 0 || !(onto ?? first)) return STAY;
  const isSettled = replacement
    ? replacement.tip === place.base
    : (parent?.action.kind ?? "stay") === "stay" && place.parents.every((each) => standsOn(graph, place, each));
  if (isSettled) return STAY;
  const reason = obstacleTo(place) ?? (parent?.action.kind === "leave" ? builtOnLeft(parent.branch) : undefined);
  if (reason !== undefined || !onto)
    return { kind: "leave", reason: reason ?? `it and ${first?.name} are built on each other` };
  // The parent may have taken in some of its commits.
  const own = place.own.filter(({ hash }) => !graph.reach(onto.tip).has(hash));
  const base = own.at(-1)?.parents[0];
  return base === undefined ? STAY : { kind: "move", onto, base, count: own.length };
}

/**
 * A step for each of `places`, in the order of a tree: each is followed by those built on it. A branch whose parent is
 * not among them stays, unless `replacementFor` gives it somewhere to go.
 */
export function planMoves(
  { graph }: Family,
  places: readonly Place[],
  replacementFor: (place: Place) => Target | undefined = () => undefined,
): Step[] {
  const included = new Set(places.map(({ branch }) => branch));
  const children = Map.groupBy(places, (place) =>
    replacementFor(place) ? undefined : place.parents.findLast((parent) => included.has(parent)),
  );
  const steps = new Map<Branch, Step>();
  const add = (place: Place, parent: Step | undefined, action: Action): void => {
    if (steps.has(place.branch)) return;
    const step: Step = { branch: place.branch, parent, action };
    steps.set(place.branch, step);
    for (const child of children.get(place.branch) ?? []) add(child, step, actionFor(graph, child, step, undefined));
  };
  // What is left after the lowest branches are those in a circle.
  for (const place of [...(children.get(undefined) ?? []), ...places]) {
    add(place, undefined, actionFor(graph, place, undefined, replacementFor(place)));
  }
  return [...steps.values()];
}
