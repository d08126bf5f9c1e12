import type { Config } from "../../git/config.ts";
import type { Git } from "../../git/git.ts";
import type { Asker, Described } from "../../git/listings/records.ts";
import type { Sought } from "../../git/listings/sought.ts";
import type { Shell } from "../../interpreter/shell.ts";

/** What a source is asked for. It may use what is sought to do less, but need not filter. */
export interface Query extends Sought {
  readonly shell: Shell;
  readonly config: Config;
  /** Unguarded, so only for asking where the repository is and what is installed. */
  readonly git: Git;
  /** `typed` starts with a `~/` that the shell will expand. */
  readonly atHome: boolean;
  /** The line's first word. */
  readonly command: string | undefined;
  /** The last word on the line that each variable matched. */
  readonly matched: ReadonlyMap<string, string>;
  /** Undefined if git cannot be asked safely. */
  asker(): Promise<Asker | undefined>;
}

/** Candidates of one kind, in the order to show them in. */
export interface Batch {
  /** The part of what is typed that comes before each name, and which the menu leaves out. */
  readonly lead?: string;
  readonly names: readonly string[];
  /** True for a name that is only the start of a word. By default, those that end in `/`. */
  readonly continues?: (name: string) => boolean;
  readonly ignoreCase?: boolean;
  readonly arePaths?: boolean;
  /** It is their descriptions that match what is typed. */
  readonly bySubject?: boolean;
  readonly describe?: (names: readonly string[]) => Descriptions | Promise<Descriptions>;
}

export type Descriptions = readonly (string | undefined)[];

export type Source = (query: Query) => Batch[] | Promise<Batch[]>;

/** A source that has nothing to offer unless git can be asked. */
export function askingGit(list: (asker: Asker, query: Query) => Promise<Batch[]>): Source {
  return async (query) => {
    const asker = await query.asker();
    return asker ? list(asker, query) : [];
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

export function hasNames(batches: readonly Batch[]): boolean {
  return batches.some(({ names }) => names.length > 0);
}

export function startsWith(
  text: string,
  prefix: string,
  { ignoreCase, mapCase }: Pick<Sought, "ignoreCase" | "mapCase">,
): boolean {
  if (!ignoreCase) return text.startsWith(prefix);
  const [start, lower] = [text.slice(0, prefix.length).toLowerCase(), prefix.toLowerCase()];
  return mapCase ? start.replaceAll("_", "-") === lower.replaceAll("_", "-") : start === lower;
}
