import { ofKind, type Side } from "../change.ts";
import { refLabel } from "../summary.ts";
import { parentsOf } from "../things/disk.ts";
import { type Refs, refValues, splitHead } from "../things/refs.ts";
import { stashesOnlyIn } from "../things/stashes.ts";
import type { Move } from "./moves.ts";

/** The moves that are still to be made, and why they cannot be. */
export interface Verdict {
  readonly due: Move[];
  readonly objections: string[];
}

/** The branch's own move is checked with the refs, and an interrupted undo may have made only that one. */
function checkHead(
  { from, to }: Move,
  moved: ReadonlySet<string>,
  refs: Refs,
  values: ReadonlyMap<string, string>,
): string[] {
  const [now, start, end] = [splitHead(refs.head), splitHead(from), splitHead(to)];
  const isAt = ({ ref, commit }: typeof now): boolean => now.ref === ref && (moved.has(ref) || now.commit === commit);
  if (!isAt(start) && !isAt(end)) {
    if (now.ref === start.ref) return [`${refLabel(now.ref)} has moved since`];
    return [`HEAD is ${now.ref === "HEAD" ? "detached" : `on ${refLabel(now.ref)}`} now`];
  }
  if (end.ref === "HEAD" || end.ref === now.ref) return [];
  if (!end.ref.isWellFormed()) return [`${refLabel(end.ref)} is not UTF-8, and cannot be handed to git`];
  if (refs.elsewhere.includes(end.ref)) return [`${refLabel(end.ref)} is checked out in another work tree`];
  return moved.has(end.ref) || (values.get(end.ref) ?? null) === end.commit
    ? []
    : [`${refLabel(end.ref)} has moved since`];
}

/** `foo` and `foo/bar` cannot both be refs. */
function clashes(due: readonly Move[], values: ReadonlyMap<string, string>): string[] {
  const created = new Set(due.flatMap(({ name, to }) => (to !== null && !values.has(name) ? name : [])));
  if (created.size === 0) return [];
  const deleted = new Set(due.flatMap(({ name, to }) => (to === null ? name : [])));
  const above = new Set([...created].flatMap(parentsOf));
  return [...values.keys()]
    .filter((name) => !deleted.has(name) && (above.has(name) || parentsOf(name).some((parent) => created.has(parent))))
    .map((name) => `${refLabel(name)} is in the way`);
}

export function checkRefs(moves: readonly Move[], refs: Refs, to: Side, isResumed: boolean): Verdict {
  const values = refValues(refs);
  const [[head], refMoves] = [ofKind(moves, "head"), ofKind(moves, "ref")];
  const due: Move[] = [];
  const objections: string[] = [];
  for (const move of refMoves) {
    const [now, label] = [values.get(move.name) ?? null, refLabel(move.name)];
    if (now === move.to) continue;
    // Replaying a reflog takes the branch through its old values.
    const isHalfway = isResumed && move.change.logs?.[to] && (now === null || move.change.logs[to].includes(`${now} `));
    if (now !== move.from && !isHalfway) objections.push(`${label} has ${now ? "moved" : "been deleted"} since`);
    else if (refs.elsewhere.includes(move.name)) objections.push(`${label} is checked out in another work tree`);
    else if (!head && move.name === splitHead(refs.head).ref) objections.push(`${label} is checked out now`);
    due.push({ ...move, from: now });
  }
  objections.push(...clashes(due, values));
  if (head) objections.push(...checkHead(head, new Set(refMoves.map(({ name }) => name)), refs, values));
  if (head && refs.head !== head.to) due.push(head);
  for (const move of ofKind(moves, "stashes")) {
    const [added, removed] = [stashesOnlyIn(move.to, move.from), stashesOnlyIn(move.from, move.to)];
    const has = (entry: string): boolean => refs.stashes?.includes(`${entry}\n`) === true;
    if (isResumed || refs.stashes === move.from || !added.every(has) || removed.some(has)) due.push(move);
  }
  return { due, objections };
}
