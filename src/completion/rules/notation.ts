import type { WordPattern } from "./pattern.ts";

/** A pattern as written, with its variables still names. */
export type Notation =
  | WordPattern
  | { readonly kind: "variable"; readonly name: string; readonly column: number; readonly fallback?: boolean }
  | { readonly kind: "sequence" | "choice"; readonly items: readonly Notation[] }
  | { readonly kind: "repeat"; readonly item: Notation; readonly optional: boolean; readonly many: boolean }
  | { readonly kind: "with" | "without" | "during" | "outside"; readonly item: Notation }
  | { readonly kind: "pair"; readonly item: Notation }
  | { readonly kind: "after"; readonly separator: string; readonly item: Notation };

export type Head =
  | { readonly kind: "rule"; readonly pattern: Notation; readonly description?: string }
  | { readonly kind: "definition"; readonly name: string; readonly pattern?: Notation };

/** An indented line. */
export type Entry =
  | { readonly kind: "git"; readonly command: readonly string[] }
  | {
      readonly kind: "named";
      readonly names: readonly string[];
      readonly pattern?: Notation;
      readonly description?: string;
    }
  | { readonly kind: "unnamed"; readonly pattern: Notation };
