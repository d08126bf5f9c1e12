// The index is read here, by gitformat-index(5): listing 100,000 entries twice costs more than the commit between.

import { decodeUtf8, encodeUtf8 } from "../../process/decode.ts";
import type { FileStamp } from "../../process/file-stamp.ts";
import { type Change, isReal } from "../change.ts";
import { type IndexEntry, type IndexStage, MODE } from "../values.ts";

const HEADER_BYTES = 12;
const AT = { ctime: 0, mtime: 8, mode: 24, size: 36, hash: 40 } as const;
const FLAG = { assumed: 0x8000, extended: 0x4000, nameLength: 0xfff } as const;
const EXTENDED = { skipped: 0x4000, intended: 0x2000 } as const;

type Unwatched = Record<"assumed" | "skipped" | "submodules", string[]>;

/** An index of version 2 or 3. */
export class IndexFile {
  private readonly view: DataView;
  /** Of each entry, and of the end of the last. */
  private readonly offsets: Uint32Array;
  private readonly count: number;
  private readonly flagsAt: number;
  private marked: Unwatched | undefined = undefined;
  private lastComparison: { readonly id: string; readonly changes: Change<"index">[] } | undefined = undefined;

  constructor(
    /** Equal for two indexes only if they are. */
    readonly id: string,
    readonly bytes: Buffer,
    private readonly hashBytes: number,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.flagsAt = AT.hash + hashBytes;
    this.count = bytes.length === 0 ? 0 : this.view.getUint32(8);
    if (this.count > bytes.length) throw new Error("the index is damaged");
    this.offsets = new Uint32Array(this.count + 1);
    let at = HEADER_BYTES;
    for (let entry = 0; entry < this.count; entry++) {
      this.offsets[entry] = at;
      at += (this.nameEnd(at) - at + 8) & ~7;
    }
    this.offsets[this.count] = at;
  }

  /** False for a split or a sparse index. What a reader must not skip has a name in lower case. */
  get isWhole(): boolean {
    const end = this.bytes.length - this.hashBytes;
    for (let at = this.offset(this.count); at + 8 <= end; at += 8 + this.view.getUint32(at + 4)) {
      if (this.view.getUint8(at) > 0x5a) return false;
    }
    return true;
  }

  entry(name: string): IndexEntry | null {
    const stages: IndexStage[] = [];
    for (let entry = this.find(name); entry < this.count && this.name(this.offset(entry)) === name; entry++) {
      const at = this.offset(entry);
      const [flags, extended] = [this.view.getUint16(at + this.flagsAt), this.extendedFlags(at)];
      stages.push({
        mode: this.view.getUint32(at + AT.mode),
        hash: this.bytes.toString("hex", at + AT.hash, at + this.flagsAt),
        stage: (flags >> 12) & 3,
        assumeUnchanged: (flags & FLAG.assumed) !== 0,
        skipWorktree: (extended & EXTENDED.skipped) !== 0,
        intentToAdd: (extended & EXTENDED.intended) !== 0,
      });
    }
    return stages.length > 0 ? stages : null;
  }

  hasUnder(directory: string): boolean {
    const entry = this.find(`${directory}/`);
    return entry < this.count && this.name(this.offset(entry)).startsWith(`${directory}/`);
  }

  /** The names at and under a path, which is `.` for all. */
  namesAt(path: string): string[] {
    const [prefix, names] = [path === "." ? "" : `${path}/`, this.entry(path) ? [path] : []];
    for (let entry = this.find(prefix); entry < this.count && this.name(this.offset(entry)).startsWith(prefix); entry++)
      names.push(this.name(this.offset(entry)));
    return names;
  }

  /** True if the file is the very one that git last saw under this name. */
  knows(name: string, { ctimeMs, mtimeMs, size }: FileStamp): boolean {
    const entry = this.find(name);
    const at = this.offset(entry);
    if (entry === this.count || this.name(at) !== name) return false;
    const isAt = (field: number, ms: number): boolean =>
      Math.abs(this.view.getUint32(at + field) * 1000 + this.view.getUint32(at + field + 4) / 1e6 - ms) < 0.01;
    return isAt(AT.ctime, ctimeMs) && isAt(AT.mtime, mtimeMs) && this.view.getUint32(at + AT.size) === size % 2 ** 32;
  }

