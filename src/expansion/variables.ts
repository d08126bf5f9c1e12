import { LANDMARKS } from "../git/landmarks.ts";
import { configKey, overriding } from "../git/overrides.ts";
import { excerpt, Failure, Misuse, STATUS } from "../process/failure.ts";
import type { Context } from "./context.ts";
import type { Scope } from "./scope.ts";

export const MAGIC_VARIABLES: readonly string[] = Object.keys(LANDMARKS);

/** Newer than `:set`, so a script's own variable of this name outranks it. */
const YIELDING = "_branch_base";

/** A variable that needs no git. */
export function plainValue(scope: Scope, name: string): string | undefined {
  const first = name[0] ?? "";
  if (first < "A") {
    if (name === "?") return String(scope.status);
    if (name === "#") return scope.variable(name) ?? String(scope.args.length - 1);
    if (/^\d+$/.test(name)) return scope.args[Number(name)];
  }
  if (first === "_" && name !== YIELDING && Object.hasOwn(LANDMARKS, name)) return undefined;
  if (name.includes(".") && configKey(name) !== undefined) return undefined;
  return (
    (scope.scopedNames.has(name) ? undefined : scope.variable(name)) ??
    (/^_[1-9]\d*$/.test(name) ? scope.groups[Number(name.slice(1))] : undefined) ??
    scope.environmentValue(name)
  );
}

/** The value; undefined if it is not set; or why a magic variable has none. */
export async function lookUp(context: Context, name: string): Promise<string | Failure | undefined> {
  const { scope } = context;
  const plain = plainValue(scope, name);
  if (plain !== undefined) return plain;
  const landmark = Object.hasOwn(LANDMARKS, name) ? LANDMARKS[name] : undefined;
  if (landmark) {
    const git = await context.git();
    const answer = await landmark(name === "_upstream" ? overriding(git, scope.overrides) : git);
    return "cause" in answer ? new Failure(answer.cause) : answer.value;
  }
  const key = configKey(name);
  if (key === undefined) return undefined;
  const overridden = scope.overrides.get(key);
  if (overridden !== undefined) return overridden;
  const entry = (await context.config()).last(key);
  return entry ? (entry.value ?? "") : scope.environmentValue(name);
}

/** For `$_branch-backup`, where the name took in what was meant to follow it. */
async function bracesHint(context: Context, name: string): Promise<string | undefined> {
  for (const { index } of [...name.slice(0, 100).matchAll(/[-.]/g)].reverse()) {
    const start = name.slice(0, index);
    if (typeof (await lookUp(context, start)) === "string") return `try \${${start}}${excerpt(name.slice(index))}`;
  }
  return undefined;
}

export async function variableValue(context: Context, name: string, braced: boolean = true): Promise<string> {
  const value = await lookUp(context, name);
  if (typeof value === "string") return value;
  if (value) throw value;
  const isShForm = /^(#.|\w+[:/^,=+?])/.test(name);
  const hint = isShForm
    ? "the forms are ${name:-word}, ${name:?message}, and ${name#pattern} with ##, % and %%"
    : braced
      ? undefined
      : await bracesHint(context, name);
  throw new Failure(`Variable '${excerpt(name)}' is not set`, STATUS.failure, hint);
}

/** For a variable that is about to be given a value, which a magic one would hide. */
export function requireOrdinaryName(name: string): void {
  if (name !== YIELDING && Object.hasOwn(LANDMARKS, name))
    throw new Misuse(`$${name} comes from the repository: choose another name`);
}

/** The key for a dotted name, which git must accept. */
export function requireConfigKey(name: string): string {
  const key = configKey(name);
  if (key !== undefined) return key;
  throw new Misuse(
    `'${excerpt(name)}' is not a valid git configuration name: its first and last parts take only letters, digits and -`,
  );
}
