// Whether two diffs make the same change. Git's patch ids will not do: they overlook white space, and where a line goes.

import { availableParallelism } from "node:os";
import type { Asker } from "../git/listings/records.ts";
import { Failure } from "../process/failure.ts";
import { answer } from "./answer.ts";

/** From one commit to another. Without `from`, what `to` did to its parent. */
export interface Range {
  readonly from?: string;
  readonly to: string;
}

export interface Change extends Range {
  /** The paths, with their modes before and after. Empty if nothing changed. */
  readonly files: string;
  /** The same, with their blobs. */
  readonly raw: string;
}

interface Hunk {
  /** The first line that it removes, or the one that it inserts before. */
  readonly start: number;
  readonly removed: number;
  readonly added: number;
}

interface FilePatch {
  /** With no hashes or line numbers. */
  readonly text: string;
  readonly before: string | undefined;
  readonly hunks: readonly Hunk[];
}

const EXACT: readonly string[] = [
  "--no-renames",
  "--ignore-submodules=none",
  "--no-ext-diff",
  "--no-textconv",
  "--no-color",
];
const BARE_HUNKS: readonly string[] = ["--unified=0", "--inter-hunk-context=0", "--diff-algorithm=myers"];

/** One text for each range. Nothing in a diff can pass for the line with a hash that starts each. */
async function diffs(asker: Asker, options: readonly string[], ranges: readonly Range[]): Promise<string[]> {
  const input = ranges.map(({ from, to }) => (from ? `${to} ${from}` : to));
  const output = await answer(asker, ["diff-tree", "--stdin", "--always", "-r", ...EXACT, ...options], input);
  const texts = `\n${output}`.split(/\n[0-9a-f]{40,}(?=\n)/).slice(1);
  if (texts.length !== ranges.length) throw new Failure("git diff-tree left out a commit");
  return texts.map((text) => text.replace(/\n$/, ""));
}

/** Fewer commits than this are not worth a process of their own. */
const LEAST_SHARE = 5000;

/** `ranges` come oldest first. */
export async function readChanges(asker: Asker, ranges: readonly Range[]): Promise<Change[]> {
  const share = Math.max(LEAST_SHARE, Math.ceil(ranges.length / availableParallelism()));
  const shares = Map.groupBy(ranges, (_range, index) => Math.floor(index / share)).values();
  // Git's packs are laid out for reading from the newest commit back.
  const read = async (some: Range[]): Promise<string[]> => (await diffs(asker, ["--raw"], some.reverse())).reverse();
  const raws = (await Promise.all(shares.map(read))).flat();
  return ranges.map(({ from, to }, index) => {
    const raw = raws[index] ?? "";
    return { from, to, raw, files: raw.replace(/\n(:\d+ \d+) \w+ \w+/g, "\n$1") };
  });
}

function hunksIn(patch: string): Hunk[] {
  return Array.from(
    patch.matchAll(/\n@@ -(\d+)(?:,(\d+))? \+\d+(?:,(\d+))? @@/g),
    ([, line, removed = 1, added = 1]) => ({
      start: Number(line) + (removed === "0" ? 1 : 0),
      removed: Number(removed),
      added: Number(added),
    }),
  );
}

function filePatchOf(patch: string): FilePatch {
  const hunks = hunksIn(patch);
  // Of a binary file, the hashes are all that there is to compare.
  const text = hunks.length === 0 ? patch : patch.replace(/\nindex [^\n]*/, "").replace(/\n@@ [^\n]*/g, "\n@@");
  return { text, before: /\nindex (\w+)/.exec(patch)?.[1], hunks };
}

export type Patch = readonly FilePatch[];

export async function readPatches(asker: Asker, changes: readonly Change[]): Promise<Map<Change, Patch>> {
  const texts = await diffs(asker, ["--patch", "--full-index", ...BARE_HUNKS], changes);
  const patchOf = (text: string = ""): Patch => text.split("\ndiff --git ").slice(1).map(filePatchOf);
  return new Map(changes.map((change, index) => [change, patchOf(texts[index])]));
}

export function haveSameText(one: Patch, other: Patch): boolean {
  return one.length === other.length && one.every(({ text }, index) => text === other[index]?.text);
}

/** For patches with the same text: whether each hunk is in the same place, allowing for what else changed in its file. */
export async function haveSamePlaces(asker: Asker, one: Patch, other: Patch): Promise<boolean> {
  for (const [index, { before = "", hunks }] of one.entries()) {
    const { before: later = "", hunks: theirs = [] } = other[index] ?? {};
    const between =
      before === later ? [] : hunksIn(await answer(asker, ["diff", ...EXACT, ...BARE_HUNKS, before, later]));
    const shiftAt = (line: number): number =>
      between.reduce((shift, { start, removed, added }) => shift + (start + removed <= line ? added - removed : 0), 0);
    if (hunks.some(({ start }, hunk) => start + shiftAt(start) !== theirs[hunk]?.start)) return false;
  }
  return true;
}
