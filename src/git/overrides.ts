import { type Environment, singleQuoted } from "../process/command.ts";
import type { Git } from "./git.ts";

export type Overrides = ReadonlyMap<string, string>;

/** The key as git lists it, with its section and last part in lower case. Undefined if git would reject it. */
export function configKey(name: string): string | undefined {
  const match = /^([A-Za-z0-9-]+)(\.(?:[^\n]*\.)?)([A-Za-z][A-Za-z0-9-]*)$/.exec(name);
  return match ? `${match[1]?.toLowerCase()}${match[2]}${match[3]?.toLowerCase()}` : undefined;
}

/** As `git -c` hands them down. Before git 2.33, only these reach submodules. */
export function withParameters(env: Environment, overrides: Overrides): Environment {
  const pairs = Array.from(overrides, ([key, value]) => `${singleQuoted(key)}=${singleQuoted(value)}`);
  return { ...env, GIT_CONFIG_PARAMETERS: [env.GIT_CONFIG_PARAMETERS || [], pairs].flat().join(" ") };
}

/** The environment in which every git sees the overrides, after any that it inherits. */
export function withOverrides(env: Environment, overrides: Overrides): Environment {
  if (overrides.size === 0) return env;
  // What `git -c` hands down outranks the numbered variables.
  if (env.GIT_CONFIG_PARAMETERS) return withParameters(env, overrides);
  const result = { ...env };
  let count = Number.parseInt(env.GIT_CONFIG_COUNT ?? "", 10) || 0;
  for (const [key, value] of overrides) {
    result[`GIT_CONFIG_KEY_${count}`] = key;
    result[`GIT_CONFIG_VALUE_${count}`] = value;
    count += 1;
  }
  result.GIT_CONFIG_COUNT = String(count);
  return result;
}

export function overriding(git: Git, overrides: Overrides): Git {
  return { ...git, env: withOverrides(git.env, overrides) };
}
