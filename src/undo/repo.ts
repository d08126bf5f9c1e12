import { subcommandIndex } from "../git/arguments.ts";
import { type Config, parseBoolean } from "../git/config.ts";
import { readConfig } from "../git/config-cache.ts";
import { ask, attempt, type Git, PLAIN_PATHSPECS } from "../git/git.ts";
import { keepsRefsInFiles } from "../git/head.ts";
import { withParameters } from "../git/overrides.ts";
import { commonDirOf } from "../git/trust/discovery.ts";
import { repositoryOf } from "../git/trust/location.ts";
import type { Environment } from "../process/command.ts";
import { encodeUtf8 } from "../process/decode.ts";
import { Failure } from "../process/failure.ts";
import { describeError } from "../process/system-error.ts";

/** A work tree or a bare repository, with a git that stands at its top and runs no hook. */
export interface Repo {
  readonly git: Git;
  readonly config: Config;
  readonly gitDir: string;
  readonly commonDir: string;
  readonly workTree: string | undefined;
  /** The work tree, or the git directory of a bare repository. */
  readonly root: string;
  readonly hashBytes: number;
  /** Refs and reflogs are plain files in the git directory, and not in a reftable or somewhere else. */
  readonly hasRefFiles: boolean;
  /** Git has found that the file system takes `a` and `A` for one name. */
  readonly ignoresCase: boolean;
}

function withoutHooks(env: Environment, { entries }: Config): Environment {
  const hooks = entries.filter(({ key }) => /^hook\..+\.event$/s.test(key));
  const off = hooks.map(({ key }): [string, string] => [key.replace(/event$/, "enabled"), "false"]);
  return withParameters(env, new Map([["core.hookspath", "/dev/null"], ["core.fsmonitor", ""], ...off]));
}

/** `git` finds the repository. `runner` is that git as it is to be run, such as behind the guard. */
export async function openRepo(git: Git, runner: Git = git): Promise<Repo | undefined> {
  const [repository, config] = await Promise.all([repositoryOf(git), readConfig(git)]);
  if (!repository) return undefined;
  const { gitDir } = repository;
  // With --work-tree, git can act on a work tree from outside it.
  const workTree =
    repository.workTree ?? ((await ask(git, ["rev-parse", "--show-toplevel"]))?.slice(0, -1) || undefined);
  const { GIT_INDEX_FILE: _index, GIT_CONFIG: _config, ...inherited } = runner.env;
  const env = { ...inherited, ...PLAIN_PATHSPECS, GIT_DIR: gitDir, ...(workTree && { GIT_WORK_TREE: workTree }) };
  const root = workTree ?? gitDir;
  const ignoreCase = config.last("core.ignorecase");
  return {
    git: { argv: runner.argv, env: withoutHooks(env, config), cwd: root },
    config,
    gitDir,
    commonDir: commonDirOf(gitDir),
    workTree,
    root,
    hashBytes: config.last("extensions.objectformat")?.value === "sha256" ? 32 : 20,
    hasRefFiles: keepsRefsInFiles(gitDir) && !git.env.GIT_REFERENCE_BACKEND?.includes("://"),
    ignoresCase: ignoreCase !== undefined && parseBoolean(ignoreCase.value) === true,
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
export async function run({ git }: Repo, args: readonly string[], options: RunOptions = {}): Promise<string> {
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

export function recordsOf(text: string, end: string): string[] {
  return text.split(end).slice(0, -1);
}

export function zeroHash({ hashBytes }: Repo): string {
  return "00".repeat(hashBytes);
}

export function causeOf(error: unknown): string {
  return error instanceof Failure ? error.message : describeError(error);
}
