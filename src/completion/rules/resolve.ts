import { OPERATIONS } from "../../git/operation.ts";
import { isSourceName } from "../sources/table.ts";
import type { Notation } from "./lines.ts";
import type { OptionList, Pattern } from "./pattern.ts";

/** What a `$name =` block stands for: a pattern within a line, and a group of options on a line of its own. */
export interface Definition {
  readonly pattern: Pattern;
  readonly options: OptionList;
}

export interface Names {
  readonly definitions: ReadonlyMap<string, Definition>;
  /** What `$opt` and `$options` offer; only the first line of a rule has it. */
  readonly options?: OptionList;
}

export class RuleError extends Error {
  constructor(
    cause: string,
    readonly column?: number,
  ) {
    super(cause);
  }
}

export function isPredefined(name: string): boolean {
  return name === "opt" || name === "options" || isSourceName(name);
}

function resolveVariable({ name, column, fallback }: Notation & { kind: "variable" }, names: Names): Pattern {
  if (isSourceName(name)) return { kind: "source", name, fallback: fallback === true };
  const defined = names.definitions.get(name);
  if (!defined && !isPredefined(name)) throw new RuleError(`unknown variable $${name}`, column);
  if (fallback) throw new RuleError(`fallback:: cannot be used with $${name}`, column);
  if (defined) return defined.pattern;
  if (!names.options) throw new RuleError(`$${name} belongs on the first line of a rule`, column);
  return { kind: name === "opt" ? "opt" : "options", list: names.options };
}

function optionNames(pattern: Pattern): string[] {
  if (pattern.kind === "choice") return pattern.items.flatMap(optionNames);
  if (pattern.kind === "word" && pattern.text.startsWith("-")) return [pattern.text];
  throw new RuleError("$with and $without take options, as in $with(-d|--delete)");
}

function operationNames(pattern: Pattern): string[] {
  const known = OPERATIONS.map((name) => name.toLowerCase());
  if (pattern.kind === "choice") return pattern.items.flatMap(operationNames);
  if (pattern.kind === "word" && known.includes(pattern.text)) return [pattern.text];
  throw new RuleError(`$during and $outside take any of ${known.join(", ")}`);
}

/** Throws a RuleError for a variable that cannot stand where it does. */
export function resolve(notation: Notation, names: Names): Pattern {
  switch (notation.kind) {
    case "word":
      return notation;
    case "variable":
      return resolveVariable(notation, names);
    case "sequence":
    case "choice":
      return { kind: notation.kind, items: notation.items.map((item) => resolve(item, names)) };
    case "with":
    case "without":
      return { kind: "guard", facts: optionNames(resolve(notation.item, names)), present: notation.kind === "with" };
    case "during":
    case "outside":
      return {
        kind: "guard",
        facts: operationNames(resolve(notation.item, names)),
        present: notation.kind === "during",
      };
    default:
      return { ...notation, item: resolve(notation.item, names) };
  }
}
