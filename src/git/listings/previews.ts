import { attempt } from "../git.ts";
import { overriding } from "../overrides.ts";
import type { Choice } from "./choices.ts";
import { PLAIN_LOG } from "./history.ts";
import { withPlainPathspecs } from "./paths.ts";
import type { Asker } from "./records.ts";

export type Preview = (asker: Asker, choice: Choice) => Promise<string[]>;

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
async function lines({ git, signal }: Asker, args: readonly string[]): Promise<string[]> {
  const result = await attempt(overriding(withPlainPathspecs(git), SETTINGS), args, { signal });
  return result?.stdout ? result.stdout.trimEnd().split("\n", MOST_LINES) : [];
}

/** For a `diff` command of the caller's own. */
export function diffLines(asker: Asker, [command = "", ...args]: readonly string[]): Promise<string[]> {
  return lines(asker, [command, ...PLAIN_DIFF, ...args]);
}

export const previewCommit: Preview = (asker, { name }) => {
  const format = ["--format=%an, %ar%n%n%B", "--name-status", "--no-renames", "--diff-merges=first-parent"];
  return lines(asker, [...PLAIN_LOG, ...PLAIN_DIFF, ...format, "--max-count=1", name, "--"]);
};

export const previewRef: Preview = (asker, { name, ref = name }) =>
  lines(asker, [...PLAIN_LOG, "--format=%h %s", `--max-count=${MOST_LINES}`, ref, "--"]);

export const previewStash: Preview = async (asker, { name }) => {
  const diffs = await Promise.all([
    lines(asker, ["diff", ...PLAIN_DIFF, `${name}^`, name, "--"]),
    // A stash keeps untracked and ignored files in a third parent, which has none itself.
    lines(asker, ["diff-tree", ...PLAIN_DIFF, "--patch", "--root", "--no-commit-id", `${name}^3`, "--"]),
  ]);
  const shown = diffs.flat();
  // A change that was staged, and then taken out of its file, is in the second parent alone.
  return shown.length > 0 ? shown : lines(asker, ["diff", ...PLAIN_DIFF, `${name}^`, `${name}^2`, "--"]);
};

export const previewFile: Preview = async (asker, { name, description }) => {
  const diff = (...args: string[]): Promise<string[]> => lines(asker, ["diff", ...PLAIN_DIFF, ...args]);
  if (description === "") return [];
  if (description === "untracked") return diff("--no-index", "--", "/dev/null", name);
  const sinceHead = await diff("HEAD", "--", `:(literal)${name}`);
  // There may be no commit yet, or the file may be back as it was with a change still staged.
  return sinceHead.length > 0 ? sinceHead : diff("--cached", "--", `:(literal)${name}`);
};
