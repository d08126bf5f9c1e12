import { LANDMARKS } from "../git/landmarks.ts";
import { configKey, overriding } from "../git/overrides.ts";
import { excerpt, Failure } from "../process/failure.ts";
import type { Context } from "./context.ts";

export const MAGIC_VARIABLES: readonly string[] = Object.keys(LANDMARKS);

async function lookUp(context: Context, name: string): Promise<string | undefined> {
  const { scope } = context;
  if (name === "?") return String(scope.status);
  if (/^\d+$/.test(name)) return scope.args[Number(name)];
  const landmark = MAGIC_VARIABLES.includes(name) ? LANDMARKS[name] : undefined;
  if (landmark) {
    const git = await context.git();
    const answer = await landmark(name === "_upstream" ? overriding(git, scope.overrides) : git);
    if ("cause" in answer) throw new Failure(answer.cause);
    return answer.value;
  }
  const key = configKey(name);
  if (key === undefined) {
    return (scope.scopedNames.has(name) ? undefined : scope.variable(name)) ?? scope.environmentValue(name);
  }
  const overridden = scope.overrides.get(key);
  if (overridden !== undefined) return overridden;
  const entry = (await context.config()).last(key);
  return entry ? (entry.value ?? "") : scope.environmentValue(name);
}

export async function variableValue(context: Context, name: string): Promise<string> {
  const value = await lookUp(context, name);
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
