import { Failure } from "../../process/failure.ts";
import { type Change, copyOf, type Kind, type Side, type Value } from "../change.ts";
import type { Request, Step } from "../store/format.ts";

/** A change in the direction in which it is to be made. */
export interface Move {
  readonly kind: Kind;
  readonly name: string;
  readonly from: Value;
  readonly to: Value;
  readonly change: Change;
}

/** A failure with more lines to say. */
export class Refusal extends Failure {
  constructor(
    message: string,
    readonly details: readonly string[],
  ) {
    super(message);
  }
}

export function opposite(side: Side): Side {
  return side === "before" ? "after" : "before";
}

export function valuesOf(moves: readonly Move[], end: "from" | "to"): Map<string, Value> {
  return new Map(moves.map((move) => [move.name, move[end]]));
}

/** No one saw a killed step end, so a file that is now new or modified may be the user's own work. */
export function isLeftAlone(step: Step, { kind, before, after }: Change): boolean {
  return (
    step.killed !== undefined &&
    kind === "file" &&
    (before === null || copyOf(after) !== undefined || after?.startsWith("link ") === true)
  );
}

export function movesOf(step: Step, changes: readonly Change[], { to, files }: Request): Move[] {
  const chosen = files && new Set(files);
  const isChosen = ({ kind, name }: Change): boolean =>
    !chosen || ((kind === "file" || kind === "index") && chosen.has(name));
  return changes
    .filter((change) => change.kind !== "spare" && isChosen(change) && !isLeftAlone(step, change))
    .map((change) => ({ kind: change.kind, name: change.name, from: change[opposite(to)], to: change[to], change }));
}
