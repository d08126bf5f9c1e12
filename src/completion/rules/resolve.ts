import { OPERATIONS } from "../../git/operation.ts";
import { isSourceName } from "../sources/table.ts";
import type { Notation } from "./notation.ts";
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

/** What may stand in a condition's parentheses. */
interface Facts {
  readonly accepts: (word: string) => boolean;
  readonly fault: string;
}

const OPTION_FACTS: Facts = {
  accepts: (word) => word.startsWith("-"),
  fault: "$with and $without take options, as in $with(-d|--delete)",
};

const OPERATION_NAMES: readonly string[] = OPERATIONS.map((name) => name.toLowerCase());
const OPERATION_FACTS: Facts = {
  accepts: (word) => OPERATION_NAMES.includes(word),
  fault: `$during and $outside take any of ${OPERATION_NAMES.join(", ")}`,
};

function factsIn(pattern: Pattern, kind: Facts): string[] {
  if (pattern.kind === "choice") return pattern.items.flatMap((item) => factsIn(item, kind));
  if (pattern.kind === "word" && kind.accepts(pattern.text)) return [pattern.text];
  throw new RuleError(kind.fault);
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
      return {
        kind: "guard",
        facts: factsIn(resolve(notation.item, names), OPTION_FACTS),
        present: notation.kind === "with",
      };
    case "during":
    case "outside":
      return {
        kind: "guard",
        facts: factsIn(resolve(notation.item, names), OPERATION_FACTS),
        present: notation.kind === "during",
      };
    default:
      return { ...notation, item: resolve(notation.item, names) };
  }
}
