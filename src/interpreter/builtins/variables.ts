import { printable } from "../../editor/printable.ts";
import type { Scope } from "../../expansion/scope.ts";
import { requireConfigKey, requireOrdinaryName } from "../../expansion/variables.ts";
import { configKey } from "../../git/overrides.ts";
import { commandLine } from "../../process/command.ts";
import { excerpt, Misuse } from "../../process/failure.ts";
import { print } from "../output.ts";
import type { Shell } from "../shell.ts";
import type { Builtin } from "./builtin.ts";

function assign(scope: Scope, name: string, value: string | undefined): void {
  if (name.includes(".")) scope.setOverride(requireConfigKey(name), value);
  else scope.setVariable(name, value);
}

async function listVariables(shell: Shell): Promise<number> {
  const { scope } = shell;
  const values = new Map([
    ...scope.variableNames().map((name) => [name, scope.variable(name)] as const),
    ...scope.overrides,
  ]);
  const lines = [...values.keys()].sort().map((name) => `${printable(commandLine([name, values.get(name) ?? ""]))}\n`);
  await print(shell, lines.join(""));
  return 0;
}

export const set: Builtin = {
  parameters: "variable value",
  summary: "Set a variable, or override a git setting",
  details:
    "Read it back as $variable. A dotted name, such as user.name, overrides git's\n" +
    "configuration until gitsh exits. Nothing is written to disk.\n" +
    ":set --list shows what has been set.",
  run(shell: Shell, args: readonly string[]): number | "usage" | Promise<number> {
    const [name, value] = args;
    if (name === "--list" && args.length === 1) return listVariables(shell);
    if (!name || args.length !== 2) return "usage";
    assign(shell.scope, name, value);
    return 0;
  },
};

export const local: Builtin = {
  parameters: "variable value",
  summary: "Set a variable or a git setting until the function returns",
  details: "Functions that are called meanwhile see it too.",
  run({ scope, within }: Shell, args: readonly string[]): number | "usage" {
    const [name, value] = args;
    if (!name || args.length !== 2) return "usage";
    if (!within.call) throw new Misuse("local: not in a function");
    requireOrdinaryName(name);
    const before = name.includes(".") ? scope.overrides.get(requireConfigKey(name)) : scope.variable(name);
    within.call.restores.push(() => assign(scope, name, before));
    assign(scope, name, value);
    return 0;
  },
};

export const unset: Builtin = {
  parameters: "name...",
  summary: "Forget variables, overrides and environment variables",
  details: "After an override is gone, git's own configuration shows again.",
  async run({ scope }: Shell, names: readonly string[]): Promise<number | "usage"> {
    if (names.length === 0) return "usage";
    for (const name of names) {
      scope.setVariable(name, undefined);
      scope.setEnvironment(name, undefined);
      scope.setOverride(configKey(name) ?? name, undefined);
    }
    return 0;
  },
};

export const exportVariable: Builtin = {
  parameters: "NAME value",
  summary: "Set an environment variable",
  takes: "assignments",
  details: "Every later command sees it. :export NAME=value does the same.",
  async run({ scope }: Shell, args: readonly string[]): Promise<number | "usage"> {
    const assignments = args.map((arg) => /^(.*?)=(.*)$/s.exec(arg)?.slice(1));
    for (const [name, value, extra] of assignments.every((pair) => pair !== undefined) && args.length > 0
      ? assignments
      : [args]) {
      if (!name || value === undefined || extra !== undefined) return "usage";
      if (!/^[A-Za-z_]\w*$/.test(name)) {
        throw new Misuse(`export: '${excerpt(name)}' is not a valid name: use letters, digits and _`);
      }
      scope.setEnvironment(name, value);
    }
    return 0;
  },
};
