// What git makes of its arguments: where it acts, and which command a name stands for.

import { findProgram, pathFrom, physicalPath } from "../process/lookup.ts";
import { splitAlias } from "./aliases.ts";
import { subcommandIndex } from "./arguments.ts";
import { aliasEntry, installedCommands } from "./commands.ts";
import type { Config } from "./config.ts";
import { readConfig } from "./config-cache.ts";
import type { Git } from "./git.ts";
import { withParameters } from "./overrides.ts";

export interface Invocation {
  /** With the directory and the environment that git's own options give the command. */
  readonly git: Git;
  readonly config: Config;
  /** The command and its arguments, with aliases expanded. `--help` has become `help`. */
  readonly words: readonly string[];
  /** The first command word, before any alias was expanded. */
  readonly typedName: string | undefined;
  /** The command is a `git-NAME` on PATH or a `!` alias, so its name says nothing of what it does. */
  readonly isAdded: boolean;
}

const VARIABLE_OF_VALUE: Readonly<Record<string, string>> = { "--git-dir": "GIT_DIR", "--work-tree": "GIT_WORK_TREE" };

/** The only built-ins that an alias can replace. */
const DEPRECATED: readonly string[] = ["pack-redundant", "whatchanged"];

function withVariable(git: Git, name: string, value: string): Git {
  return { ...git, env: { ...git.env, [name]: value } };
}

function withOption(git: Git, option: string, value: string): Git {
  const [, key = "", setting = "true"] = /^([^=]*)(?:=(.*))?$/s.exec(value) ?? [];
  const pathspecs = /^--(literal|glob|noglob|icase)-pathspecs$/.exec(option)?.[1];
  const variable = VARIABLE_OF_VALUE[option];
  if (option === "-C") return { ...git, cwd: physicalPath(pathFrom(git.cwd, value)) };
  if (option === "-c" || option === "--config-env") {
    const override = new Map([[key, option === "-c" ? setting : (git.env[setting] ?? "")]]);
    return { ...git, env: withParameters(git.env, override) };
  }
  if (option === "--bare") return withVariable(git, "GIT_DIR", git.env.GIT_DIR ?? git.cwd);
  if (pathspecs) return withVariable(git, `GIT_${pathspecs.toUpperCase()}_PATHSPECS`, "1");
  return variable ? withVariable(git, variable, value) : git;
}

function withOptions(start: Git, options: readonly string[]): Git {
  return options.reduce((git, option, at) => {
    const [, name = option, attached] = /^(--[^=]*)=(.*)$/s.exec(option) ?? [];
    return withOption(git, name, attached ?? options[at + 1] ?? "");
  }, start);
}

/** In git's order: its own command, else `git-NAME`, else an alias. Git is asked only if the name has a rival. */
async function meaningOf(git: Git, config: Config, name: string): Promise<"own" | "added" | string[]> {
  const alias = aliasEntry(config, name)?.value;
  const isOnPath = !name.includes("/") && findProgram(`git-${name}`, git.env, git.cwd)?.executable === true;
  if (alias === undefined && !isOnPath) return "own";
  if (DEPRECATED.includes(name)) return "added";
  if ((await installedCommands(git, "main")).has(name)) return "own";
  return isOnPath || alias === undefined || alias.startsWith("!") ? "added" : splitAlias(alias);
}

/** `startConfig` is what `start` would list. A last option of git's that lacks its value stays among the words. */
export async function invocationOf(start: Git, args: readonly string[], startConfig: Config): Promise<Invocation> {
  let [git, config, words] = [start, startConfig, args];
  const expanded: string[] = [];
  for (;;) {
    const at = subcommandIndex(words);
    const options = words.slice(0, at > words.length ? words.length - 1 : at);
    const steered = withOptions(git, options);
    if (steered !== git) [git, config] = [steered, await readConfig(steered)];
    words = [...(options.includes("--help") ? ["help"] : []), ...words.slice(options.length)];
    const [name, ...rest] = words;
    const meaning = name === undefined || expanded.includes(name) ? "own" : await meaningOf(git, config, name);
    if (typeof meaning === "string")
      return { git, config, words, typedName: expanded[0] ?? name, isAdded: meaning === "added" };
    expanded.push(name ?? "");
    words = [...meaning, ...rest];
  }
}
