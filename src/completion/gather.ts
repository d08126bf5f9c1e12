import type { Offer } from "./automaton/offers.ts";
import { files } from "./sources/files.ts";
import { optionNames } from "./sources/options.ts";
import { type Batch, behind, hasNames, type Query, sortedBatch, startsWith } from "./sources/source.ts";
import { SOURCES, type SourceName, type Sources } from "./sources/table.ts";

/** These cost a reading of the whole index, which in a large repository is most of a Tab's time. */
const READS_INDEX: ReadonlySet<SourceName> = new Set([
  "tracked_path",
  "modified_path",
  "unconflicted_path",
  "staged_path",
]);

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
  // Past prefixes a source lists either case, and the ranking tells whether case matters.
  const ignoreCase = whole.ignoreCase || whole.reach !== "prefix";
  return { ...whole, typed: whole.typed.slice(lead.length), atHome: whole.atHome && lead === "", ignoreCase };
}

/** Keeps the names that could be an argument, and while prefixes are sought, continue what is typed. */
export function matching(batch: Batch, query: Query): Batch {
  const start = query.reach === "prefix" ? query.typed.slice(batch.lead?.length) : "";
  const regard = { ignoreCase: batch.ignoreCase ?? query.ignoreCase, mapCase: query.mapCase };
  return {
    ...batch,
    names: batch.names.filter((name) => name !== "" && startsWith(name, start, regard) && name.isWellFormed()),
  };
}

/** `offers` are one source or list of options, however often it is offered, or any number of words. */
async function batchesFor(offer: Offer, offers: readonly Offer[], whole: Query, sources: Sources): Promise<Batch[]> {
  const query = queryAfter(offer.lead, whole);
  const words = offers.flatMap((each) =>
    each.kind === "word" ? { name: each.text, description: each.description ?? "" } : [],
  );
  const batches: Batch[] =
    offer.kind === "word"
      ? [{ ...sortedBatch(words), continues: (name) => /[/=:]$/.test(name) }]
      : await (offer.kind === "options" ? optionNames(offer.list, query) : (sources[offer.name]?.(query) ?? []));
  return behind(offer.lead, batches).map((batch) => matching(withTail(batch, offer.tail), whole));
}

function readsIndexInVain(offer: Offer, whole: Query): boolean {
  if (offer.kind !== "source" || !READS_INDEX.has(offer.name) || whole.reach !== "prefix") return false;
  const query = queryAfter(offer.lead, whole);
  return query.typed !== "" && !hasNames(files(query));
}

/** The candidates of all the offers, in the order of the rules. With `instead`, only its sources are asked. */
export async function gather(offers: readonly Offer[], query: Query, instead?: Sources): Promise<Batch[]> {
  const asked = instead ? offers.filter((offer) => offer.kind === "source" && instead[offer.name]) : offers;
  const groups = Map.groupBy(asked, (offer) =>
    offer.kind === "options" ? offer.list : [offer.kind === "word" ? "" : offer.name, offer.tail, offer.lead].join(" "),
  );
  const prompt: Promise<Batch[]>[] = [];
  const lastResorts: (() => Promise<Batch[]>)[] = [];
  for (const group of groups.values()) {
    const [offer] = group;
    if (!offer) continue;
    const ask = (): Promise<Batch[]> => batchesFor(offer, group, query, instead ?? SOURCES);
    // With nothing on disk to match, only a deleted file could, and that is worth looking for only if all else fails.
    if (groups.size > 1 && readsIndexInVain(offer, query)) lastResorts.push(ask);
    else prompt.push(ask());
  }
  const batches = (await Promise.all(prompt)).flat();
  if (hasNames(batches)) return batches;
  return (await Promise.all(lastResorts.map((ask) => ask()))).flat();
}
