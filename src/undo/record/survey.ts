import type { Stats } from "node:fs";
import { dirname } from "node:path";
import type { Reach } from "../commands/reach.ts";
import { recordsOf, run, type Site } from "../site.ts";
import { isPath } from "../store/format.ts";
import { MOST_FILES } from "../store/limits.ts";
import { type Look, lstatOf, namesIn, parentsOf } from "../things/disk.ts";
import type { IndexFile } from "../things/index-file.ts";

/** Fewer are quicker to hold than to sort into directories. */
const MANY_IGNORED = 200;

/** The files that git could not check out as they are, each list with the shallowest first. */
export interface Survey {
  /** Tracked, and changed or missing in the work tree, also in ways that git would not notice. */
  readonly changed: string[];
  readonly untracked: string[];
  readonly ignored: string[];
  /** Different in the index from HEAD. */
  readonly staged: string[];
  /** The directories that were not looked into. */
  readonly closed: string[];
  /** The repositories within this one. */
  readonly nested: string[];
}

function hasOwnPermissions(stats: Stats | undefined): boolean {
  return stats?.isFile() === true && (stats.mode & 0o666) !== (0o666 & ~process.umask());
}

function listable(directory: string): string[] | undefined {
  try {
    return namesIn(directory).sort();
  } catch {
    return undefined;
  }
}

/** Level by level, so that a limit cuts off the deepest. */
function walk(root: string, starts: readonly string[], skipped: ReadonlySet<string>, survey: Survey): string[] {
  const levels = Map.groupBy(starts, (name) => name.split("/").length);
  const files: string[] = [];
  for (let depth = 1; levels.size > 0; depth++) {
    for (const name of levels.get(depth) ?? []) {
      const stats = isPath(name) ? lstatOf(`${root}/${name}`) : undefined;
      if (stats?.isFile() || stats?.isSymbolicLink()) files.push(name);
      if (!stats?.isDirectory()) continue;
      const below = levels.get(depth + 1) ?? [];
      const isNested = lstatOf(`${root}/${name}/.git`) !== undefined;
      const children = isNested || files.length + below.length > MOST_FILES ? undefined : listable(`${root}/${name}`);
      if (isNested) survey.nested.push(name);
      if (!children) survey.closed.push(name);
      for (const child of children ?? []) if (!skipped.has(`${name}/${child}`)) below.push(`${name}/${child}`);
      levels.set(depth + 1, below);
    }
    levels.delete(depth);
  }
  return files;
}

/** Git names a directory only if a pattern matches it, and not if patterns match all that is in it. */
function byDirectory(index: IndexFile, ignored: readonly string[], untracked: ReadonlySet<string>): Set<string> {
  const tops = new Map<string, string | undefined>();
  return new Set(
    ignored.map((name) => {
      const directory = dirname(name);
      if (!tops.has(directory))
        tops.set(
          directory,
          parentsOf(`${directory}/`).find((each) => each !== "." && !index.hasUnder(each)),
        );
      const top = tops.get(directory);
      return top === undefined || untracked.has(top) ? name : `${top}/`;
    }),
  );
}

function statusOptions({ workTree, git }: Site, { files, paths }: Reach): string[] {
  // What stands in a missing submodule's place is found only by way of the submodule.
  if (files === "tracked") return ["--ignore-submodules=dirty", "-uno"];
  // To find ignored files git goes through every untracked directory, which for dotfiles is all that the user has.
  const ignoring = workTree === git.env.HOME && !paths ? "no" : "matching";
  return ["--ignore-submodules=all", "-unormal", `--ignored=${ignoring}`];
}

/** `cwd` is where the reach's paths count from. */
export function askStatus(site: Site, reach: Reach, cwd: string): Promise<string> {
  const { paths } = reach;
  const options = ["--porcelain", "-z", "--no-renames", ...statusOptions(site, reach)];
  return run(site, ["status", ...options, "--", ...(paths ?? [])], paths && { cwd });
}

/** What git does not track, and would remove to put these names back. */
function inTheWay(look: Look, index: IndexFile, names: readonly string[]): string[] {
  const parents = [...new Set(names.flatMap(parentsOf))].filter((name) => look.stat(name)?.isDirectory() === false);
  return [...parents, ...names.filter((name) => look.stat(name))].filter((name) => index.value(name) === null);
}

/** `opens` says which wholly ignored directories to look into. */
export function surveyFiles(
  look: Look,
  { files }: Reach,
  status: string,
  index: IndexFile,
  opens: (directory: string) => boolean,
): Survey {
  const { root } = look;
  const survey: Survey = { changed: [], untracked: [], ignored: [], staged: [], closed: [], nested: [] };
  const [untracked, ignored]: [string[], string[]] = [[], []];
  for (const record of recordsOf(status, "\0")) {
    if (record[0] === "?") untracked.push(record.slice(3).replace(/\/$/, ""));
    else if (record[0] === "!") ignored.push(record.slice(3));
    else {
      if (record[0] !== " ") survey.staged.push(record.slice(3));
      if (record[1] !== " ") survey.changed.push(record.slice(3));
    }
  }
  // A checkout would give a private file back for all to read.
  for (const name of survey.staged) if (hasOwnPermissions(look.stat(name))) survey.changed.push(name);
  const { assumed, skipped: sparse, submodules } = index.unwatched();
  for (const name of [...assumed, ...sparse.filter((each) => look.stat(each))]) survey.changed.push(name);
  for (const name of submodules) {
    if (look.stat(name)?.isDirectory() === false) survey.changed.push(name);
    else if (look.stat(`${name}/.git`)) survey.nested.push(name);
  }
  // Git says nothing of a directory that stands where the index has a file.
  for (const name of survey.changed) if (look.stat(name)?.isDirectory()) untracked.push(name);
  if (files === "tracked")
    for (const name of inTheWay(look, index, [...survey.changed, ...survey.staged, ...sparse])) untracked.push(name);
  const [skipped, starts] = [new Set(ignored.map((name) => name.replace(/\/$/, ""))), [] as string[]];
  for (const entry of ignored.length > MANY_IGNORED ? byDirectory(index, ignored, new Set(untracked)) : ignored) {
    const name = entry.replace(/\/$/, "");
    (entry !== name && !opens(name) ? survey.closed : starts).push(name);
  }
  return {
    ...survey,
    untracked: walk(root, [...new Set(untracked)], skipped, survey),
    ignored: walk(root, starts, new Set(), survey),
  };
}
