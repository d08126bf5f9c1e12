import { attempt } from "../git.ts";
import { overriding } from "../overrides.ts";
import type { Choice } from "./choices.ts";
import { PLAIN_LOG } from "./history.ts";
import type { Looking } from "./looking.ts";
import { withPlainPathspecs } from "./paths.ts";

export type Preview = (looking: Looking, choice: Choice) => Promise<string[]>;

const MOST_LINES = 200;

const SETTINGS: ReadonlyMap<string, string> = new Map([
  ["core.quotepath", "false"],
  // A larger file counts as binary, which keeps its diff to one line.
  ["core.bigfilethreshold", "1m"],
]);

const PLAIN_DIFF: readonly string[] = [
  "--no-color",
  "--no-ext-diff",
  "--no-textconv",
  "--no-relative",
  "--submodule=short",
  "--ignore-submodules=dirty",
];

/** Whatever git's status, since a diff outside the index fails when there is a difference. */
async function lines({ git, signal }: Looking, args: readonly string[]): Promise<string[]> {
  const result = await attempt(overriding(withPlainPathspecs(git), SETTINGS), args, { signal });
  return result?.stdout ? result.stdout.trimEnd().split("\n", MOST_LINES) : [];
}

export const previewCommit: Preview = (looking, { name }) => {
  const format = ["--format=%an, %ar%n%n%B", "--name-status", "--no-renames", "--diff-merges=first-parent"];
  return lines(looking, [...PLAIN_LOG, ...PLAIN_DIFF, ...format, "--max-count=1", name, "--"]);
};

export const previewRef: Preview = (looking, { name, ref = name }) =>
  lines(looking, [...PLAIN_LOG, "--format=%h %s", `--max-count=${MOST_LINES}`, ref, "--"]);

export const previewStash: Preview = (looking, { name }) =>
  lines(looking, ["diff", ...PLAIN_DIFF, `${name}^`, name, "--"]);

export const previewFile: Preview = async (looking, { name, description }) => {
  const diff = (...args: string[]): Promise<string[]> => lines(looking, ["diff", ...PLAIN_DIFF, ...args]);
  if (description === "") return [];
  if (description === "untracked") return diff("--no-index", "--", "/dev/null", name);
  const sinceHead = await diff("HEAD", "--", `:(literal)${name}`);
  // There may be no commit yet, or the file may be back as it was with a change still staged.
  return sinceHead.length > 0 ? sinceHead : diff("--cached", "--", `:(literal)${name}`);
};
