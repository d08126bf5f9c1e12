import { parse } from "ini";
import defaultsText from "../../etc/defaults.ini" with { type: "text" };

function flatten(prefix: string, section: object): [string, string][] {
  return Object.entries(section).flatMap(([name, value]: [string, unknown]): [string, string][] =>
    typeof value === "object" && value !== null
      ? flatten(`${prefix}${name}.`, value)
      : [[prefix + name, String(value)]],
  );
}

/** Every setting's default, by its name as the manual spells it: `gitsh.historySize`. */
export const DEFAULT_SETTINGS: ReadonlyMap<string, string> = new Map(flatten("", parse(defaultsText)));
