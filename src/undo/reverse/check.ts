import { ofKind, type Side, type Value } from "../change.ts";
import type { Site } from "../site.ts";
import type { Request, Step } from "../store/format.ts";
import { isOperation, refLabel, someOf } from "../summary.ts";
import { readIndex } from "../things/index.ts";
import type { IndexFile } from "../things/index-file.ts";
import { missingObjects, objectsOf } from "../things/objects.ts";
import { isUnderWay } from "../things/operation.ts";
import { type Refs, readRefs, splitHead } from "../things/refs.ts";
import { readConfigText, settingsIn } from "../things/settings.ts";
import { checkFiles, checkOperation, objection } from "./check-files.ts";
import { checkRefs, type Verdict } from "./check-refs.ts";
import { type Move, opposite, Refusal } from "./moves.ts";

const MOST_HASHES_GIVEN = 10;

export interface Plan {
  readonly moves: readonly Move[];
  /** Those that are not made already. */
  readonly due: readonly Move[];
  readonly refs: Refs;
  readonly index: IndexFile;
}

function checkValues(moves: readonly Move[], now: (name: string) => Value, one: string, many: string): Verdict {
  const due = moves.filter(({ name, to }) => now(name) !== to);
  const changed = due.flatMap(({ name, from }) => (now(name) === from ? [] : name));
  return { due, objections: objection(changed, one, many) };
}

async function checkObjects(site: Site, due: readonly Move[], to: Side): Promise<string[]> {
  // What a file is now must be there too, or `:redo` could not bring it back.
  const needs = ({ kind, change }: Move): string[] => [
    ...objectsOf(change, to),
    ...(kind === "file" ? objectsOf(change, opposite(to)) : []),
  ];
  const missing = await missingObjects(site, due.flatMap(needs));
  const names = due.flatMap((move) => (needs(move).some((hash) => missing.has(hash)) ? refLabel(move.name) : []));
  return names.length > 0 ? [`git has pruned the objects that were kept for ${someOf([...new Set(names)])}`] : [];
}

function checkCircumstances(site: Site, step: Step, { to }: Request, moves: readonly Move[], refs: Refs): string[] {
  if (step.killed !== undefined && step.killed !== refs.fingerprint && to === "before")
    return ["its shell was killed, and refs have moved since it began"];
  const isStranger = isUnderWay(site, refs.listing) && !step.underWay.includes(true);
  const disturbs = moves.some((move) => move.kind === "head" || isOperation(move));
  return isStranger && disturbs ? ["a merge, rebase or the like has begun since: finish or abort it first"] : [];
}

function advice(step: Step, { to, files }: Request, moves: readonly Move[]): string[] {
  const values = moves.flatMap((move) => {
    const { ref, commit } = move.kind === "head" ? splitHead(move.to) : { ref: move.name, commit: move.to };
    const isOwn = move.kind === "head" ? ref === "HEAD" : move.kind === "ref" && !isOperation(move);
    return isOwn && commit ? `${to} it, ${refLabel(ref)} was at ${commit}` : [];
  });
  const lines = values.slice(0, MOST_HASHES_GIVEN);
  if (values.length > lines.length)
    lines.push(`the rest are in gitsh-undo/${step.number}/changes.json in the git directory`);
  if (to === "after" || (ofKind(moves, "file", "index").length === 0 && !step.killed)) return lines;
  if (!files) lines.push(`':undo ${step.number} -- PATH...' takes back only some files`);
  return [...lines, `':undo --into DIR ${step.number}' writes the old files to a new directory`];
}

/** Throws a refusal unless every move can be made with nothing lost. */
export async function check(
  site: Site,
  step: Step,
  request: Request,
  { moves, scratch, isResumed }: { moves: readonly Move[]; scratch: string; isResumed: boolean },
): Promise<Plan> {
  const [refs, index] = await Promise.all([readRefs(site, true), readIndex(site)]);
  const settings = ofKind(moves, "setting").length > 0 ? await settingsIn(site, readConfigText(site)) : undefined;
  const verdicts = [
    checkRefs(moves, refs, request.to, isResumed),
    checkValues(
      ofKind(moves, "setting"),
      (key) => settings?.get(key) ?? null,
      "has been set since",
      "have been set since",
    ),
    checkOperation(site, ofKind(moves, "operation")),
    checkValues(
      ofKind(moves, "index"),
      (name) => index.value(name),
      "has changed in the index since",
      "have changed in the index since",
    ),
    await checkFiles(site, ofKind(moves, "file"), index, scratch),
  ];
  const due = verdicts.flatMap((verdict) => verdict.due);
  const objections = new Set([
    ...checkCircumstances(site, step, request, moves, refs),
    ...verdicts.flatMap((verdict) => verdict.objections),
    ...(await checkObjects(site, due, request.to)),
  ]);
  if (objections.size === 0) return { moves, due, refs, index };
  const [verb, reasons] = [request.to === "before" ? "undo" : "redo", [...objections]];
  const details = [
    ...(reasons.length > MOST_HASHES_GIVEN ? [someOf(reasons)] : reasons),
    ...advice(step, request, moves),
  ];
  throw new Refusal(`cannot ${verb} ${step.number} (${step.line}), and nothing was changed:`, details);
}
