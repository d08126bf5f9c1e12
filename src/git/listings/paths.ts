import type { Git } from "../git.ts";
import { PLAIN_PATHSPECS } from "../git.ts";
import { type Asker, described, records } from "./records.ts";
import { escapeGlob, globOf, type Sought } from "./sought.ts";

export type PathKind = "tracked" | "modified" | "untracked" | "ignored" | "staged" | "conflicted" | "submodule";

const LS_FILES: readonly string[] = ["ls-files", "-z", "--full-name"];

// None of these looks inside a submodule, whose own configuration no guard has seen.
const QUESTIONS: Readonly<Record<PathKind, readonly string[]>> = {
  tracked: LS_FILES,
  modified: [...LS_FILES, "--modified"],
  untracked: [...LS_FILES, "--others", "--exclude-standard"],
  ignored: [...LS_FILES, "--others", "--exclude-standard", "--ignored"],
  conflicted: [...LS_FILES, "--unmerged"],
  submodule: [...LS_FILES, "--stage"],
  staged: ["diff", "--cached", "-z", "--name-only", "--no-renames", "--no-relative", "--ignore-submodules=dirty"],
};

export function withPlainPathspecs(git: Git): Git {
  return { ...git, env: { ...git.env, ...PLAIN_PATHSPECS } };
}

/** Or git would take it for an option, or for a pathspec's magic. */
export function unmistakable(path: string): string {
  return path.startsWith("-") || path.startsWith(":") ? `./${path}` : path;
}

/**
 * The paths in `directory` whose rest may match, all counted from the top of the work tree. A path may come more than once.
 * For a prefix at the top, a directory that is wholly untracked stands for its files, and ends in `/`.
 */
export async function listPaths(
  { git, signal }: Asker,
  kind: PathKind,
  directory: string,
  sought: Sought,
): Promise<string[]> {
  // Further down, git would answer with the very directory that is being looked into.
  const collapses = (kind === "untracked" || kind === "ignored") && directory === "" && sought.reach === "prefix";
  const collapsing = kind === "untracked" ? ["--directory", "--no-empty-directory"] : ["--directory"];
  const pathspec = `:(top${sought.ignoreCase ? ",icase" : ""})${escapeGlob(directory)}${globOf(sought)}`;
  const found = await records(
    { git: withPlainPathspecs(git), signal },
    [...QUESTIONS[kind], ...(collapses ? collapsing : []), "--", pathspec],
    "\0",
  );
  if (kind !== "conflicted" && kind !== "submodule") return found;
  const entries = kind === "submodule" ? found.filter((entry) => entry.startsWith("160000 ")) : found;
  return entries.map((entry) => described(entry, "\t").description);
}

/** The names in a tree such as `main:src/`, with `/` after each directory. */
export async function listTree(asker: Asker, tree: string): Promise<string[]> {
  if (tree.startsWith("-")) return [];
  const entries = await records(asker, ["ls-tree", "-z", "--full-tree", tree], "\0");
  return entries.map((entry) => described(entry, "\t").description + (entry.startsWith("040000 ") ? "/" : ""));
}
