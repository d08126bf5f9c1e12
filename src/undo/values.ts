// The values that a step holds, and the one text form of each, which docs/undo.md describes.

export interface Head {
  /** The full name, or null if HEAD is detached. */
  readonly branch: string | null;
  /** Null on an unborn branch. */
  readonly commit: string | null;
}

export type RefValue =
  { readonly type: "hash"; readonly hash: string } | { readonly type: "symbolic"; readonly target: string };

export interface ReflogEntry {
  readonly hash: string;
  readonly name: string;
  readonly email: string;
  /** Seconds and zone, as in `1700000000 +0100`. */
  readonly date: string;
  readonly message: string;
}

/** Oldest first. The stash list is one too. */
export type Reflog = readonly ReflogEntry[];

export interface IndexStage {
  readonly mode: number;
  readonly hash: string;
  /** Above 0 in a conflict. */
  readonly stage: number;
  readonly assumeUnchanged: boolean;
  readonly skipWorktree: boolean;
  readonly intentToAdd: boolean;
}

export type IndexEntry = readonly IndexStage[];

/** What git would check out, with git's mode and hash. */
export type Blob = { readonly type: "blob"; readonly mode: number; readonly hash: string };
/** Exact bytes, with their permissions. The SHA-256 is the name of the copy in the store. */
export type Copy = { readonly type: "copy"; readonly mode: number; readonly hash: string };
export type FileValue = Blob | Copy | { readonly type: "link"; readonly target: string };

export const MODE = { link: 0o120000, submodule: 0o160000 } as const;

export interface Codec<T> {
  /** Undefined for text that is not such a value. */
  read(text: string): T | undefined;
  write(value: T): string;
}

const HASH = "[0-9a-f]{40}(?:[0-9a-f]{24})?";
export const REF_NAME = "refs(?:/(?![./])[^\\0- \\x7f~^:?*[\\\\/]+)+";

function codec<T>(pattern: string, read: (...groups: string[]) => T, write: (value: T) => string): Codec<T> {
  const whole = new RegExp(`^(?:${pattern})$`);
  return {
    read: (text) => {
      const groups = whole.exec(text)?.slice(1);
      return groups && read(...groups.map((group) => group ?? ""));
    },
    write,
  };
}

/** Items with `between` them, and `end` after the last. */
function listCodec<T>(item: Codec<T>, between: string, end: string): Codec<readonly T[]> {
  return {
    read: (text) => {
      const texts = text.slice(0, text.length - end.length).split(between);
      const items = texts.flatMap((each) => item.read(each) ?? []);
      return text.endsWith(end) && items.length === texts.length ? items : undefined;
    },
    write: (items) => items.map(item.write).join(between) + end,
  };
}

const octal = (digits: string): number => Number.parseInt(digits, 8);

export const HEAD_CODEC: Codec<Head> = codec<Head>(
  `HEAD (${HASH})|(${REF_NAME})(?: (${HASH}))?`,
  (detached, branch, commit) => ({ branch: branch || null, commit: detached || commit || null }),
  ({ branch, commit }) => `${branch ?? "HEAD"}${commit ? ` ${commit}` : ""}`,
);

export const REF_CODEC: Codec<RefValue> = codec<RefValue>(
  `(${HASH})|ref:(${REF_NAME})`,
  (hash, target) => (hash ? { type: "hash", hash } : { type: "symbolic", target }),
  (value) => (value.type === "hash" ? value.hash : `ref:${value.target}`),
);

export const REFLOG_ENTRY_CODEC: Codec<ReflogEntry> = codec<ReflogEntry>(
  `(${HASH}) ([^\\0\\n<]*?) ?<([^\\0\\n>]*)> (\\d+ [+-]\\d+)(?:\\t([^\\0\\n]*))?`,
  (hash, name, email, date, message) => ({ hash, name, email, date, message }),
  ({ hash, name, email, date, message }) => `${hash} ${name} <${email}> ${date}\t${message}`,
);

export const REFLOG_CODEC: Codec<Reflog> = listCodec(REFLOG_ENTRY_CODEC, "\n", "\n");

export const SETTING_CODEC: Codec<readonly string[]> = listCodec(codec("([^\\0]*)", String, String), "\0", "\0");

export const INDEX_CODEC: Codec<IndexEntry> = listCodec(
  codec<IndexStage>(
    `(100[0-7]{3}|120000|160000) (${HASH}) ([0-3])(a?)(s?)(i?)`,
    (mode, hash, stage, a, s, i) => ({
      mode: octal(mode),
      hash,
      stage: Number(stage),
      assumeUnchanged: a !== "",
      skipWorktree: s !== "",
      intentToAdd: i !== "",
    }),
    ({ mode, hash, stage, assumeUnchanged: a, skipWorktree: s, intentToAdd: i }) =>
      `${mode.toString(8)} ${hash} ${stage}${a ? "a" : ""}${s ? "s" : ""}${i ? "i" : ""}`,
  ),
  ",",
  "",
);

export const COPY_CODEC: Codec<Copy> = codec<Copy>(
  "copy ([0-7]{3}) ([0-9a-f]{64})",
  (mode, hash) => ({ type: "copy", mode: octal(mode), hash }),
  ({ mode, hash }) => `copy ${mode.toString(8).padStart(3, "0")} ${hash}`,
);

const BLOB_OR_LINK: Codec<Exclude<FileValue, Copy>> = codec<Exclude<FileValue, Copy>>(
  `blob (100[0-7]{3}|120000) (${HASH})|link ([^\\0]+)`,
  (mode, hash, target) => (target ? { type: "link", target } : { type: "blob", mode: octal(mode), hash }),
  (value) => (value.type === "link" ? `link ${value.target}` : `blob ${value.mode.toString(8)} ${value.hash}`),
);

export const FILE_CODEC: Codec<FileValue> = {
  read: (text) => COPY_CODEC.read(text) ?? BLOB_OR_LINK.read(text),
  write: (value) => (value.type === "copy" ? COPY_CODEC.write(value) : BLOB_OR_LINK.write(value)),
};

export function hashOf(value: RefValue | null | undefined): string | undefined {
  return value?.type === "hash" ? value.hash : undefined;
}

/** The name in the store of a file's content, if the value is one that git has no copy of. */
export function copyName(value: FileValue | null | undefined): string | undefined {
  return value?.type === "copy" ? value.hash : undefined;
}

/** Git could not check this out. */
export function isUncommitted(value: FileValue | null | undefined): value is Exclude<FileValue, Blob> {
  return value?.type === "copy" || value?.type === "link";
}

/** The file that checking out an entry would give. Null for a conflict, a submodule or an intent to add. */
export function blobOf(entry: IndexEntry | null): Blob | null {
  const [first] = entry ?? [];
  if (first?.stage !== 0 || first.intentToAdd || first.mode === MODE.submodule) return null;
  return { type: "blob", mode: first.mode, hash: first.hash };
}

export function isConflict(entry: IndexEntry | null): boolean {
  return entry?.some(({ stage }) => stage > 0) === true;
}
