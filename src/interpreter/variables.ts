import { LANDMARKS } from "../git/landmarks.ts";
import { configKey } from "../git/overrides.ts";
import { excerpt, Failure } from "./failure.ts";
import { currentConfig, plainGit, requireRecentGit, withScopeOverrides } from "./git-access.ts";
import type { Shell } from "./shell.ts";

export const MAGIC_VARIABLES: readonly string[] = Object.keys(LANDMARKS);

async function lookUp(shell: Shell, name: string): Promise<string | undefined> {
  const { scope, session } = shell;
  if (name === "?") return String(scope.status);
  if (/^\d+$/.test(name)) return session.args[Number(name)];
  const landmark = MAGIC_VARIABLES.includes(name) ? LANDMARKS[name] : undefined;
  if (landmark) {
    const git = await plainGit(shell);
    const answer = await landmark(name === "_upstream" ? withScopeOverrides(shell, git) : git);
    if ("cause" in answer) throw new Failure(answer.cause);
    return answer.value;
  }
  const key = configKey(name);
  if (key === undefined) {
    return (scope.scopedNames.has(name) ? undefined : scope.variable(name)) ?? scope.environmentValue(name);
  }
  const overridden = scope.overrides.get(key);
  if (overridden !== undefined) return overridden;
  const config = await currentConfig(shell);
  if (!config.complete) await requireRecentGit(shell, config);
  const entry = config.last(key);
  return entry ? (entry.value ?? "") : scope.environmentValue(name);
}

export async function variableValue(shell: Shell, name: string): Promise<string> {
  const value = await lookUp(shell, name);
  if (value === undefined) throw new Failure(`Variable '${excerpt(name)}' is not set`);
  return value;
}

/** The key for a dotted name, which git must accept. */
export function requireConfigKey(name: string): string {
  const key = configKey(name);
  if (key !== undefined) return key;
  throw new Failure(
    `'${excerpt(name)}' is not a valid git configuration name: its first and last parts take only letters, digits and -`,
  );
}
