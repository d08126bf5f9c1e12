import { dirname } from "node:path";
import { currentContent } from "../process/file-cache.ts";
import { isSettled } from "../process/file-stamp.ts";
import { findProgram, pathFrom, physicalPath, statOf } from "../process/lookup.ts";
import { type Config, listConfig } from "./config.ts";
import type { Git } from "./git.ts";
import { commonDirOf, type Discovery, discover } from "./trust/discovery.ts";

const CACHE_SIZE = 32;
const STEERS_CONFIG: RegExp =
  /^(HOME|XDG_CONFIG_HOME|PATH|GIT_(DIR|WORK_TREE|COMMON_DIR|CONFIG_.*|CEILING_.*|DISCOVERY_.*))$/;

interface Cached {
  readonly config: Promise<Config>;
  readonly gitPrefix: string;
  /** Files that the last answer depended on, beyond the usual ones. */
  otherFiles: readonly string[];
  /** Of every file, taken before git was asked. */
  fingerprint: string | undefined;
}

const cache: Map<string, Cached> = new Map();

/** Where git is installed, and so where it may keep its system configuration. */
function prefixOf({ argv, env, cwd }: Git): string {
  return dirname(dirname(findProgram(argv[0] ?? "", env, cwd)?.path ?? "/"));
}

function repositoryFile({ env, cwd }: Git, { gitDir }: Discovery): string {
  return pathFrom(cwd, `${env.GIT_COMMON_DIR ?? commonDirOf(gitDir)}/config`);
}

function usualFiles(git: Git, gitPrefix: string, found: Discovery | undefined): string[] {
  const { env, cwd } = git;
  const home = env.HOME ?? "";
  const files = [
    ...(env.GIT_CONFIG_SYSTEM ? [env.GIT_CONFIG_SYSTEM] : ["/etc/gitconfig", `${gitPrefix}/etc/gitconfig`]),
    ...(env.GIT_CONFIG_GLOBAL ? [env.GIT_CONFIG_GLOBAL] : []),
    `${home}/.gitconfig`,
    `${env.XDG_CONFIG_HOME || `${home}/.config`}/git/config`,
  ];
  if (found) files.push(repositoryFile(git, found), `${found.gitDir}/config.worktree`);
  return files.map((file) => pathFrom(cwd, file));
}

/** The files that gave entries, and those that an include names, even if missing or not now included. */
function filesBehind(config: Config, git: Git, found: Discovery | undefined): Set<string> {
  const files = new Set<string>();
  for (const { key, value, file } of config.entries) {
    const origin = file && pathFrom(found?.top ?? git.cwd, file);
    if (origin) files.add(origin);
    if (!key.startsWith("include") || !value) continue;
    files.add(
      pathFrom(
        dirname(origin ?? "/"),
        value.replace(/^~(?=\/)/, () => git.env.HOME ?? ""),
      ),
    );
    if (found && key.startsWith("includeif.onbranch:")) {
      files.add(`${found.gitDir}/HEAD`).add(`${found.gitDir}/reftable/tables.list`);
    }
  }
  return files;
}

/** False if git refused the repository that is being watched, or took another: no file would show that to change. */
function isOfRepository({ entries }: Config, git: Git, found: Discovery | undefined): boolean {
  const file = entries.find((entry) => entry.fromRepository)?.file;
  if (!found || file === undefined) return !found && file === undefined;
  return physicalPath(pathFrom(found.top, file)) === physicalPath(repositoryFile(git, found));
}

function fingerprintOf(files: readonly string[]): string {
  return files.map((file) => `${file}\0${currentContent(file)?.toString("latin1") ?? ""}`).join("\0");
}

/** Git's configuration as it is now. It is the same object, and costs no process, for as long as no file changes. */
export function readConfig(git: Git): Promise<Config> {
  const found = discover(git);
  const steering = Object.keys(git.env).filter((name) => STEERS_CONFIG.test(name));
  const key = [git.cwd, ...git.argv, ...steering.map((name) => `${name}=${git.env[name]}`)].join("\0");
  const previous = cache.get(key);
  const gitPrefix = previous?.gitPrefix ?? prefixOf(git);
  const usual = usualFiles(git, gitPrefix, found);
  const otherFiles = previous?.otherFiles ?? [];
  const fingerprint = fingerprintOf([...usual, ...otherFiles]);
  if (previous?.fingerprint === fingerprint) return previous.config;

  const askedAt = Date.now();
  const cached: Cached = {
    gitPrefix,
    otherFiles,
    fingerprint,
    config: listConfig(git).then((config) => {
      const added = [...filesBehind(config, git, found)].filter((f) => !usual.includes(f) && !otherFiles.includes(f));
      cached.otherFiles = [...otherFiles, ...added];
      // A file that is only now known may have changed since git read it, unless it is plainly older.
      const settled = added.map((file) => statOf(file)).every((stats) => !stats || isSettled(stats, askedAt));
      if (!config.complete || !settled || !isOfRepository(config, git, found)) cached.fingerprint = undefined;
      else if (added.length > 0) cached.fingerprint = `${fingerprint}\0${fingerprintOf(added)}`;
      return config;
    }),
  };
  cache.delete(key);
  cache.set(key, cached);
  if (cache.size > CACHE_SIZE) cache.delete(cache.keys().next().value ?? "");
  return cached.config;
}
