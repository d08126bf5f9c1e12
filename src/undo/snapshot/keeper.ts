// Copying files into the store, within limits. Most turn out not to have been needed.

import {
  appendFileSync,
  chmodSync,
  linkSync,
  readFileSync,
  readSync,
  renameSync,
  statfsSync,
  writeFileSync,
} from "node:fs";
import { encodeUtf8 } from "../../process/decode.ts";
import { Failure } from "../../process/failure.ts";
import { type FileStamp, isSettled, stampKey, stampOf } from "../../process/file-stamp.ts";
import { causeOf } from "../repo.ts";
import { type Copies, copyValue, openToRead } from "../state/content.ts";
import { copy, lstatOf, remove } from "../state/disk.ts";
import type { Tree } from "../state/tree.ts";
import type { Copy } from "../values.ts";
import { isUnder, type SeenFile } from "./snapshot.ts";

/** For each snapshot, of those that git has no copy of. */
export const MOST_FILES = 10_000;

export const PAST_SIZE = "past gitsh.undoLimit";
export const PAST_COUNT = "past 10,000 files";

const KILOBYTE = 1024;
/** A smaller file is read whole, and so is not written if the store has its content. */
export const SMALL_BYTES: number = KILOBYTE * KILOBYTE;
/** Past this much copying, files are held by a hard link where that is safe. */
const CHEAP_BYTES: number = 8 * SMALL_BYTES;
/** What making a file costs beyond its content, in time and in room. */
const BYTES_PER_FILE: number = 16 * KILOBYTE;

export interface Keeping {
  /** Where copies go. Without one, `problem` says why. */
  readonly directory: string | undefined;
  readonly problem?: string;
  /** What the store has already, and the files that it is the content of. */
  readonly copies: Copies;
  readonly known: Iterable<readonly [string, SeenFile]>;
  /** For all the files together. */
  readonly bytes: number;
  readonly forgotten: readonly string[];
  /** A further reason not to copy a file, given how much has been copied. */
  readonly objection?: (size: number, copied: number) => string | undefined;
  /** A file that is not copied is still read for its hash, up to this size. */
  readonly hashesUpTo?: number;
}

/**
 * `link` is for a file that the command can only remove or replace, and never writes into. `bundle` is for small ones
 * that will hardly be needed: one file for all of them takes a fraction of the time to make and remove.
 */
export type Means = "copy" | "link if dear" | "link" | "bundle" | "hash";

export class Keeper {
  /** In bytes. */
  copied: number = 0;
  private copiedFiles: number = 0;
  private bytes: number = 0;
  private files: number = 0;
  private room: number | undefined = undefined;
  private bundle: { readonly name: string; size: number } | undefined = undefined;
  private readonly known: Map<string, SeenFile> = new Map();
  private readonly forgotten: Set<string>;

  constructor(private readonly keeping: Keeping) {
    this.forgotten = new Set(keeping.forgotten);
    for (const [name, seen] of keeping.known)
      if (seen.value && !seen.isRacy && !seen.notKept) this.known.set(`${stampKey(seen.stamp)} ${name}`, seen);
  }

  keep(tree: Tree, name: string, means: Means = "copy"): SeenFile {
    const stats = tree.stat(name);
    const stamp = stampOf(stats);
    if (!stamp || !(stats?.isFile() || stats?.isSymbolicLink())) return { value: null };
    const isRacy = !isSettled(stamp) || undefined;
    try {
      if (isUnder(this.forgotten, name)) return { stamp, notKept: "forgotten" };
      if (stats.isSymbolicLink()) return { stamp, isRacy, value: tree.value(name) };
      const seen = this.keepContent(`${tree.root}/${name}`, stamp, this.known.get(`${stampKey(stamp)} ${name}`), means);
      const hashes = seen.notKept && stamp.size <= (this.keeping.hashesUpTo ?? -1);
      return hashes ? { ...seen, isRacy, value: tree.value(name) } : seen.value ? { ...seen, isRacy } : seen;
    } catch (error) {
      return { stamp, notKept: causeOf(error) };
    }
  }

