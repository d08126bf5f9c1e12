import type { OptionList, Pattern, WordPattern } from "../rules/pattern.ts";
import type { SourceName } from "../sources/table.ts";

/** A state that takes one word from the line, and offers candidates for it. */
export type Transition =
  | (WordPattern & { readonly next: State })
  | { readonly kind: "source"; readonly name: SourceName; readonly fallback: boolean; readonly next: State }
  | { readonly kind: "opt"; readonly list: OptionList; readonly next: State }
  | { readonly kind: "options"; readonly list: OptionList; readonly next: State }
  | { readonly kind: "pair"; readonly inner: State; readonly next: State }
  | { readonly kind: "after"; readonly separator: string; readonly inner: State; readonly next: State };

export type State =
  | Transition
  | { readonly kind: "fork"; readonly branches: State[] }
  | { readonly kind: "guard"; readonly facts: readonly string[]; readonly present: boolean; readonly next: State };

export const END: State = { kind: "fork", branches: [] };

/** Thompson's construction: the state from which `pattern` leads to `next`. */
export function compile(pattern: Pattern, next: State = END): State {
  switch (pattern.kind) {
    case "sequence":
      return pattern.items.reduceRight((rest: State, item) => compile(item, rest), next);
    case "choice":
      return { kind: "fork", branches: pattern.items.map((item) => compile(item, next)) };
    case "repeat": {
      const loop: State = { kind: "fork", branches: [] };
      const item = compile(pattern.item, pattern.many ? loop : next);
      loop.branches.push(item, next);
      return pattern.optional ? loop : item;
    }
    case "pair":
      return { kind: "pair", inner: compile(pattern.item), next };
    case "after":
      return { kind: "after", separator: pattern.separator, inner: compile(pattern.item), next };
    default:
      return { ...pattern, next };
  }
}

export interface Exit {
  readonly transition: Transition;
  /** Set from `$options` on: these may come between any two words. */
  readonly options: OptionList | undefined;
}

/** The transitions that a state reaches without taking a word, given the facts that hold. */
export function exits(state: State, facts: ReadonlySet<string>): Exit[] {
  const found: Exit[] = [];
  const seen = new Set<State>();
  const pending: [State, OptionList | undefined][] = [[state, undefined]];
  for (let top = pending.pop(); top; top = pending.pop()) {
    const [current, options] = top;
    if (seen.has(current)) continue;
    seen.add(current);
    if (current.kind === "fork") {
      for (const branch of current.branches.toReversed()) pending.push([branch, options]);
    } else if (current.kind === "guard") {
      if (current.facts.some((fact) => facts.has(fact)) === current.present) pending.push([current.next, options]);
    } else {
      found.push({ transition: current, options });
      if (current.kind === "options") pending.push([current.next, current.list]);
    }
  }
  return found;
}
