import { namesRevision } from "../git/listings/history.ts";
import { TIER } from "../matching/tiers.ts";
import { pathFrom, statOf } from "../process/lookup.ts";
import { bestOf } from "./likeness.ts";
import { typedPath } from "./sources/files.ts";
import { type Batch, hasNames, type Query } from "./sources/source.ts";
import { BY_SUBJECT, RESERVES, type Sources } from "./sources/table.ts";

/** The candidates of one tier. */
export interface Found {
  readonly batches: readonly Batch[];
  /** `prefix`: they continue what is typed. `guess`: none may replace it without being chosen. */
  readonly kind: "prefix" | "inside" | "guess";
}

/** Asks the sources that fit the place: the usual ones, or those of their namesakes that are in `instead`. */
export type Ask = (query: Query, instead?: Sources) => Promise<Batch[]>;

/** Whether the word means something as it stands, or the part of it that a candidate would replace does. */
async function namesSomething(query: Query, batches: readonly Batch[]): Promise<boolean> {
  const { directory, name } = typedPath(query);
  if (statOf(pathFrom(directory, name))) return true;
  const { lead = "", arePaths } = batches.find(({ names }) => names.length > 0) ?? {};
  const asker = await query.asker();
  return asker !== undefined && namesRevision(asker, query.typed.slice(arePaths ? 0 : lead.length));
}

/** The later rounds cost more, and each is only asked for if all before it found nothing. */
export async function firstFound(
  ask: Ask,
  query: Query,
  { prefixesOnly }: { readonly prefixesOnly?: boolean },
): Promise<Found> {
  let batches = await ask(query);
  if (!hasNames(batches)) batches = await ask(query, RESERVES);
  if (hasNames(batches) || prefixesOnly || query.typed === "") return { batches, kind: "prefix" };

  const inside: Query = { ...query, reach: "substring" };
  batches = bestOf(await ask(inside), query, TIER.substring);
  if (hasNames(batches)) return { batches, kind: (await namesSomething(query, batches)) ? "guess" : "inside" };

  batches = await ask(inside, BY_SUBJECT);
  if (!hasNames(batches)) batches = bestOf(await ask({ ...query, reach: "subsequence" }), query, TIER.subsequence);
  return { batches, kind: "guess" };
}
