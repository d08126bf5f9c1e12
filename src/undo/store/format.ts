// The log and a step's changes, as docs/undo-store.md describes them.

import type { Change, Kind, Values } from "../change.ts";
import { isOperationFile, OPERATION_REFS } from "../state/operation.ts";
import { SETTING } from "../state/settings.ts";
import * as values from "../values.ts";
import { type Check, checked, decoded, isCount, isFlag, isPath, isText, listOf, matches, shaped } from "./checks.ts";

export const VERSION = 2;

export interface Step {
  readonly number: number;
  /** Undefined for a typed line, and for a step that `--checkpoint` named. */
  readonly kind?: "edits" | "outside";
  time: number;
  /** When it was last recorded, undone or redone. No two are the same. */
  touched: number;
  line: string;
  summary: string;
  bytes: number;
  /** The part of `bytes` that ignored files take. */
  ignoredBytes: number;
  /** Whether a merge, rebase or the like was in progress. */
  inOperation: { before: boolean; after: boolean };
  /** The step, or only these files of it. */
  undone?: true | string[];
  reversals?: Reversal[];
  /** The steps after it, up to this number, came before its last part. */
  spansUntil?: number;
  /** What `:undo` says when it stops here. */
  stop?: string[];
  hasStopped?: boolean;
  /** It has stopped here, and there is nothing in the step to take back. */
  isPassed?: boolean;
  isPush?: boolean;
  /** Some files were not kept. `notKept` names those that git does not ignore. */
  incomplete?: boolean;
  notKept?: string[];
  /** For a step whose shell was killed, the fingerprint of the refs before it. */
  killed?: string;
  /** It could have changed any ref. */
  isBroad?: boolean;
  /** A program ran for so long that the step may hold what the user saved elsewhere. */
  isLong?: boolean;
  /** The command that makes its commit again, with the same message. */
  commitAgain?: string;
  /** What to say of the work that an `outside` step lost. */
  loss?: string;
  /** The least time between two earlier texts of a file, if the step has any. */
  thinnedTo?: number;
}

/** An undo or a redo. */
export interface Request {
  readonly number: number;
  readonly to: "before" | "after";
  readonly files?: string[];
}

/** One that was carried out. */
export interface Reversal extends Omit<Request, "number"> {
  readonly touched: number;
  /** The number of the first step after it. */
  readonly next: number;
}

export interface Log {
  readonly version: number;
  next: number;
  /** The fingerprint of the refs after the last step, look or undo. */
  seen?: string;
  /** Begun, and not finished. */
  pending?: Request;
  /** All that happened from the step of this number on is still in the log. */
  wholeFrom?: number;
  /** The first step that came after the first look. */
  watchedFrom?: number;
  /** The size of the stored look's files. */
  lookBytes?: number;
  /** The paths of `--forget`. */
  forgotten?: string[];
  /** Oldest first. */
  steps: Step[];
}

const areTexts: Check = listOf(isText);
const isSide: Check = matches("before|after");

const isStep: Check = shaped(
  {
    number: isCount,
    time: isCount,
    touched: isCount,
    line: isText,
    summary: isText,
    bytes: isCount,
    ignoredBytes: isCount,
    inOperation: shaped({ before: isFlag, after: isFlag }),
  },
  {
    kind: matches("edits|outside"),
    undone: (value) => value === true || areTexts(value),
    reversals: listOf(shaped({ touched: isCount, next: isCount, to: isSide }, { files: areTexts })),
    spansUntil: isCount,
    stop: areTexts,
    hasStopped: isFlag,
    isPassed: isFlag,
    isPush: isFlag,
    incomplete: isFlag,
    notKept: areTexts,
    killed: isText,
    isBroad: isFlag,
    isLong: isFlag,
    commitAgain: isText,
    loss: isText,
    thinnedTo: isCount,
  },
);

export const isLog: Check = shaped(
  { version: (version) => version === VERSION, next: isCount, steps: listOf(isStep) },
  {
    seen: isText,
    pending: shaped({ number: isCount, to: isSide }, { files: areTexts }),
    wholeFrom: isCount,
    watchedFrom: isCount,
    lookBytes: isCount,
    forgotten: areTexts,
  },
);

export const isOperationPath: Check = (name) => isPath(name) && isOperationFile(String(name));

const KINDS: Readonly<Record<Kind, { isName: Check; codec: values.Codec<Values[Kind]> }>> = {
  head: { isName: matches("HEAD"), codec: values.HEAD_CODEC },
  ref: { isName: matches([values.REF_NAME, ...OPERATION_REFS].join("|")), codec: values.REF_CODEC },
  stashes: { isName: matches("refs/stash"), codec: values.REFLOG_CODEC },
  setting: { isName: (name) => SETTING.test(String(name)), codec: values.SETTING_CODEC },
  operation: { isName: isOperationPath, codec: values.COPY_CODEC },
  index: { isName: isPath, codec: values.INDEX_CODEC },
  file: { isName: isPath, codec: values.FILE_CODEC },
  text: { isName: isPath, codec: values.FILE_CODEC },
};

export function hasStorableName({ kind, name, logs }: Pick<Change, "kind" | "name"> & { logs?: unknown }): boolean {
  return KINDS[kind].isName(name) && (!logs || name.startsWith("refs/heads/"));
}

interface StoredChange extends Omit<Change, "before" | "after" | "logs"> {
  readonly before: string | null;
  readonly after: string | null;
  readonly logs?: { readonly before?: string; readonly after?: string };
}

const isStoredChange: Check = shaped(
  { kind: matches(Object.keys(KINDS).join("|")), name: isText },
  { ignored: isFlag, logs: shaped({}, { before: isText, after: isText }), time: isCount, number: isCount },
);

export function changesToJson(changes: readonly Change[]): StoredChange[] {
  const log = (entries?: values.Reflog): string | undefined => entries && values.REFLOG_CODEC.write(entries);
  return changes.map((change) => {
    const side = (value: Values[Kind]): string | null => value && KINDS[change.kind].codec.write(value);
    const logs = change.logs && { before: log(change.logs.before), after: log(change.logs.after) };
    return { ...change, before: side(change.before), after: side(change.after), logs };
  });
}

export function changesFromJson(json: unknown): Change[] {
  const log = (text?: string): values.Reflog | undefined => (text ? decoded(values.REFLOG_CODEC, text) : undefined);
  return checked<StoredChange[]>(json, listOf(isStoredChange)).map((stored) => {
    const { kind } = stored;
    const side = (text: unknown): Values[Kind] =>
      text === null && kind !== "head" ? null : decoded(KINDS[kind].codec, text);
    const logs = stored.logs && { before: log(stored.logs.before), after: log(stored.logs.after) };
    return checked({ ...stored, before: side(stored.before), after: side(stored.after), logs }, () =>
      hasStorableName(stored),
    );
  });
}
