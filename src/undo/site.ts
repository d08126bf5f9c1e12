import { subcommandIndex } from "../git/arguments.ts";
import { readConfig } from "../git/config-cache.ts";
import { ask, attempt, type Git } from "../git/git.ts";
import { commonDirOf } from "../git/trust/discovery.ts";
import { repositoryOf } from "../git/trust/location.ts";
import type { Environment } from "../process/command.ts";
import { encodeUtf8 } from "../process/decode.ts";
import { Failure } from "../process/failure.ts";
import { describeError } from "../process/system-error.ts";

/** A work tree or a bare repository, with a git that stands at its top and runs no hook. */
export interface Site {
  readonly git: Git;
  readonly gitDir: string;
  readonly commonDir: string;
  readonly workTree: string | undefined;
  readonly hashBytes: number;
}

const NO_HOOKS: readonly string[] = ["-c", "core.hooksPath=/dev/null", "-c", "core.fsmonitor="];

export async function siteOf(git: Git): Promise<Site | undefined> {
  const [repository, config] = await Promise.all([repositoryOf(git), readConfig(git)]);
  if (!repository) return undefined;
  const { gitDir } = repository;
  // With --work-tree, git can act on a work tree from outside it.
  const workTree =
    repository.workTree ?? ((await ask(git, ["rev-parse", "--show-toplevel"]))?.slice(0, -1) || undefined);
  const { GIT_INDEX_FILE: _index, GIT_CONFIG: _config, ...inherited } = git.env;
  const env = { ...inherited, GIT_DIR: gitDir, ...(workTree && { GIT_WORK_TREE: workTree }) };
  return {
    git: { argv: [...git.argv, ...NO_HOOKS], env, cwd: workTree ?? gitDir },
    gitDir,
    commonDir: commonDirOf(gitDir),
    workTree,
    hashBytes: config.last("extensions.objectformat")?.value === "sha256" ? 32 : 20,
  };
}

export interface RunOptions {
  readonly input?: string;
  readonly env?: Environment;
  readonly cwd?: string;
  /** A status that is an answer, not a failure. */
  readonly allowed?: number;
}

/** Git's output, or a failure in git's words. */
export async function run({ git }: Site, args: readonly string[], options: RunOptions = {}): Promise<string> {
  const { input, env, cwd = git.cwd, allowed = 0 } = options;
  const odd = args.find((arg) => !arg.isWellFormed());
  if (odd) throw new Failure(`${odd} is not UTF-8, and cannot be handed to git`);
  const result = await attempt({ ...git, env: { ...git.env, ...env }, cwd }, args, {
    keepStderr: true,
    input: input ? encodeUtf8(input) : undefined,
  });
  if (result && (result.status === 0 || result.status === allowed)) return result.stdout;
  const said = /^(?:fatal|error): (.*)/m.exec(result?.stderr ?? "")?.[1];
  throw new Failure(said ?? `git ${args[subcommandIndex(args)]} did not finish`);
}

export function terminated(records: Iterable<string>, end: string): string {
  return Array.from(records, (record) => record + end).join("");
}

export function recordsOf(text: string | null, end: string): string[] {
  return text ? text.split(end).slice(0, -1) : [];
}

export function causeOf(error: unknown): string {
  return error instanceof Failure ? error.message : describeError(error);
}
