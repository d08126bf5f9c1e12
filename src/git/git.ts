import { type Captured, type CaptureOptions, capture } from "../process/capture.ts";
import type { Environment } from "../process/command.ts";
import { findProgram, withAbsolutePath } from "../process/lookup.ts";

/** A git, and where to ask it. */
export interface Git {
  /** One word, or a wrapper's several. */
  readonly argv: readonly string[];
  readonly env: Environment;
  readonly cwd: string;
}

// No index.lock, and no fetching of a partial clone's missing objects.
const READ_ONLY: Environment = {
  GIT_OPTIONAL_LOCKS: "0",
  GIT_NO_LAZY_FETCH: "1",
  GIT_ALLOW_PROTOCOL: "none",
};

/** The environment for a git that the user did not ask for. A `git` in the working directory is its last resort. */
export function readOnlyEnvironment({ argv, env, cwd }: Git): Environment {
  const absolute = withAbsolutePath(env);
  return { ...(absolute === env || findProgram(argv[0] ?? "", absolute, cwd) ? absolute : env), ...READ_ONLY };
}

/** Runs git on gitsh's own behalf. Undefined if it could not start or was aborted. */
export function attempt(git: Git, args: readonly string[], options?: CaptureOptions): Promise<Captured | undefined> {
  return capture({ argv: [...git.argv, ...args], env: readOnlyEnvironment(git), cwd: git.cwd }, options);
}

/** Git's standard output if it succeeded. */
export async function ask(git: Git, args: readonly string[], options?: CaptureOptions): Promise<string | undefined> {
  const result = await attempt(git, args, options);
  return result?.status === 0 ? result.stdout : undefined;
}

/** An answer that is one name or hash. Anything else is a wrapper's own talk. */
export async function askWord(
  git: Git,
  args: readonly string[],
  options?: CaptureOptions,
): Promise<string | undefined> {
  return /^([^ \t\n]+)\n$/.exec((await ask(git, args, options)) ?? "")?.[1];
}

/** These would change how a pathspec is read. */
export const PLAIN_PATHSPECS: Environment = {
  GIT_LITERAL_PATHSPECS: "0",
  GIT_GLOB_PATHSPECS: "0",
  GIT_NOGLOB_PATHSPECS: "0",
  GIT_ICASE_PATHSPECS: "0",
};
