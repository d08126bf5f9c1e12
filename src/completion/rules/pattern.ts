import type { SourceName } from "../sources/table.ts";

export interface WordPattern {
  readonly kind: "word";
  readonly text: string;
  readonly description?: string;
  /** Offered only if the installed git has such a subcommand. */
  readonly ifReported?: boolean;
}

/** A pattern with its variables resolved. */
export type Pattern =
  | WordPattern
  | { readonly kind: "source"; readonly name: SourceName; readonly fallback: boolean }
  | { readonly kind: "opt" | "options"; readonly list: OptionList }
  | { readonly kind: "sequence" | "choice"; readonly items: readonly Pattern[] }
  | { readonly kind: "repeat"; readonly item: Pattern; readonly optional: boolean; readonly many: boolean }
  | { readonly kind: "guard"; readonly facts: readonly string[]; readonly present: boolean }
  | { readonly kind: "pair"; readonly item: Pattern }
  | { readonly kind: "after"; readonly separator: string; readonly item: Pattern };

export interface Option {
  /** As it is offered, so perhaps ending in `=`. */
  readonly name: string;
  readonly argument: Pattern | undefined;
  readonly description: string | undefined;
}

/** The indented lines of a rule. */
export interface OptionList {
  readonly listed: Option[];
  /** The commands whose options git is asked for. With none, it is the command on the line. */
  readonly askedOfGit: (readonly string[])[];
}

/** Whether a pattern can match no word at all. */
export function isOptional(pattern: Pattern): boolean {
  switch (pattern.kind) {
    case "repeat":
      return pattern.optional || isOptional(pattern.item);
    case "sequence":
      return pattern.items.every(isOptional);
    case "choice":
      return pattern.items.some(isOptional);
    default:
      return pattern.kind === "guard" || pattern.kind === "options";
  }
}
