import { expandValue } from "../expansion/expand.ts";
import type { Scope } from "../expansion/scope.ts";
import { requireConfigKey } from "../expansion/variables.ts";
import type { Setting } from "../syntax/tree.ts";
import { contextOf } from "./context.ts";
import type { Shell } from "./shell.ts";

/** Gives the function that undoes it. */
function apply(scope: Scope, name: string, value: string): () => void {
  if (name.includes(".")) {
    const key = requireConfigKey(name);
    const before = scope.overrides.get(key);
    scope.setOverride(key, value);
    return () => scope.setOverride(key, before);
  }
  const before = scope.environmentValue(name);
  const { scopedNames } = scope;
  scope.setEnvironment(name, value);
  scope.scopedNames = new Set(scopedNames).add(name);
  return () => {
    scope.setEnvironment(name, before);
    scope.scopedNames = scopedNames;
  };
}

async function underSettings(shell: Shell, settings: readonly Setting[], run: () => Promise<number>): Promise<number> {
  const undo: (() => void)[] = [];
  try {
    for (const setting of settings)
      undo.push(apply(shell.scope, setting.name, await expandValue(contextOf(shell), setting)));
    return await run();
  } finally {
    for (const step of undo.reverse()) step();
  }
}

/** Runs under `NAME=value` settings. Only those names get their old values back. */
export function withSettings(shell: Shell, settings: readonly Setting[], run: () => Promise<number>): Promise<number> {
  return settings.length === 0 ? run() : underSettings(shell, settings, run);
}