  private keepContent(path: string, stamp: FileStamp, known: SeenFile | undefined, means: Means): SeenFile {
    const { directory, problem = "not copied", bytes, objection } = this.keeping;
    const { size } = stamp;
    if (directory === undefined || means === "hash") return { stamp, notKept: problem };
    if (size > bytes) return { stamp, notKept: PAST_SIZE };
    if (this.files >= MOST_FILES) return { stamp, notKept: PAST_COUNT };
    this.files++;
    const isKnown = known?.value?.type === "copy";
    const cost = this.copied + size + this.copiedFiles * BYTES_PER_FILE;
    const isDear = (): boolean => this.bytes + size > bytes || cost > Math.min(CHEAP_BYTES, this.roomIn(directory));
    const linked =
      !isKnown && (means === "link" || (means === "link if dear" && isDear())) && this.link(path, directory);
    if (linked) return linked;
    if (this.bytes + size > bytes) return { stamp, notKept: PAST_SIZE };
    const isTooFull = !isKnown && this.copied + size > this.roomIn(directory);
    const notKept = isKnown
      ? undefined
      : isTooFull
        ? "too little space left on the device"
        : objection?.(size, this.copied);
    if (notKept) return { stamp, notKept };
    this.bytes += size;
    if (means === "bundle" && !isKnown && size <= SMALL_BYTES) return this.addToBundle(path, stamp, directory);
    return { stamp, value: isKnown ? known.value : this.copy(path, stamp, directory) };
  }

  /** Half of what is free, since the command needs room too. */
  private roomIn(directory: string): number {
    const disk = this.room === undefined && statfsSync(directory);
    if (disk) this.room = disk.blocks ? (disk.bavail * disk.bsize) / 2 : Number.POSITIVE_INFINITY;
    return this.room ?? 0;
  }

  /** The hash is that of what was copied, however the file changes meanwhile. */
  private copy(path: string, { size, mode }: FileStamp, directory: string): Copy {
    const unfinished = `${directory}/${crypto.randomUUID()}`;
    let value: Copy;
    try {
      if (size <= SMALL_BYTES) {
        using file = openToRead(path);
        const content = readFileSync(file.fd);
        value = { type: "copy", mode: mode & 0o777, hash: Bun.SHA256.hash(content, "hex") };
        if (this.keeping.copies.pathOf(value)) return value;
        writeFileSync(unfinished, content, { flag: "wx", mode: 0o600 });
      } else {
        copy(path, unfinished);
        value = copyValue(unfinished, mode);
      }
      renameSync(unfinished, `${directory}/${value.hash}`);
    } catch (error) {
      remove(unfinished);
      throw error;
    }
    this.copied += size;
    this.copiedFiles++;
    return value;
  }

  private addToBundle(path: string, stamp: FileStamp, directory: string): SeenFile {
    using file = openToRead(path);
    const content = readFileSync(file.fd);
    const { name, size: start } = this.bundle ?? { name: crypto.randomUUID(), size: 0 };
    // After a write that fails halfway, no later file's place would be known.
    this.bundle = undefined;
    appendFileSync(`${directory}/${name}`, content, { mode: 0o600 });
    this.bundle = { name, size: start + content.length };
    this.copied += content.length;
    return { stamp, hardLink: name, part: { start, length: content.length } };
  }

  private link(path: string, directory: string): SeenFile | undefined {
    const hardLink = crypto.randomUUID();
    try {
      linkSync(encodeUtf8(path), `${directory}/${hardLink}`);
      // Making the link has changed the file's time.
      return { stamp: stampOf(lstatOf(path)), hardLink };
    } catch {
      return undefined;
    }
  }
}

function unbundle(path: string, { start, length }: NonNullable<SeenFile["part"]>): string {
  using file = openToRead(path);
  const content = Buffer.alloc(Math.min(length, SMALL_BYTES * 2));
  if (readSync(file.fd, content, 0, content.length, start) !== length) throw new Failure("its copy was cut short");
  const own = `${path}-${crypto.randomUUID()}`;
  writeFileSync(own, content, { flag: "wx", mode: 0o600 });
  return own;
}

/** Makes a copy of what a hard link in the directory, or a part of a bundle there, has held. */
export function readHardLink({ hardLink, part, stamp }: SeenFile, directory: string): Copy {
  const path = part ? unbundle(`${directory}/${hardLink}`, part) : `${directory}/${hardLink}`;
  const value = copyValue(path, stamp?.mode ?? 0o600);
  const target = `${directory}/${value.hash}`;
  if (lstatOf(target)) return value;
  // With another name it is still someone's file, and may change.
  if (lstatOf(path)?.nlink === 1) {
    chmodSync(path, 0o600);
    linkSync(path, target);
  } else copy(path, target);
  return value;
}
