import type { Described } from "../git/listings/records.ts";
import type { Step } from "./store/format.ts";

const UNITS: readonly (readonly [string, number])[] = [
  ["d", 86_400],
  ["h", 3600],
  ["min", 60],
];

function ageOf({ time }: Step): string {
  const seconds = Math.max(0, (Date.now() - time) / 1000);
  const [unit, size] = UNITS.find(([, each]) => seconds >= each) ?? ["s", 1];
  return `${Math.floor(seconds / size)} ${unit} ago`;
}

function effectOf({ summary, stop, incomplete, killed }: Step): string {
  const remarks = [
    stop && (summary ? "not all can be undone" : "cannot be undone"),
    incomplete && "not all kept",
    killed && "shell killed",
  ];
  return [summary, ...remarks].filter(Boolean).join(", ");
}

/** Newest first. */
export function describeSteps(steps: readonly Step[]): Described[] {
  return steps.toReversed().map((step) => {
    const state = step.undone === true ? "undone  " : step.undone ? "partly undone  " : "";
    return {
      name: String(step.number),
      description: `${ageOf(step).padStart(10)}  ${state}${step.line}  (${effectOf(step)})`,
    };
  });
}
