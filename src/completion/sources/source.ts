import type { Config } from "../../git/config.ts";
import type { Described, Looking } from "../../git/listings/looking.ts";
import type { Shell } from "../../interpreter/shell.ts";

/** What a source is asked for. */
export interface Query {
  readonly shell: Shell;
  readonly config: Config;
  /** What the candidates start with. A source may use it to do less, but need not filter. */
  readonly typed: string;
  /** `typed` starts with a `~/` that the shell will expand. */
  readonly atHome: boolean;
  readonly ignoreCase: boolean;
  /** The line's first word. */
  readonly command: string | undefined;
  /** The last word on the line that each variable matched. */
  readonly matched: ReadonlyMap<string, string>;
  /** Undefined if git cannot be asked safely. */
  looking(): Promise<Looking | undefined>;
}

/** Candidates of one kind, in the order to show them in. */
export interface Batch {
  /** The part of what is typed that comes before each name, and which the menu leaves out. */
  readonly lead?: string;
  readonly names: readonly string[];
  /** True for a name that is only the start of a word. By default, those that end in `/`. */
  readonly continues?: (name: string) => boolean;
  readonly ignoreCase?: boolean;
  readonly describe?: (names: readonly string[]) => Descriptions | Promise<Descriptions>;
}

export type Descriptions = readonly (string | undefined)[];

export type Source = (query: Query) => Batch[] | Promise<Batch[]>;

/** A source that has nothing to offer unless git can be asked. */
export function askingGit(list: (looking: Looking, query: Query) => Promise<Batch[]>): Source {
  return async (query) => {
    const looking = await query.looking();
    return looking ? list(looking, query) : [];
  };
}

/** Where a name comes twice, its first description counts. */
export function describedBatch(items: readonly Described[]): Batch {
  const descriptions = new Map<string, string>();
  for (const { name, description } of items) if (!descriptions.get(name)) descriptions.set(name, description);
  return { names: [...descriptions.keys()], describe: (names) => names.map((name) => descriptions.get(name)) };
}

export function sortedBatch(items: readonly Described[]): Batch {
  const batch = describedBatch(items);
  return { ...batch, names: batch.names.toSorted() };
}

export function behind(lead: string, batches: readonly Batch[]): Batch[] {
  return batches.map((batch) => ({ ...batch, lead: lead + (batch.lead ?? "") }));
}

export function startsWith(text: string, prefix: string, ignoreCase: boolean): boolean {
  return text.startsWith(prefix) || (ignoreCase && text.slice(0, prefix.length).toLowerCase() === prefix.toLowerCase());
}
