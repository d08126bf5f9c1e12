import type { Described } from "../git/listings/records.ts";
import { namesOf, ofKind } from "./change.ts";
import { readLook } from "./look/stored.ts";
import type { Acting } from "./reverse/acting.ts";
import { namesMatching } from "./reverse/choose.ts";
import type { Step } from "./store/format.ts";
import type { Store } from "./store/store.ts";
import { someOf } from "./summary.ts";

const UNITS: readonly (readonly [string, number])[] = [
  ["d", 86_400],
  ["h", 3600],
  ["min", 60],
];

function ageOf(time: number): string {
  const seconds = Math.max(0, (Date.now() - time) / 1000);
  const [unit, size] = UNITS.find(([, each]) => seconds >= each) ?? ["s", 1];
  return `${Math.floor(seconds / size)} ${unit} ago`.padStart(10);
}

function effectOf({ summary, stop, incomplete, killed }: Step): string {
  const remarks = [
    stop && (summary ? "not all can be undone" : "cannot be undone"),
    incomplete && "not all kept",
    killed && "shell killed",
  ];
  return [summary, ...remarks].filter(Boolean).join(", ");
}

export function describeStep(step: Step): Described {
  const state = step.undone === true ? "undone  " : step.undone ? "partly undone  " : "";
  return { name: String(step.number), description: `${ageOf(step.time)}  ${state}${step.line}  (${effectOf(step)})` };
}

/** The steps and earlier texts that hold any of these paths, newest first. */
export function describeHolders(acting: Acting, paths: readonly string[]): Described[] {
  return acting.log.steps.toReversed().flatMap((step) => {
    const changes = ofKind(acting.store.changesOf(step), "file", "index", "text");
    const names = new Set(paths.flatMap((path) => namesMatching(acting, namesOf(changes), path)));
    const texts = ofKind(changes, "text").filter(({ name, number }) => number && names.has(name));
    const described = texts.toReversed().map(({ name, number, time = step.time }) => ({
      name: `${step.number}.${number}`,
      description: `${ageOf(time)}  earlier text of ${name}`,
    }));
    return names.size > 0 ? [describeStep(step), ...described] : [];
  });
}

/** A line for each reason why the last look has no copy of some files. */
export async function leftOut(store: Store): Promise<string[]> {
  const files = [...((await readLook(store))?.snapshot.files ?? [])].filter(([, { notKept }]) => notKept);
  const unseen = [...((await readLook(store))?.snapshot.unseen ?? [])].filter(([, reason]) => reason === "too many");
  const causes = [
    ...files.map(([name, { notKept }]) => [name, notKept]),
    ...unseen.map(([name]) => [`${name}/`, "too many files"]),
  ];
  return Array.from(
    Map.groupBy(causes, ([, cause]) => cause),
    ([cause, all]) => `left out (${cause}): ${someOf(all.map(([name = ""]) => name))}`,
  );
}
