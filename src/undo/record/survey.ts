import type { Reach } from "../commands/reach.ts";
import { recordsOf, run, type Site } from "../site.ts";
import { isPath } from "../store/format.ts";
import { MOST_FILES } from "../store/limits.ts";
import { lstatOf, namesIn } from "../things/disk.ts";

/** The files that git could not check out as they are, each list with the shallowest first. */
export interface Survey {
  /** Tracked, and changed or missing in the work tree. */
  readonly changed: string[];
  readonly untracked: string[];
  readonly ignored: string[];
  /** Different in the index from HEAD. */
  readonly staged: string[];
  /** The directories that were not looked into. */
  readonly closed: string[];
  /** Those of them that are repositories. */
  readonly nested: string[];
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

/** `opens` says which wholly ignored directories to look into. `cwd` is where the reach's paths count from. */
export async function surveyFiles(
  site: Site,
  { paths }: Reach,
  cwd: string,
  opens: (directory: string) => boolean,
): Promise<Survey> {
  const root = site.workTree ?? site.gitDir;
  // To find ignored files git goes through every untracked directory, which for dotfiles is all that the user has.
  const ignoring = root === site.git.env.HOME && !paths ? "no" : "traditional";
  const options = ["--porcelain", "-z", "--no-renames", "--ignore-submodules=all", "-unormal", `--ignored=${ignoring}`];
  const status = await run(site, ["status", ...options, "--", ...(paths ?? [])], paths && { cwd });
  const survey: Survey = { changed: [], untracked: [], ignored: [], staged: [], closed: [], nested: [] };
  const [untracked, ignored, allIgnored]: [string[], string[], Set<string>] = [[], [], new Set()];
  for (const record of recordsOf(status, "\0")) {
    const name = record.slice(3).replace(/\/$/, "");
    if (record[0] === "?") untracked.push(name);
    else if (record[0] === "!") {
      allIgnored.add(name);
      (record.endsWith("/") && !opens(name) ? survey.closed : ignored).push(name);
    } else {
      if (record[0] !== " ") survey.staged.push(name);
      if (record[1] !== " ") survey.changed.push(name);
    }
  }
  return {
    ...survey,
    untracked: walk(root, untracked, allIgnored, survey),
    ignored: walk(root, ignored, new Set(), survey),
  };
}
