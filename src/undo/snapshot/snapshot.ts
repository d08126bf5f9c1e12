import type { FileStamp } from "../../process/file-stamp.ts";
import { parentsOf } from "../../process/lookup.ts";
import type { IndexFile } from "../state/index-file.ts";
import type { Refs } from "../state/refs.ts";
import { blobOf, type FileValue } from "../values.ts";

/** A file as a snapshot found it. */
export interface SeenFile {
  /** Undefined if there was none. */
  readonly stamp?: FileStamp;
  /** Undefined if it was not read. */
  readonly value?: FileValue | null;
  /** The name of a hard link to it, which is read only if the file turns out to be needed. */
  readonly hardLink?: string;
  /** Then that name is of a bundle of several files, and this is its place there. */
  readonly part?: { readonly start: number; readonly length: number };
  /** Why the store lacks what the file now holds. In the stored look, `value` is then the last that it has. */
  readonly notKept?: string;
  readonly ignored?: boolean;
  /** Git ignores it, but `gitsh.undoInclude` names it. */
  readonly included?: boolean;
  /** It was so new that it could change again and keep its stamp. */
  readonly isRacy?: boolean;
}

/** Why a snapshot does not list all that is at or under a name. `opened` is ignored too, but was listed. */
export type Unseen = "ignored" | "opened" | "too many" | "repository";

/** How a repository stood at one moment. Of its files, it has those that git could not check out, or some of them. */
export interface Snapshot {
  readonly began: number;
  readonly refs: Refs;
  readonly config: string;
  readonly index: IndexFile;
  readonly operation: ReadonlyMap<string, SeenFile>;
  readonly files: Map<string, SeenFile>;
  unseen: Map<string, Unseen>;
  /** The paths that a command named, from the top of the work tree. All that is under them is listed. */
  readonly paths: Set<string>;
  /** Which files git was asked about. */
  surveyed: "none" | "tracked" | "all";
  /** An untracked file that is neither listed nor unseen did not exist. */
  seesUntracked: boolean;
  /** Different in the index from HEAD. Undefined if git was not asked. */
  staged: readonly string[] | undefined;
}

function selfAndParents(name: string): string[] {
  return [name, ...parentsOf(name).reverse(), "."];
}

export function unseenAt({ unseen }: Snapshot, name: string): Unseen | undefined {
  const nearest = selfAndParents(name).find((each) => unseen.has(each));
  return nearest === undefined ? undefined : unseen.get(nearest);
}

export function isUnder(paths: ReadonlySet<string>, name: string): boolean {
  return paths.size > 0 && selfAndParents(name).some((each) => paths.has(each));
}

/** What a tracked file is taken to be when it is not listed. That of a skip-worktree entry is listed if it exists. */
export function unlistedValue({ index }: Snapshot, name: string): FileValue | null {
  const entry = index.entry(name);
  return entry?.[0]?.skipWorktree ? null : blobOf(entry);
}
