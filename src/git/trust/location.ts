import { dirname, resolve } from "node:path";
import { pathFrom } from "../../process/lookup.ts";
import type { Config } from "../config.ts";
import { readConfig } from "../config-cache.ts";
import { attempt, type Git } from "../git.ts";
import { discover, readGitFile } from "./discovery.ts";

export interface Repository {
  readonly gitDir: string;
  /** Undefined in a bare repository, and inside a git directory. `core.worktree` can put it anywhere. */
  readonly workTree: string | undefined;
}

/** "unknown" is an answer that could not be had or read. */
export type Location = Repository | "none" | "unknown";

async function askLocation(git: Git): Promise<Location> {
  const result = await attempt(git, ["rev-parse", "--absolute-git-dir", "--is-inside-work-tree", "--show-cdup"]);
  if (result?.status === 128) return "none";
  // From outside the work tree, git gives its whole path.
  const match = /^(\/.*?)\n(?:true\n((?:\.\.\/)*)\n|false\n(?:(\/.*)\n|\n?))$/s.exec(result?.stdout ?? "");
  if (!match?.[1]) return "unknown";
  const top = match[2] ?? match[3];
  return { gitDir: match[1], workTree: top === undefined ? undefined : resolve(git.cwd, top) };
}

/** In the plainest layout, the listing of the configuration has already shown which repository git accepted. */
function inferLocation(git: Git, config: Config): Repository | undefined {
  const found = discover(git);
  if (!found || found.gitDir !== pathFrom(found.top, ".git")) return undefined;
  const isSteered = ["GIT_DIR", "GIT_WORK_TREE", "GIT_COMMON_DIR"].some((name) => name in git.env);
  const bare = config.last("core.bare");
  // Git names the file this way only once it has moved to the top of a work tree.
  const isPlain = bare?.file === ".git/config" && bare.value === "false" && !config.last("core.worktree");
  return isPlain && !isSteered && git.argv.length === 1 ? { gitDir: found.gitDir, workTree: found.top } : undefined;
}

// Whatever moves a repository also changes which configuration applies, so both stay fresh together.
const known: WeakMap<Promise<Config>, Promise<Location>> = new WeakMap();

export async function locate(git: Git): Promise<Location> {
  const config = readConfig(git);
  const asked = known.get(config) ?? config.then((listed) => inferLocation(git, listed) ?? askLocation(git));
  known.set(config, asked);
  const location = await asked;
  if (location === "unknown") known.delete(config);
  return location;
}

export async function repositoryOf(git: Git): Promise<Repository | undefined> {
  const location = await locate(git);
  return typeof location === "string" ? undefined : location;
}

/** The top of the work tree, also from inside its git directory, or else of a bare repository. */
export function rootOf({ gitDir, workTree }: Repository): string {
  const dotGit = readGitFile(`${gitDir}/gitdir`) ?? gitDir;
  return workTree ?? (dotGit.endsWith("/.git") ? dirname(pathFrom(gitDir, dotGit)) : gitDir);
}
