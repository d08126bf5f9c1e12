import { requireConfigKey } from "../../expansion/variables.ts";
import { configKey } from "../../git/overrides.ts";
import { excerpt, Failure } from "../../process/failure.ts";
import type { Shell } from "../shell.ts";
import type { Builtin } from "./builtin.ts";

export const set: Builtin = {
  parameters: "variable value",
  summary: "Set a variable, or override a git setting",
  details:
    "Read it back as $variable. A dotted name, such as user.name, overrides git's\n" +
    "configuration until gitsh exits. Nothing is written to disk.",
  async run({ scope }: Shell, args: readonly string[]): Promise<number | "usage"> {
    const [name, value] = args;
    if (!name || args.length !== 2) return "usage";
    if (name.includes(".")) scope.setOverride(requireConfigKey(name), value);
    else scope.setVariable(name, value);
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
    const [name, value] = args.length === 1 ? (/^(.*?)=(.*)$/s.exec(args[0] ?? "")?.slice(1) ?? []) : args;
    if (!name || value === undefined || args.length > 2) return "usage";
    if (!/^[A-Za-z_]\w*$/.test(name)) {
      throw new Failure(`export: '${excerpt(name)}' is not a valid name: use letters, digits and _`);
    }
    scope.setEnvironment(name, value);
    return 0;
  },
};
