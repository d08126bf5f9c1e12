// A snapshot as it is written for the stored look, and for a command that has begun.

import type { SeenFile, Snapshot, Unseen } from "../snapshot/snapshot.ts";
import type { IndexFile } from "../state/index-file.ts";
import { FILE_CODEC, HEAD_CODEC, REFLOG_CODEC } from "../values.ts";
import { type Check, checked, decoded, isFlag, isPath, isText, listOf, matches, shaped } from "./checks.ts";
import { isOperationPath } from "./format.ts";

interface StoredFile extends Omit<SeenFile, "value"> {
  readonly name: string;
  readonly value?: string | null;
}

interface StoredSnapshot extends Omit<Snapshot, "refs" | "index" | "operation" | "files" | "unseen" | "paths"> {
  readonly refs: Omit<Snapshot["refs"], "head" | "stashes"> & { head: string; stashes: string | null };
  /** The id of the index, which is in a file of its own. */
  readonly index: string;
  readonly operation: StoredFile[];
  readonly files: StoredFile[];
  readonly unseen: [string, Unseen][];
  readonly paths: string[];
}

const isNumber: Check = Number.isFinite;
export const isRootOrPath: Check = (name) => name === "." || isPath(name);

function areFiles(isName: Check): Check {
  const stamp = shaped({ ino: isNumber, mode: isNumber, size: isNumber, mtimeMs: isNumber, ctimeMs: isNumber });
  const flags = { ignored: isFlag, included: isFlag, isRacy: isFlag };
  return listOf(shaped({ name: isName }, { stamp, hardLink: matches("[0-9a-f-]+"), notKept: isText, ...flags }));
}

const isSnapshot: Check = shaped(
  {
    began: isNumber,
    refs: shaped({ listing: isText, elsewhere: listOf(isText), inOperation: isFlag }),
    config: isText,
    index: matches("\\w+"),
    operation: areFiles(isOperationPath),
    files: areFiles(isPath),
    unseen: listOf(listOf(isText)),
    paths: listOf(isRootOrPath),
    surveyed: matches("none|tracked|all"),
    seesUntracked: isFlag,
  },
  { staged: listOf(isText) },
);

function filesToJson(files: ReadonlyMap<string, SeenFile>): StoredFile[] {
  const all = Array.from(files, ([name, seen]) => ({
    name,
    ...seen,
    value: seen.value && FILE_CODEC.write(seen.value),
  }));
  return all.filter(({ name }) => isPath(name));
}

function filesFromJson(files: readonly StoredFile[]): Map<string, SeenFile> {
  return new Map(
    files.map(({ name, value, ...seen }) => [
      name,
      { ...seen, value: value ? decoded(FILE_CODEC, value) : value === null ? null : undefined },
    ]),
  );
}

export function snapshotToJson(snapshot: Snapshot): StoredSnapshot {
  const { refs, index, operation, files, unseen, paths } = snapshot;
  return {
    ...snapshot,
    refs: { ...refs, head: HEAD_CODEC.write(refs.head), stashes: refs.stashes && REFLOG_CODEC.write(refs.stashes) },
    index: index.id,
    operation: filesToJson(operation),
    files: filesToJson(files),
    unseen: [...unseen],
    paths: [...paths],
  };
}

/** All but its index, for which it gives the id. */
export function snapshotFromJson(json: unknown): Omit<Snapshot, "index"> & { index: IndexFile["id"] } {
  const { began, refs, config, index, operation, files, unseen, paths, surveyed, seesUntracked, staged } =
    checked<StoredSnapshot>(json, isSnapshot);
  const stashes = refs.stashes ? decoded(REFLOG_CODEC, refs.stashes) : null;
  return {
    began,
    refs: { ...refs, head: decoded(HEAD_CODEC, refs.head), stashes },
    config,
    index,
    operation: filesFromJson(operation),
    files: filesFromJson(files),
    unseen: new Map(unseen),
    paths: new Set(paths),
    surveyed,
    seesUntracked,
    staged,
  };
}
