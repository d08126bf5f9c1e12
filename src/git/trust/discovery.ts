import { dirname } from "node:path";
import type { Environment } from "../../process/command.ts";
import { readTextFile } from "../../process/decode.ts";
import { pathFrom, statOf } from "../../process/lookup.ts";

export interface Discovery {
  readonly gitDir: string;
  /** The directory that holds `.git`, or the git directory itself. */
  readonly top: string;
}

/** One of git's small files, without its line break. */
export function readGitFile(path: string): string | undefined {
  return statOf(path)?.isFile() ? readTextFile(path)?.replace(/\n+$/, "") : undefined;
}

function gitDirIn(directory: string): string | undefined {
  const dotGit = pathFrom(directory, ".git");
  const stats = statOf(dotGit);
  if (stats?.isFile()) return pathFrom(directory, readGitFile(dotGit)?.replace(/^gitdir: /, "") ?? ".git");
  if (stats && statOf(`${dotGit}/HEAD`)) return dotGit;
  const isGitDir = statOf(`${directory}/HEAD`) && (statOf(`${directory}/objects`) || statOf(`${directory}/commondir`));
  return isGitDir ? directory : undefined;
}

/**
 * The repository that git will most likely find, at the cost of no process. Git has the last word (ownership,
 * wrappers), so this serves to notice changes and to draw a prompt before git has answered.
 */
export function discover({ cwd, env }: { cwd: string; env: Environment }): Discovery | undefined {
  if (env.GIT_DIR) return { gitDir: pathFrom(cwd, env.GIT_DIR), top: cwd };
  const ceilings = env.GIT_CEILING_DIRECTORIES?.split(":") ?? [];
  for (let top = cwd; top === cwd || !ceilings.includes(top); top = dirname(top)) {
    const gitDir = gitDirIn(top);
    if (gitDir) return { gitDir, top };
    if (top === "/") break;
  }
  return undefined;
}

/** Where a linked worktree's shared files are. */
export function commonDirOf(gitDir: string): string {
  const link = readGitFile(`${gitDir}/commondir`);
  return link ? pathFrom(gitDir, link) : gitDir;
}
