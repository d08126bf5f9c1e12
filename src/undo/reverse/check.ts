import { type Change, isSame, type Kind, namesOf, ofKind, reversed, type Values } from "../change.ts";
import type { Repo } from "../repo.ts";
import { readIndex } from "../state/index.ts";
import type { IndexFile } from "../state/index-file.ts";
import { missingObjects, objectsOf } from "../state/objects.ts";
import { isIncidental, isOperation } from "../state/operation.ts";
import { fingerprintOf, type Refs, readRefs } from "../state/refs.ts";
import { readConfigText, settingsIn } from "../state/settings.ts";
import { stashesOnlyIn } from "../state/stashes.ts";
import type { Request, Step } from "../store/format.ts";
import { oldFingerprintOf } from "../store/format-1.ts";
import { refLabel, someOf } from "../summary.ts";
import { hashOf } from "../values.ts";
import { Refusal } from "./acting.ts";
import { checkFiles, checkOperation, objection } from "./check-files.ts";
import { checkRefs, type Verdict } from "./check-refs.ts";

const MOST_HASHES_GIVEN = 10;

export interface Plan {
  /** Each goes from its `before` to its `after`. */
  readonly moves: readonly Change[];
  /** Those that are not made already. */
  readonly due: readonly Change[];
  readonly refs: Refs;
  readonly index: IndexFile;
}

export function hasFingerprint(refs: Refs, fingerprint: string | undefined): boolean {
  return fingerprint === fingerprintOf(refs) || fingerprint === oldFingerprintOf(refs);
}

function checkValues(
  moves: readonly Change[],
  now: (name: string) => Values[Kind],
  one: string,
  many: string,
): Verdict {
  const due = moves.filter(({ name, after }) => !isSame(now(name), after));
  return {
    due,
    objections: objection(namesOf(due.filter(({ name, before }) => !isSame(now(name), before))), one, many),
  };
}

async function checkObjects(repo: Repo, due: readonly Change[]): Promise<string[]> {
  // What a file is now must be there too, or `:redo` could not bring it back.
  const needs = (move: Change): string[] => [
    ...objectsOf(move),
    ...(move.kind === "file" ? objectsOf(reversed(move)) : []),
  ];
  const missing = await missingObjects(repo, due.flatMap(needs));
  const names = namesOf(due.filter((move) => needs(move).some((hash) => missing.has(hash)))).map(refLabel);
  return names.length > 0 ? [`git has pruned the objects that were kept for ${someOf(names)}`] : [];
}

function checkCircumstances(step: Step, { to }: Request, moves: readonly Change[], refs: Refs): string[] {
  if (step.killed !== undefined && to === "before" && !hasFingerprint(refs, step.killed))
    return ["its shell was killed, and refs have moved since it began"];
  const isStranger = refs.inOperation && !step.inOperation.before && !step.inOperation.after;
  const disturbs = moves.some((move) => move.kind === "head" || (isOperation(move) && !isIncidental(move)));
  return isStranger && disturbs ? ["a merge, rebase or the like has begun since: finish or abort it first"] : [];
}

function advice(step: Step, { to, files }: Request, moves: readonly Change[]): string[] {
  const values = ofKind(moves, "head", "ref").flatMap((move) => {
    const commit =
      move.kind === "head" ? !move.after.branch && move.after.commit : !isOperation(move) && hashOf(move.after);
    return commit ? `${to} it, ${refLabel(move.name)} was at ${commit}` : [];
  });
  for (const { before, after } of ofKind(moves, "stashes"))
    values.push(...stashesOnlyIn(after, before).map(({ hash }) => `${to} it, there was the stash ${hash}`));
  const lines = values.slice(0, MOST_HASHES_GIVEN);
  if (values.length > lines.length)
    lines.push(`the rest are in gitsh-undo/${step.number}/changes.json in the git directory`);
  if (to === "after" || (ofKind(moves, "file", "index").length === 0 && !step.killed)) return lines;
  if (!files && !step.killed) lines.push(`':undo ${step.number} -- PATH...' takes back only some files`);
  return [...lines, `':undo --into DIR ${step.number}' writes the old files to a new directory`];
}

/** Throws a refusal unless every move can be made with nothing lost. */
export async function check(
  repo: Repo,
  step: Step,
  request: Request,
  { moves: all, scratch, isResumed }: { moves: readonly Change[]; scratch: string; isResumed: boolean },
): Promise<Plan> {
  const [refs, index] = await Promise.all([readRefs(repo), readIndex(repo)]);
  const settings = ofKind(all, "setting").length > 0 ? await settingsIn(repo, readConfigText(repo)) : undefined;
  const fillsGaps = request.files !== undefined && request.to === "before";
  const files = await checkFiles(repo, ofKind(all, "file"), { index, scratch, fillsGaps });
  // A missing file comes back whatever the index has for it by now.
  const filled = new Set(fillsGaps ? namesOf(files.due.filter(({ before }) => before === null)) : []);
  const moves = all.filter(
    ({ kind, name, before }) => kind !== "index" || !filled.has(name) || isSame(index.entry(name), before),
  );
  const verdicts = [
    checkRefs(repo, moves, refs, isResumed),
    checkValues(
      ofKind(moves, "setting"),
      (key) => settings?.get(key) ?? null,
      "has been set since",
      "have been set since",
    ),
    checkOperation(repo, ofKind(moves, "operation")),
    checkValues(
      ofKind(moves, "index"),
      (name) => index.entry(name),
      "has changed in the index since",
      "have changed in the index since",
    ),
    files,
  ];
  const due = verdicts.flatMap((verdict) => verdict.due);
  const objections = new Set([
    ...checkCircumstances(step, request, moves, refs),
    ...verdicts.flatMap((verdict) => verdict.objections),
    ...(await checkObjects(repo, due)),
  ]);
  if (objections.size === 0) return { moves, due, refs, index };
  const [verb, reasons] = [request.to === "before" ? "undo" : "redo", [...objections]];
  const details = [
    ...(reasons.length > MOST_HASHES_GIVEN ? [someOf(reasons)] : reasons),
    ...advice(step, request, moves),
  ];
  throw new Refusal(`cannot ${verb} ${step.number} (${step.line}), and nothing was changed:`, details);
}
