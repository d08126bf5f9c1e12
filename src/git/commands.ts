import { findProgram, statOf } from "../process/lookup.ts";
import type { Config, ConfigEntry } from "./config.ts";
import { ask, type Git } from "./git.ts";

export type CommandKind = "builtins" | "main";

interface Listed {
  readonly commands: Promise<ReadonlySet<string>>;
  /** Where git keeps its scripts, and when that had last changed before they were listed. */
  scripts?: { readonly directory: string; readonly changed: number | undefined };
}

const listed: Map<string, Listed> = new Map();

export function isGitProgram(name: string = ""): boolean {
  return /(^|\/)git$/.test(name);
}

async function list(git: Git, kind: CommandKind, key: string): Promise<ReadonlySet<string>> {
  const directory = kind === "main" ? (await ask(git, ["--exec-path"]))?.trimEnd() : undefined;
  const entry = listed.get(key);
  if (entry && directory) entry.scripts = { directory, changed: statOf(directory)?.mtimeMs };
  // A wrapper names its own commands among the others.
  const isWrapper = kind === "main" && !isGitProgram(git.argv.at(-1));
  const answer = await ask(git, [`--list-cmds=${kind}${isWrapper ? ",others" : ""}`]);
  if (answer === undefined) listed.delete(key);
  return new Set(answer?.includes("\nstatus\n") ? answer.trimEnd().split("\n") : []);
}

/**
 * The commands that came with this git: those in its executable (`builtins`), or those and its scripts (`main`).
 * Empty if git does not say. Kept for as long as the executable and the directory of scripts are the same.
 */
export function installedCommands(git: Git, kind: CommandKind): Promise<ReadonlySet<string>> {
  const path = findProgram(git.argv[0] ?? "", git.env, git.cwd)?.path ?? "";
  const key = [kind, path, Bun.file(path || "/").lastModified, git.env.GIT_EXEC_PATH, ...git.argv].join("\0");
  const known = listed.get(key);
  if (known && known.scripts?.changed === (known.scripts && statOf(known.scripts.directory)?.mtimeMs))
    return known.commands;
  const commands = list({ ...git, cwd: "/" }, kind, key);
  listed.set(key, { commands });
  return commands;
}

/** The entry that defines an alias. From git 2.54 it may be `alias.NAME.command`, where case counts. */
export function aliasEntry(config: Config, name: string): ConfigEntry | undefined {
  const entries = [config.last(`alias.${name.toLowerCase()}`), config.last(`alias.${name}.command`)];
  return config.entries.findLast((entry) => entries.includes(entry));
}

/** Each alias's body, by its name as git lists it. */
export function aliasesOf(config: Config): Map<string, string> {
  const aliases = config.entries.filter((entry) => entry.key.startsWith("alias."));
  return new Map(aliases.map(({ key, value }) => [key.slice("alias.".length).replace(/\.command$/, ""), value ?? ""]));
}

/** True for an alias, or a `git-NAME` on PATH. */
export function isAddedCommand(git: Git, config: Config, name: string): boolean {
  if (aliasEntry(config, name)) return true;
  return !name.includes("/") && findProgram(`git-${name}`, git.env, git.cwd)?.executable === true;
}

export async function isGitCommand(git: Git, config: Config, name: string): Promise<boolean> {
  return isAddedCommand(git, config, name) || (await installedCommands(git, "main")).has(name);
}
