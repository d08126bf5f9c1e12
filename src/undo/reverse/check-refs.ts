import { parentsOf } from "../../process/lookup.ts";
import { type Change, isSame, namesOf, ofKind } from "../change.ts";
import type { Repo } from "../repo.ts";
import { isIncidental } from "../state/operation.ts";
import { refValues } from "../state/ref-listing.ts";
import type { Refs } from "../state/refs.ts";
import { stashesWanted } from "../state/stashes.ts";
import { nameKey } from "../state/tree.ts";
import { refLabel } from "../summary.ts";
import { type Head, hashOf, type RefValue } from "../values.ts";

/** The moves that are still to be made, and why they cannot be. */
export interface Verdict {
  readonly due: Change[];
  readonly objections: string[];
}

type RefValues = ReadonlyMap<string, RefValue | null>;

/** The branch's own move is checked with the refs, and an interrupted undo may have made only that one. */
function checkHead(
  { before, after }: Change<"head">,
  moved: ReadonlySet<string>,
  refs: Refs,
  values: RefValues,
): string[] {
  const now = refs.head;
  const isAt = ({ branch, commit }: Head): boolean =>
    now.branch === branch && (moved.has(branch ?? "") || now.commit === commit);
  if (!isAt(before) && !isAt(after)) {
    if (now.branch === before.branch) return [`${refLabel(now.branch ?? "HEAD")} has moved since`];
    return [`HEAD is ${now.branch ? `on ${refLabel(now.branch)}` : "detached"} now`];
  }
  const { branch, commit } = after;
  if (!branch || branch === now.branch) return [];
  if (!branch.isWellFormed()) return [`${refLabel(branch)} is not UTF-8, and cannot be handed to git`];
  if (refs.elsewhere.includes(branch)) return [`${refLabel(branch)} is checked out in another work tree`];
  return moved.has(branch) || (hashOf(values.get(branch)) ?? null) === commit
    ? []
    : [`${refLabel(branch)} has moved since`];
}

/** `foo` and `foo/bar` cannot both be refs, nor can `foo` and `Foo` where names fold. */
function clashes(repo: Repo, due: readonly Change[], values: RefValues): string[] {
  const key = (name: string): string => (repo.hasRefFiles ? nameKey(repo, name) : name);
  const created = new Set(due.flatMap(({ name, after }) => (after !== null && !values.has(name) ? key(name) : [])));
  if (created.size === 0) return [];
  const deleted = new Set(due.flatMap(({ name, after }) => (after === null ? name : [])));
  const taken = created.union(new Set([...created].flatMap(parentsOf)));
  return [...values.keys()]
    .filter(
      (name) =>
        !deleted.has(name) && (taken.has(key(name)) || parentsOf(key(name)).some((parent) => created.has(parent))),
    )
    .map((name) => `${refLabel(name)} is in the way`);
}

export function checkRefs(repo: Repo, moves: readonly Change[], refs: Refs, isResumed: boolean): Verdict {
  const values = refValues(refs.listing);
  const [[head], refMoves] = [ofKind(moves, "head"), ofKind(moves, "ref")];
  const { due, objections }: Verdict = { due: [], objections: [] };
  const isNamed = (name: string, others: readonly (string | null)[]): boolean =>
    others.some((other) => other && nameKey(repo, other) === nameKey(repo, name));
  for (const move of refMoves) {
    const [now, label] = [values.get(move.name) ?? null, refLabel(move.name)];
    if (isSame(now, move.after) || (isIncidental(move) && !isSame(now, move.before))) continue;
    // Replaying a reflog takes the branch through its old values.
    const isHalfway = isResumed && move.logs?.after?.some(({ hash }) => now === null || hash === hashOf(now));
    if (!isSame(now, move.before) && !isHalfway)
      objections.push(`${label} has ${now ? "moved" : "been deleted"} since`);
    else if (isNamed(move.name, refs.elsewhere)) objections.push(`${label} is checked out in another work tree`);
    else if (!head && isNamed(move.name, [refs.head.branch])) objections.push(`${label} is checked out now`);
    due.push({ ...move, before: now });
  }
  objections.push(...clashes(repo, due, values));
  if (head) objections.push(...checkHead(head, new Set(namesOf(refMoves)), refs, values));
  if (head && !isSame(refs.head, head.after)) due.push({ ...head, before: refs.head });
  for (const move of ofKind(moves, "stashes")) {
    const wanted = stashesWanted(refs.stashes, move.before, move.after);
    if (!isSame(wanted, refs.stashes ?? []))
      due.push({ ...move, before: refs.stashes, after: wanted.length > 0 ? wanted : null });
  }
  return { due, objections };
}
