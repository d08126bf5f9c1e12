import { splitAlias } from "../../git/aliases.ts";
import { subcommandIndex } from "../../git/arguments.ts";
import { aliasesOf } from "../../git/commands.ts";
import type { Config } from "../../git/config.ts";
import { readConfig } from "../../git/config-cache.ts";
import type { Git } from "../../git/git.ts";
import { pathFrom, physicalPath } from "../../process/lookup.ts";
import type { Reach } from "./reach.ts";
import { ANYTHING, isInTable, reachOf } from "./table.ts";

/** A git command that can change something. */
export interface Invocation {
  /** As git's own options, such as -C, leave it. */
  readonly git: Git;
  readonly name: string;
  readonly reach: Reach;
}

const VARIABLES: Readonly<Record<string, string>> = { "--git-dir": "GIT_DIR", "--work-tree": "GIT_WORK_TREE" };

function steered(git: Git, options: readonly string[]): Git {
  const [option, value = ""] = options;
  if (option === undefined) return git;
  const [, name = "", attached] = /^(--git-dir|--work-tree)(?:=(.*))?$/s.exec(option) ?? [];
  const variable = VARIABLES[name];
  if (variable) {
    const env = { ...git.env, [variable]: attached ?? value };
    return steered({ ...git, env }, options.slice(attached === undefined ? 2 : 1));
  }
  if (option === "-C") return steered({ ...git, cwd: physicalPath(pathFrom(git.cwd, value)) }, options.slice(2));
  return steered({ ...git, argv: [...git.argv, option] }, options.slice(1));
}

/** Undefined for a command that only reads. `config` is what `start` would list. */
export async function invocationOf(
  start: Git,
  args: readonly string[],
  config: Config,
  aliases: readonly string[] = [],
): Promise<Invocation | undefined> {
  const at = subcommandIndex(args);
  const name = args[at];
  if (name === undefined || args.slice(0, at).some((arg) => /^(-[hv]|--help|--version)$/.test(arg))) return undefined;
  const git = steered(start, args.slice(0, at));
  const rest = args.slice(at + 1);
  if (isInTable(name)) {
    const reach = reachOf(name, rest);
    return reach && { git, name: aliases[0] ?? name, reach };
  }
  const there = git === start ? config : await readConfig(git);
  const body = aliasesOf(there).get(name.toLowerCase());
  if (!body || body.startsWith("!") || aliases.includes(name))
    return { git, name: aliases[0] ?? name, reach: ANYTHING };
  return invocationOf(git, [...splitAlias(body), ...rest], there, [...aliases, name]);
}
