import type { Sought } from "../git/listings/sought.ts";
import { fold, matchedStretches, patternOf, type Stretch, TIER, type Tier, tierOf } from "../matching/tiers.ts";
import type { Batch } from "./sources/source.ts";

/** What says that a word is an option, a variable or a built-in. A name must share it, and is matched behind it. */
const SIGIL = /^(--no-|--?|\$\{?|:)?/;

/** How the names of one batch compare with what is typed. */
export interface Likeness {
  tier(name: string): Tier;
  stretches(name: string): Stretch[];
}

/** The part of the word that a batch's names stand for, in lower case if its case does not matter. */
export function typedFor(batch: Batch, { typed, ignoreCase }: Pick<Sought, "typed" | "ignoreCase">): string {
  const own = typed.slice(batch.lead?.length);
  return (batch.ignoreCase ?? ignoreCase) ? fold(own) : own;
}

export function likenessTo(typed: string): Likeness {
  const sigil = SIGIL.exec(typed)?.[0] ?? "";
  const pattern = patternOf(typed.slice(sigil.length));
  return {
    tier(name: string): Tier {
      // Short options are a letter each, so no other one is like what is typed.
      if (!name.startsWith(sigil) || sigil === "-") return TIER.none;
      const tier = tierOf(pattern, name.slice(sigil.length));
      if (!name.startsWith("--")) return tier;
      return tier === TIER.subsequence || (name.startsWith("--no-") && !typed.startsWith("--no")) ? TIER.none : tier;
    },
    stretches(name: string): Stretch[] {
      if (name.startsWith(typed)) return [{ start: 0, end: typed.length }];
      const behindSigil = matchedStretches(pattern, name.slice(sigil.length));
      return behindSigil.map(({ start, end }) => ({ start: start + sigil.length, end: end + sigil.length }));
    },
  };
}

/** Keeps the names of the best tier that has any, unless that is worse than `worst`. */
export function bestOf(batches: readonly Batch[], sought: Sought, worst: Tier): Batch[] {
  const tiers = batches.map((batch) => batch.names.map(likenessTo(typedFor(batch, sought)).tier));
  const best = tiers.flat().reduce<number>((one, other) => Math.min(one, other), worst);
  return batches.map((batch, index) => ({
    ...batch,
    names: batch.names.filter((_name, at) => tiers[index]?.[at] === best),
  }));
}
