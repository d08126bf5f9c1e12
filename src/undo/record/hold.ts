// Setting files aside while a command runs. Most turn out not to have been needed.

import { linkSync, statfsSync } from "node:fs";
import { encodeUtf8 } from "../../process/decode.ts";
import { causeOf } from "../site.ts";
import { type Limits, MOST_FILES } from "../store/limits.ts";
import { copy, type Look, stampOf } from "../things/disk.ts";

export const PAST_SIZE = "past gitsh.undoLimit";
export const PAST_COUNT = "past 10,000 files";

/** Past this much copying, files that git does not track are held by a hard link, which costs nothing. */
const CHEAP_BYTES: number = 8 * 1024 * 1024;
/** What making a file costs beyond its content, in time and in room. */
const BYTES_PER_FILE: number = 16 * 1024;

export interface Held {
  readonly name: string;
  /** Empty if there was no file. */
  readonly stamp: string;
  readonly changedAt: number;
  readonly inode: number;
  readonly mode: number;
  readonly ignored?: boolean;
  /** The value of a symbolic link. */
  readonly link?: string;
  /** The number of the file that holds the content. */
  readonly slot?: number;
  /** The slot is the very file, not a copy. */
  readonly shared?: boolean;
  /** Why there is no slot. */
  readonly cause?: string;
}

export class Holder {
  private slots: number = 0;
  private copied: number = 0;
  private readonly room: number;

  /** Without a directory, `cause` says why. */
  constructor(
    private readonly directory: string | undefined,
    private readonly cause: string,
    private readonly limits: Limits,
  ) {
    const disk = directory === undefined ? undefined : statfsSync(directory);
    // The command needs room too.
    this.room = disk?.blocks ? (disk.bavail * disk.bsize) / 2 : Number.POSITIVE_INFINITY;
  }

  /** `mayShare` if the command can only remove or replace the file, and never writes into it. */
  hold(look: Look, name: string, mayShare: boolean): Held {
    const stats = look.stat(name);
    const content = stats?.isFile() ? this.setAside(`${look.root}/${name}`, stats.size, mayShare) : {};
    const link = stats?.isSymbolicLink() ? (look.value(name) ?? undefined) : undefined;
    const [changedAt, inode, mode] = [stats?.ctimeMs ?? 0, stats?.ino ?? 0, stats?.mode ?? 0];
    return { name, stamp: stampOf(stats), changedAt, inode, mode, link, ...content };
  }

  private setAside(path: string, size: number, mayShare: boolean): Pick<Held, "slot" | "shared" | "cause"> {
    if (this.directory === undefined) return { cause: this.cause };
    if (size > this.limits.bytes) return { cause: PAST_SIZE };
    if (this.slots >= MOST_FILES) return { cause: PAST_COUNT };
    const slot = this.slots++;
    const total = this.copied + size;
    const isCheap = total + slot * BYTES_PER_FILE <= Math.min(CHEAP_BYTES, this.room, this.limits.bytes);
    if (mayShare && !isCheap && this.share(path, slot)) return { slot, shared: true };
    if (total > this.limits.bytes) return { cause: PAST_SIZE };
    if (total > this.room) return { cause: "too little space left on the device" };
    try {
      copy(path, `${this.directory}/${slot}`);
      this.copied = total;
      return { slot };
    } catch (error) {
      return { cause: causeOf(error) };
    }
  }

  private share(path: string, slot: number): boolean {
    try {
      linkSync(encodeUtf8(path), `${this.directory}/${slot}`);
      return true;
    } catch {
      return false;
    }
  }
}
