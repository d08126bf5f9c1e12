import type { Offer } from "./automaton/offers.ts";
import { files } from "./sources/files.ts";
import { optionNames } from "./sources/options.ts";
import { type Batch, behind, type Query, sortedBatch, startsWith } from "./sources/source.ts";
import { SOURCES, type SourceName } from "./sources/table.ts";

/** These cost a reading of the whole index, which in a large repository is most of a Tab's time. */
const READS_INDEX: ReadonlySet<SourceName> = new Set(["tracked_path", "modified_path", "staged_path"]);

function withTail(batch: Batch, tail: string): Batch {
  if (tail === "") return batch;
  const own = new Map(batch.names.map((name) => [batch.continues?.(name) ? name : name + tail, name]));
  return {
    ...batch,
    names: [...own.keys()],
    continues: () => true,
    describe: (names) => batch.describe?.(names.map((name) => own.get(name) ?? name)) ?? [],
  };
}

function queryAfter(lead: string, whole: Query): Query {
  return { ...whole, typed: whole.typed.slice(lead.length), atHome: whole.atHome && lead === "" };
}

/** Keeps the names that continue what is typed, and that could be an argument. */
export function matching(batch: Batch, { typed, ignoreCase }: Pick<Query, "typed" | "ignoreCase">): Batch {
  const start = typed.slice(batch.lead?.length);
  const anyCase = batch.ignoreCase ?? ignoreCase;
  return {
    ...batch,
    names: batch.names.filter((name) => name !== "" && startsWith(name, start, anyCase) && name.isWellFormed()),
  };
}

/** `offers` are one source or list of options, however often it is offered, or any number of words. */
async function batchesFor(offer: Offer, offers: readonly Offer[], whole: Query): Promise<Batch[]> {
  const query = queryAfter(offer.lead, whole);
  const words = offers.flatMap((each) =>
    each.kind === "word" ? { name: each.text, description: each.description ?? "" } : [],
  );
  const batches: Batch[] =
    offer.kind === "word"
      ? [{ ...sortedBatch(words), continues: (name) => /[/=:]$/.test(name) }]
      : await (offer.kind === "options" ? optionNames(offer.list, query) : SOURCES[offer.name](query));
  return behind(offer.lead, batches).map((batch) => matching(withTail(batch, offer.tail), whole));
}

function readsIndexInVain(offer: Offer, whole: Query): boolean {
  if (offer.kind !== "source" || !READS_INDEX.has(offer.name)) return false;
  const query = queryAfter(offer.lead, whole);
  return query.typed !== "" && files(query).every(({ names }) => names.length === 0);
}

/** The candidates of all the offers, in the order of the rules. */
export async function gather(offers: readonly Offer[], query: Query): Promise<Batch[]> {
  const groups = Map.groupBy(offers, (offer) =>
    offer.kind === "options" ? offer.list : [offer.kind === "word" ? "" : offer.name, offer.tail, offer.lead].join(" "),
  );
  const prompt: Promise<Batch[]>[] = [];
  const lastResorts: (() => Promise<Batch[]>)[] = [];
  for (const group of groups.values()) {
    const [offer] = group;
    if (!offer) continue;
    // With nothing on disk to match, only a deleted file could, and that is worth looking for only if all else fails.
    if (groups.size > 1 && readsIndexInVain(offer, query)) lastResorts.push(() => batchesFor(offer, group, query));
    else prompt.push(batchesFor(offer, group, query));
  }
  const batches = (await Promise.all(prompt)).flat();
  if (batches.some(({ names }) => names.length > 0)) return batches;
  return (await Promise.all(lastResorts.map((ask) => ask()))).flat();
}
