import { expandHome } from "../../expansion/home.ts";
import type { Config } from "../../git/config.ts";
import { readConfig } from "../../git/config-cache.ts";
import type { Git } from "../../git/git.ts";
import { overriding, withOverrides } from "../../git/overrides.ts";
import { guard } from "../../git/trust/guard.ts";
import { OLDEST_GIT, outdatedVersion } from "../../git/version.ts";
import { Failure, STATUS } from "../../process/failure.ts";
import { findProgram, isExecutable, pathFrom } from "../../process/lookup.ts";
import { parse } from "../../syntax/parse.ts";
import { literalText } from "../../syntax/walk.ts";
import type { Shell } from "../shell.ts";

function splitIntoWords(shell: Shell, command: string, base: string): string[] {
  if (command.includes("/") && isExecutable(pathFrom(base, command))) return [command];
  const { body, problem } = parse(command);
  const only = body[0];
  const isPlain = !problem && body.length === 1 && only?.type === "command" && only.settings.length === 0;
  const words = isPlain
    ? only.words.map((word) => literalText(word.parts) ?? command.slice(word.start, word.end))
    : command.trim().split(/\s+/);
  return words.map((word) => expandHome(shell.scope, word));
}

/** A relative path to the program counts from `base`. */
function argvOf(shell: Shell, command: string, base: string): string[] {
  const [program = "", ...args] = splitIntoWords(shell, command, base);
  return [base !== shell.scope.cwd && program.includes("/") ? pathFrom(base, program) : program, ...args];
}

function gitNamed(shell: Shell, command: string | undefined, base: string): Git {
  const { cwd, env, overrides } = shell.scope;
  // Most overrides are laid over the answers instead, so that a `:set` does not cost a new listing.
  const steering = new Map([...overrides].filter(([key]) => /^(include|includeif|safe)\./.test(key)));
  return {
    argv: command === undefined ? ["git"] : argvOf(shell, command, base),
    env: withOverrides(env, steering),
    cwd,
  };
}

/** Whether programs that this repository names may run. */
export function isTrusted(shell: Shell): Promise<boolean> {
  return shell.session.trust.covers(gitForConfig(shell));
}

export function trustRepository(shell: Shell): Promise<void> {
  return shell.session.trust.grant(gitForConfig(shell));
}

/** The git that settings are read with: `--git`, or PATH's. */
export function gitForConfig(shell: Shell): Git {
  return gitNamed(shell, shell.session.gitOption, shell.session.startDirectory);
}

const overlaid: WeakMap<object, { base: Config; config: Config }> = new WeakMap();

/** Git's configuration as the next command will see it. */
export async function currentConfig(shell: Shell): Promise<Config> {
  const { overrides } = shell.scope;
  const base = await readConfig(gitForConfig(shell));
  const known = overlaid.get(overrides);
  if (known?.base === base) return known.config;
  const config = base.with(overrides);
  overlaid.set(overrides, { base, config });
  return config;
}

/** Each reading checks every file behind it, so one serves a whole command, if it needs any. */
export function configOnce(shell: Shell): () => Promise<Config> {
  let reading: Promise<Config> | undefined;
  return () => (reading ??= currentConfig(shell));
}

/** The git in use, without the `:set` overrides: the one to locate the repository with. */
export async function gitWithoutOverrides(
  shell: Shell,
  configOf: () => Promise<Config> = () => currentConfig(shell),
): Promise<Git> {
  if (shell.session.gitOption !== undefined) return gitForConfig(shell);
  const config = await configOf();
  const last = config.last("gitsh.gitcommand");
  const entry = last?.fromRepository && !(await isTrusted(shell)) ? config.lastOfUser("gitsh.gitcommand") : last;
  return gitNamed(shell, entry?.value?.trim() || undefined, shell.scope.cwd);
}

export function withScopeOverrides(shell: Shell, git: Git): Git {
  return overriding(git, shell.scope.overrides);
}

/**
 * The git to ask about files, history and refs on gitsh's own behalf. Until the repository is trusted it is guarded,
 * and undefined if it cannot be. The guard does not reach into submodules: see git/trust/guard.ts.
 */
export async function gitGuardedUntilTrusted(shell: Shell): Promise<Git | undefined> {
  const git = await gitWithoutOverrides(shell);
  const safe = (await isTrusted(shell)) ? git : await guard(git);
  return safe && withScopeOverrides(shell, safe);
}

/** For Tab, lists and previews. Guarded even where the user has run git: browsing is no request to run anything. */
export async function gitAlwaysGuarded(shell: Shell, plain: Git, config: Config): Promise<Git | undefined> {
  const guarded = await guard(plain);
  // A file that is offered though unchanged does less harm than a git that gives up for want of its filter.
  const filters = config.entries.filter(({ key }) => /^filter\..+\.(clean|process)$/s.test(key));
  const lenient = new Map(filters.map(({ key }) => [key.replace(/\w+$/, "required"), "false"]));
  return guarded && withScopeOverrides(shell, overriding(guarded, lenient));
}

/** The executable's path, or a failure that says how to mend it. */
export function requireExecutable(git: Git): string {
  const name = git.argv[0] ?? "";
  const program = findProgram(name, git.env, git.cwd);
  if (program?.executable) return program.path;
  const cause = program ? "is not executable" : "was not found";
  const remedy = "install git on your PATH, or name one with --git or gitsh.gitCommand";
  throw new Failure(`cannot run git: '${name}' ${cause}; ${remedy}`, STATUS.noGit);
}

/** Costs a process only if the configuration's listing has already shown that something is amiss. */
export async function requireRecentGit(shell: Shell, config: Config): Promise<void> {
  if (config.takesOverrides) return;
  const version = await outdatedVersion(gitForConfig(shell));
  if (version)
    throw new Failure(`git ${version} is too old: gitsh needs ${OLDEST_GIT} or later to handle configuration`);
}
