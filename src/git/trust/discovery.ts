import { lstatSync, readlinkSync } from "node:fs";
import { dirname } from "node:path";
import type { Environment } from "../../process/command.ts";
import { decodeText } from "../../process/decode.ts";
import { currentContent } from "../../process/file-cache.ts";
import { mayExecute, pathFrom, statOf } from "../../process/lookup.ts";

export interface Discovery {
  readonly gitDir: string;
  /** The directory that holds `.git`, or the git directory itself. */
  readonly top: string;
}

/** One of git's small files, without its line break. */
export function readGitFile(path: string): string | undefined {
  const content = currentContent(path);
  return content && decodeText(content).replace(/\n+$/, "");
}

function isValidHead(path: string): boolean {
  try {
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (stats?.isSymbolicLink()) return readlinkSync(path).startsWith("refs/");
    return (
      stats !== undefined &&
      /^(ref:\s*refs\/|[0-9a-f]{40})/i.test(currentContent(path, stats)?.toString("latin1") ?? "")
    );
  } catch {
    return false;
  }
}

/** By git's own test. */
function isGitDir(directory: string, env: Environment): boolean {
  if (!isValidHead(`${directory}/HEAD`)) return false;
  const common = commonDirOf(directory);
  return mayExecute(env.GIT_OBJECT_DIRECTORY ?? `${common}/objects`) && mayExecute(`${common}/refs`);
}

function gitDirIn(directory: string, env: Environment): string | undefined {
  const dotGit = pathFrom(directory, ".git");
  const stats = statOf(dotGit);
  if (stats?.isFile()) return pathFrom(directory, readGitFile(dotGit)?.replace(/^gitdir: /, "") ?? ".git");
  if (stats && isGitDir(dotGit, env)) return dotGit;
  return isGitDir(directory, env) ? directory : undefined;
}

/**
 * The repository that git will most likely find, at the cost of no process. Git has the last word (ownership,
 * wrappers), so this serves to notice changes and to draw a prompt before git has answered, and never to grant trust.
 */
export function discover({ cwd, env }: { cwd: string; env: Environment }): Discovery | undefined {
  if (env.GIT_DIR) return { gitDir: pathFrom(cwd, env.GIT_DIR), top: cwd };
  const ceilings = env.GIT_CEILING_DIRECTORIES?.split(":") ?? [];
  for (let top = cwd; top === cwd || !ceilings.includes(top); top = dirname(top)) {
    const gitDir = gitDirIn(top, env);
    if (gitDir) {
      const isInReach = top === cwd || env.GIT_DISCOVERY_ACROSS_FILESYSTEM || statOf(top)?.dev === statOf(cwd)?.dev;
      return isInReach ? { gitDir, top } : undefined;
    }
    if (top === "/") break;
  }
  return undefined;
}

/** Where a linked worktree's shared files are. */
export function commonDirOf(gitDir: string): string {
  const link = readGitFile(`${gitDir}/commondir`);
  return link ? pathFrom(gitDir, link) : gitDir;
}
