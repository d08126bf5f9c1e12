// All refs as one text, a line of `VALUE NAME` for each: a map of 20,000 would cost more than the command between two.

import { currentContent } from "../../process/file-cache.ts";
import { isSettled, stampKey } from "../../process/file-stamp.ts";
import { type Change, isReal } from "../change.ts";
import { type Repo, recordsOf, run } from "../repo.ts";
import { REF_CODEC, type RefValue } from "../values.ts";
import { lstatOf, namesIn } from "./disk.ts";

/** With more files and directories than this, git is the quicker. */
const MOST_LOOSE = 100;
const BLOCK = 4096;

export interface Listing {
  readonly listing: string;
  readonly headCommit: string | null;
  /** Of the files that it was read from, where they can promise that it still holds. */
  readonly mark?: string;
}

interface LooseRefs {
  /** Differs whenever a ref does. Undefined where the files cannot promise that. */
  readonly mark: string | undefined;
  /** Lines for the listing. */
  readonly symbolic: readonly string[];
}

let last: Listing | undefined;

function scanFiles({ gitDir, commonDir }: Repo): LooseRefs | undefined {
  const packed = lstatOf(`${commonDir}/packed-refs`);
  const refs = [...new Set([gitDir, commonDir])].map((root) => ({ root, name: "refs" }));
  const symbolic: string[] = [];
  let mark = `${gitDir} ${stampKey(packed)}`;
  refs.push({ root: gitDir, name: "HEAD" });
  for (const { root, name } of refs) {
    const stats = lstatOf(`${root}/${name}`);
    if (stats?.isDirectory())
      for (const child of namesIn(`${root}/${name}`)) refs.push({ root, name: `${name}/${child}` });
    const content = stats && !stats.isDirectory() ? currentContent(`${root}/${name}`, stats)?.toString() : "";
    // A symbolic ref may lead to a file that is not among these.
    if (content === undefined || /^ref:(?! refs\/)/.test(content) || refs.length > MOST_LOOSE) return undefined;
    if (content.startsWith("ref: ")) symbolic.push(`ref:${content.slice("ref: ".length).trim()} ${name}`);
    mark += `\0${name}\0${content}`;
  }
  return {
    mark: !packed || (packed.isFile() && isSettled(packed)) ? Bun.hash(mark).toString(16) : undefined,
    symbolic,
  };
}

function looseRefs(repo: Repo): LooseRefs | undefined {
  try {
    return repo.hasRefFiles ? scanFiles(repo) : undefined;
  } catch {
    return undefined;
  }
}

/** This takes three times as long as listing them all. */
async function askSymbolic(repo: Repo): Promise<string[]> {
  const format = "--format=%(if)%(symref)%(then)ref:%(symref) %(refname)%(end)";
  return recordsOf(await run(repo, ["for-each-ref", format]), "\n").filter(Boolean);
}

function lineOf(listing: string, name: string): { start: number; end: number } | undefined {
  const at = listing.indexOf(` ${name}\n`);
  return at < 0 ? undefined : { start: listing.lastIndexOf("\n", at) + 1, end: at + name.length + 1 };
}

/** Git is asked again only if a file that holds refs has changed. */
export async function listRefs(repo: Repo, stored?: Listing): Promise<Listing> {
  const loose = looseRefs(repo);
  const known = [last, stored].find((each) => each?.mark && each.mark === loose?.mark);
  if (known) return known;
  const [shown, symbolic] = await Promise.all([
    run(repo, ["show-ref", "--head"], { allowed: 1 }),
    loose?.symbolic ?? askSymbolic(repo),
  ]);
  const [headLine = "", headCommit = null] = /^(\w+) HEAD\n/.exec(shown) ?? [];
  let listing = shown.slice(headLine.length);
  for (const line of symbolic) {
    const own = line.endsWith(" HEAD") ? undefined : lineOf(listing, line.slice(line.indexOf(" ") + 1));
    if (own) listing = listing.slice(0, own.start) + line + listing.slice(own.end);
  }
  last = { listing, headCommit, mark: loose?.mark && loose.mark === looseRefs(repo)?.mark ? loose.mark : undefined };
  return last;
}

export function refValues(listing: string): Map<string, RefValue | null> {
  const values = new Map<string, RefValue | null>();
  for (const line of recordsOf(listing, "\n")) {
    const space = line.indexOf(" ");
    values.set(line.slice(space + 1), REF_CODEC.read(line.slice(0, space)) ?? null);
  }
  return values;
}

export function refValue(listing: string, name: string): RefValue | null {
  const line = lineOf(listing, name);
  return (line && refValues(listing.slice(line.start, line.end + 1)).get(name)) ?? null;
}

/** How long a run two texts share, given a way to cut the nth block from each. */
function sharedLength(isShared: (start: number, end: number) => boolean, most: number): number {
  let length = 0;
  while (length + BLOCK <= most && isShared(length, length + BLOCK)) length += BLOCK;
  return length;
}

export function refChanges(before: string, after: string): Change<"ref">[] {
  if (before === after) return [];
  const shorter = Math.min(before.length, after.length);
  const head = sharedLength((from, to) => before.slice(from, to) === after.slice(from, to), shorter);
  const start = head && before.lastIndexOf("\n", head - 1) + 1;
  const fromEnd = (text: string, from: number, to: number): string => text.slice(text.length - to, text.length - from);
  const tail = sharedLength((from, to) => fromEnd(before, from, to) === fromEnd(after, from, to), shorter - head);
  const middle = (text: string): Map<string, RefValue | null> =>
    refValues(text.slice(start, tail ? text.indexOf("\n", text.length - tail) + 1 : undefined));
  const [old, now] = [middle(before), middle(after)];
  return Array.from(
    new Set([...old.keys(), ...now.keys()]),
    (name): Change<"ref"> => ({ kind: "ref", name, before: old.get(name) ?? null, after: now.get(name) ?? null }),
  ).filter(isReal);
}