  /** The names whose files `status` does not look at. */
  unwatched(): Unwatched {
    if (this.marked) return this.marked;
    const found: Unwatched = { assumed: [], skipped: [], submodules: [] };
    for (let entry = 0; entry < this.count; entry++) {
      const at = this.offset(entry);
      if (this.view.getUint32(at + AT.mode) === MODE.submodule) found.submodules.push(this.name(at));
      else if (this.extendedFlags(at) & EXTENDED.skipped) found.skipped.push(this.name(at));
      else if (this.view.getUint16(at + this.flagsAt) & FLAG.assumed) found.assumed.push(this.name(at));
    }
    this.marked = found;
    return found;
  }

  changesTo(later: IndexFile): Change<"index">[] {
    if (later.id === this.id) return [];
    if (later.id !== this.lastComparison?.id) this.lastComparison = { id: later.id, changes: this.compare(later) };
    return this.lastComparison.changes;
  }

  private compare(later: IndexFile): Change<"index">[] {
    const names = new Set<string>();
    for (let mine = 0, theirs = 0; mine < this.count || theirs < later.count; ) {
      const isPair = mine < this.count && theirs < later.count;
      if (isPair && this.isSame(mine, later, theirs)) {
        mine++;
        theirs++;
        continue;
      }
      const [at, laterAt] = [this.offset(mine), later.offset(theirs)];
      const order = isPair ? this.nameBytes(at).compare(later.nameBytes(laterAt)) : mine < this.count ? -1 : 1;
      names.add(order <= 0 ? this.name(at) : later.name(laterAt));
      if (order <= 0) mine++;
      if (order >= 0) theirs++;
    }
    return [...names]
      .map((name): Change<"index"> => ({ kind: "index", name, before: this.entry(name), after: later.entry(name) }))
      .filter(isReal);
  }

  private isSame(entry: number, other: IndexFile, otherEntry: number): boolean {
    const at = this.offset(entry);
    const otherAt = other.offset(otherEntry);
    const length = this.offset(entry + 1) - at;
    const mine = this.view;
    const theirs = other.view;
    if (length !== other.offset(otherEntry + 1) - otherAt) return false;
    for (let field = AT.hash; field < length; field += 4) {
      if (mine.getInt32(at + field) !== theirs.getInt32(otherAt + field)) return false;
    }
    return mine.getInt32(at + AT.mode) === theirs.getInt32(otherAt + AT.mode);
  }

  /** The first entry that does not sort before the name. */
  private find(name: string): number {
    const wanted = encodeUtf8(name);
    let [low, high] = [0, this.count];
    while (low < high) {
      const middle = (low + high) >> 1;
      const at = this.offset(middle);
      if (wanted.compare(this.bytes, this.nameStart(at), this.nameEnd(at)) > 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private offset(entry: number): number {
    return this.offsets[entry] ?? 0;
  }

  private extendedFlags(at: number): number {
    return this.view.getUint16(at + this.flagsAt) & FLAG.extended ? this.view.getUint16(at + this.flagsAt + 2) : 0;
  }

  private nameStart(at: number): number {
    return at + this.flagsAt + (this.view.getUint16(at + this.flagsAt) & FLAG.extended ? 4 : 2);
  }

  private nameEnd(at: number): number {
    const length = this.view.getUint16(at + this.flagsAt) & FLAG.nameLength;
    return length < FLAG.nameLength ? this.nameStart(at) + length : this.bytes.indexOf(0, this.nameStart(at));
  }

  private nameBytes(at: number): Buffer {
    return this.bytes.subarray(this.nameStart(at), this.nameEnd(at));
  }

  private name(at: number): string {
    return decodeUtf8(this.nameBytes(at));
  }
}
