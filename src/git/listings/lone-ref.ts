import { closeSync, openSync, readdirSync, readSync } from "node:fs";
import { statOf } from "../../process/lookup.ts";
import { HASH, keepsRefsInFiles } from "../head.ts";
import { readGitFile } from "../trust/discovery.ts";
import type { RefFilter } from "./refs.ts";

const WINDOW_BYTES = 1024;
const MOST_REMOTES = 20;

/** A sorted `packed-refs`. */
interface Pack {
  readonly fd: number;
  readonly size: number;
}

/** The files cannot settle it. */
class Doubt {}

function textAt({ fd }: Pack, offset: number, length: number): string {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.toString("latin1", 0, readSync(fd, bytes, 0, length, offset));
}

/** Those on whole lines, so never the heading. */
function refsAt(pack: Pack, offset: number, length: number): string[] {
  const lines = textAt(pack, offset, length).split("\n").slice(1, -1);
  return lines.filter((line) => !line.startsWith("^")).map((line) => line.slice(line.indexOf(" ") + 1));
}

/** The first two refs that do not sort before `start`, or as many as there are. */
function packedFrom(pack: Pack | undefined, start: string): string[] {
  if (!pack) return [];
  let [low, high] = [0, pack.size];
  while (high - low > WINDOW_BYTES) {
    const middle = Math.floor((low + high) / 2);
    const [ref] = refsAt(pack, middle, WINDOW_BYTES / 2);
    if (ref === undefined) throw new Doubt();
    if (ref < start) low = middle;
    else high = middle;
  }
  const refs = refsAt(pack, low, 2 * WINDOW_BYTES).filter((ref) => ref >= start);
  if (refs.length < 2 && low + 2 * WINDOW_BYTES < pack.size) throw new Doubt();
  return refs.slice(0, 2);
}

function entriesOf(directory: string): string[] {
  return statOf(directory)?.isDirectory() ? readdirSync(directory) : [];
}

/** A namespace that ends in a `*` stands for one for each remote. */
function spelledOut(commonDir: string, pack: Pack | undefined, namespace: string): string[] {
  if (!namespace.endsWith("*/")) return [namespace];
  const parent = namespace.slice(0, -"*/".length);
  const names = entriesOf(`${commonDir}/${parent}`);
  for (let [ref] = packedFrom(pack, parent); ref?.startsWith(parent); ) {
    const [name = ""] = ref.slice(parent.length).split("/");
    if (names.push(name) > MOST_REMOTES) throw new Doubt();
    // The character after a slash.
    [ref] = packedFrom(pack, `${parent}${name}0`);
  }
  return names.map((name) => `${parent}${name}/`);
}

function startingWith(commonDir: string, pack: Pack | undefined, start: string): string[] {
  const directory = start.slice(0, start.lastIndexOf("/") + 1);
  const loose = entriesOf(`${commonDir}/${directory}`).map((name) => directory + name);
  const refs = loose.filter((ref) => ref.startsWith(start));
  // It may be a directory, a lock or a symbolic ref.
  const isSound = (ref: string): boolean =>
    !ref.endsWith(".lock") && HASH.test(readGitFile(`${commonDir}/${ref}`) ?? "");
  if (refs.length > 1 || !refs.every(isSound)) throw new Doubt();
  return [...refs, ...packedFrom(pack, start).filter((ref) => ref.startsWith(start))];
}

/**
 * The one ref that a prefix matches, from git's files: it needs no sorting, and starting git is most of a Tab's time.
 * Undefined for any other number of refs, for names that are not ASCII, and wherever the files leave a doubt.
 */
export function loneRef(commonDir: string, filters: readonly RefFilter[]): string | undefined {
  const isPlain = ({ typed, reach, ignoreCase, namespaces }: RefFilter): boolean =>
    reach === "prefix" && !ignoreCase && /^\w[\w/-]*$/.test(typed) && !namespaces.includes("");
  const file = `${commonDir}/packed-refs`;
  const stats = statOf(file);
  if (!filters.every(isPlain) || stats?.isFile() === false || !keepsRefsInFiles(commonDir)) return undefined;
  let pack: Pack | undefined;
  try {
    pack = stats && { fd: openSync(file, "r"), size: stats.size };
    if (pack && !/^#.* sorted /.test(textAt(pack, 0, WINDOW_BYTES))) return undefined;
    const starts = filters.flatMap(({ namespaces, typed }) =>
      namespaces.flatMap((namespace) => spelledOut(commonDir, pack, namespace)).map((each) => each + typed),
    );
    const [ref, other] = new Set(starts.flatMap((start) => startingWith(commonDir, pack, start)));
    return other === undefined && /^[!-~]+$/.test([ref, ...starts].join("")) ? ref : undefined;
  } catch {
    return undefined;
  } finally {
    if (pack) closeSync(pack.fd);
  }
}
