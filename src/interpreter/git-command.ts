import { leavesDirectory, subcommandIndex } from "../git/arguments.ts";
import { isGitCommand } from "../git/commands.ts";
import type { Config } from "../git/config.ts";
import { overriding } from "../git/overrides.ts";
import { type Prepared, trace } from "./dispatch.ts";
import { type Field, toArguments } from "./expand.ts";
import { Failure } from "./failure.ts";
import {
  currentConfig,
  isTrusted,
  plainGit,
  requireExecutable,
  requireRecentGit,
  trustRepository,
  withScopeOverrides,
} from "./git-access.ts";
import { runProgram } from "./program.ts";
import type { Shell } from "./shell.ts";
import { explainGuardedFailure, requireGuarded } from "./unbidden.ts";

/** These take plain file names, or delete for good. Git matches patterns better itself for all the rest. */
const EXPANDS_GLOBS: ReadonlySet<string> = new Set([
  "am",
  "apply",
  "check-ignore",
  "clean",
  "hash-object",
  "mv",
  "send-email",
  "update-index",
]);

export function dropsGitPrefix(config: Config): boolean {
  const entry = config.last("help.autocorrect");
  return entry !== undefined && !/^(0|false|off|no|never|show|)$/i.test(entry.value ?? "true");
}

export const EXIT_WORDS: readonly string[] = ["exit", "quit"];

/** At the prompt these leave, where git's autocorrect would turn `exit` into `init`. */
export async function asExit(shell: Shell, name: string): Promise<boolean> {
  if (!shell.session.interactive || !EXIT_WORDS.includes(name)) return false;
  return !(await isGitCommand(await plainGit(shell), await currentConfig(shell), name));
}

function readsPatternsFromInput(args: readonly string[]): boolean {
  return args.some((arg, index) =>
    /^-[a-zA-Z]*f(-|\/dev\/stdin)$/.test(arg + (/^-[a-zA-Z]*f$/.test(arg) ? args[index + 1] : "")),
  );
}

const GIT_DIED = 128;

export async function prepareGit(shell: Shell, typed: readonly Field[], piped: boolean): Promise<Prepared> {
  // Each reading checks every file behind it, so one serves the whole command.
  let reading: Promise<Config> | undefined;
  const config = (): Promise<Config> => (reading ??= currentConfig(shell));
  const fields = typed[0]?.text === "git" && dropsGitPrefix(await config()) ? typed.slice(1) : typed;
  const subcommand = fields[subcommandIndex(fields.map((field) => field.text))]?.text ?? "";
  const args = toArguments(shell, fields, EXPANDS_GLOBS.has(subcommand));
  if (subcommand === "grep" && piped && !readsPatternsFromInput(args)) {
    throw new Failure("git's grep ignores the pipe: use !grep to search what is piped in");
  }
  if (!shell.unbidden && !leavesDirectory(args)) trustRepository(shell);
  const plain = await plainGit(shell, config);
  const path = shell.session.dryRun ? undefined : requireExecutable(plain);
  // An older git would run the command without its overrides, and say nothing.
  if (shell.scope.overrides.size > 0) await requireRecentGit(shell, await config());
  const isGuarded = shell.unbidden && !isTrusted(shell);
  const overridden = withScopeOverrides(shell, isGuarded ? await requireGuarded(plain, args) : plain);
  // Git's autocorrect could turn `cd src` into `co src`, which discards changes.
  const { isSlip } = shell.session.services;
  const isAtRisk = isSlip && dropsGitPrefix(await config()) && (await isSlip(shell, args));
  const git = isAtRisk ? overriding(overridden, new Map([["help.autocorrect", "0"]])) : overridden;
  const argv = [...git.argv, ...args];
  await trace(shell, argv);
  return async (inner) => {
    const status = await runProgram(inner, argv, git.env, path);
    if (isGuarded && status === GIT_DIED) await explainGuardedFailure(inner);
    if (status !== 0) await shell.session.services.afterGitFailure?.(inner, args);
    return status;
  };
}
