// The index is read here, by gitformat-index(5): listing 100,000 entries twice costs more than the commit between.

import { decodeUtf8, encodeUtf8 } from "../../process/decode.ts";
import type { Change, Value } from "../change.ts";

const HEADER_BYTES = 12;
const AT = { ctime: 0, mtime: 8, mode: 24, size: 36, hash: 40 } as const;
const FLAG = { assumed: 0x8000, extended: 0x4000, nameLength: 0xfff } as const;
const EXTENDED = { skipped: 0x4000, intended: 0x2000 } as const;
const GITLINK = 0o160000;

type Unwatched = Record<"assumed" | "skipped" | "submodules", string[]>;

interface Times {
  readonly ctimeMs: number;
  readonly mtimeMs: number;
  readonly size: number;
}

/** An index of version 2 or 3. */
export class IndexFile {
  private readonly view: DataView;
  /** Of each entry, and of the end of the last. */
  private readonly offsets: Uint32Array;
  private readonly count: number;
  private readonly flagsAt: number;

  constructor(
    private readonly bytes: Buffer,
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

  /** Version 2 has no room for the skip-worktree mark. */
  get maySkip(): boolean {
    return this.count > 0 && this.view.getUint32(4) > 2;
  }

  /** Each stage of the name as `MODE HASH STAGE` and its marks, with commas between. */
  value(name: string): Value {
    const stages: string[] = [];
    for (let entry = this.find(name); entry < this.count && this.name(this.offset(entry)) === name; entry++) {
      const at = this.offset(entry);
      const [flags, extended] = [this.view.getUint16(at + this.flagsAt), this.extendedFlags(at)];
      const marks = `${flags & FLAG.assumed ? "a" : ""}${extended & EXTENDED.skipped ? "s" : ""}${extended & EXTENDED.intended ? "i" : ""}`;
      const hash = this.bytes.toString("hex", at + AT.hash, at + this.flagsAt);
      stages.push(`${this.view.getUint32(at + AT.mode).toString(8)} ${hash} ${(flags >> 12) & 3}${marks}`);
    }
    return stages.join(",") || null;
  }

  hasUnder(directory: string): boolean {
    const entry = this.find(`${directory}/`);
    return entry < this.count && this.name(this.offset(entry)).startsWith(`${directory}/`);
  }

  /** True if the file is the very one that git last saw under this name. */
  knows(name: string, { ctimeMs, mtimeMs, size }: Times): boolean {
    const entry = this.find(name);
    const at = this.offset(entry);
    if (entry === this.count || this.name(at) !== name) return false;
    const isAt = (field: number, ms: number): boolean =>
      Math.abs(this.view.getUint32(at + field) * 1000 + this.view.getUint32(at + field + 4) / 1e6 - ms) < 0.01;
    return isAt(AT.ctime, ctimeMs) && isAt(AT.mtime, mtimeMs) && this.view.getUint32(at + AT.size) === size % 2 ** 32;
  }

  /** The names whose files `status` does not look at. */
  unwatched(): Unwatched {
    const found: Unwatched = { assumed: [], skipped: [], submodules: [] };
    for (let entry = 0; entry < this.count; entry++) {
      const at = this.offset(entry);
      if (this.view.getUint32(at + AT.mode) === GITLINK) found.submodules.push(this.name(at));
      else if (this.extendedFlags(at) & EXTENDED.skipped) found.skipped.push(this.name(at));
      else if (this.view.getUint16(at + this.flagsAt) & FLAG.assumed) found.assumed.push(this.name(at));
    }
    return found;
  }

  changesTo(later: IndexFile): Change[] {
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
      .map((name): Change => ({ kind: "index", name, before: this.value(name), after: later.value(name) }))
      .filter(({ before, after }) => before !== after);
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
