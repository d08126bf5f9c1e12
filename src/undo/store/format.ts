// What the store may hold. It can come with a downloaded repository, so nothing is used that has not passed here.

import { type Change, copyOf, type Kind } from "../change.ts";
import { isOperationFile, OPERATION_REFS } from "../things/operation.ts";
import { SETTING } from "../things/settings.ts";

export const VERSION = 1;

export interface Step {
  readonly number: number;
  readonly time: number;
  /** When it was last recorded, undone or redone. No two are the same. */
  touched: number;
  line: string;
  summary: string;
  bytes: number;
  /** The part of `bytes` that ignored files take. */
  ignoredBytes: number;
  /** Whether an operation was in progress, before and after. */
  underWay: [boolean, boolean];
  /** The step, or only these files of it. */
  undone?: true | string[];
  /** What `:undo` says when it stops here. */
  stop?: string[];
  /** It has stopped here. */
  passed?: boolean;
  /** Some files were not kept. */
  incomplete?: boolean;
  /** For a step whose shell was killed, the fingerprint of the refs before it. */
  killed?: string;
}

/** An undo or a redo. */
export interface Request {
  readonly number: number;
  readonly to: "before" | "after";
  readonly files?: string[];
}

export interface Log {
  readonly version: number;
  next: number;
  /** The fingerprint of the refs after the last step or undo. */
  seen?: string;
  /** Begun, and not finished. */
  pending?: Request;
  /** Oldest first. */
  steps: Step[];
}

type Check = (value: unknown) => boolean;

export const isText: Check = (value) => typeof value === "string";
export const isCount: Check = (value) => Number.isSafeInteger(value) && Number(value) >= 0;
export const isFlag: Check = (value) => typeof value === "boolean";

export function optional(check: Check): Check {
  return (value) => value === undefined || check(value);
}

export function listOf(check: Check): Check {
  return (value) => Array.isArray(value) && value.every(check);
}

export function shaped(fields: Readonly<Record<string, Check>>): Check {
  const checks = Object.entries(fields);
  return (value) =>
    typeof value === "object" && value !== null && checks.every(([name, check]) => check(Reflect.get(value, name)));
}

function matches(pattern: string): Check {
  const whole = new RegExp(`^(?:${pattern})$`);
  return (value) => typeof value === "string" && whole.test(value);
}

/** Stays below its root, and out of any `.git`, also where the file system ignores case or invisible characters. */
export const isPath: Check = (value) =>
  typeof value === "string" &&
  !/\0|(^|\/)(|\.|\.\.|\.git)(\/|$)/i.test(value.replace(/[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g, ""));

const HASH = "[0-9a-f]{40}(?:[0-9a-f]{24})?";
const REF = "refs(?:/(?![./])[^\\0- \\x7f~^:?*[\\\\/]+)+";
const STAGE = `(?:100\\d{3}|120000|160000) ${HASH} [0-3]a?s?i?`;
const KEPT = "copy [0-7]{3} [0-9a-f]{64}|link [^\\0]+";

const isLogEntry: Check = matches(`${HASH} [^\\0\\n]*`);
const isReflog: Check = (value) =>
  typeof value === "string" && value.endsWith("\n") && value.slice(0, -1).split("\n").every(isLogEntry);
const isRefName: Check = matches([REF, ...OPERATION_REFS].join("|"));

const KINDS: Readonly<Record<Kind, { name: Check; value: Check }>> = {
  head: { name: matches("HEAD"), value: matches(`HEAD ${HASH}|${REF}(?: ${HASH})?`) },
  ref: { name: isRefName, value: matches(`${HASH}|ref:${REF}`) },
  stashes: { name: matches("refs/stash"), value: isReflog },
  setting: { name: (name) => SETTING.test(String(name)), value: (value) => String(value).endsWith("\0") },
  operation: { name: (name) => isPath(name) && isOperationFile(String(name)), value: (value) => isCopy(value) },
  index: { name: isPath, value: matches(`${STAGE}(?:,${STAGE}){0,2}`) },
  file: { name: isPath, value: matches(`${KEPT}|blob (?:100\\d{3}|120000) ${HASH}`) },
  spare: { name: isPath, value: matches(KEPT) },
};

function isCopy(value: unknown): boolean {
  return KINDS.spare.value(value) && copyOf(String(value)) !== undefined;
}

const hasChangeShape: Check = shaped({
  kind: (kind) => typeof kind === "string" && Object.hasOwn(KINDS, kind),
  name: isText,
  before: (value) => value === null || isText(value),
  after: (value) => value === null || isText(value),
  ignored: optional(isFlag),
  logs: optional(shaped({ before: optional(isReflog), after: optional(isReflog) })),
});

export const isChange: Check = (value) => {
  if (!hasChangeShape(value)) return false;
  const { kind, name, before, after, logs } = value as Change;
  const isSound = (side: string | null): boolean => (side === null ? kind !== "head" : KINDS[kind].value(side));
  return KINDS[kind].name(name) && isSound(before) && isSound(after) && (!logs || name.startsWith("refs/heads/"));
};

export const isLog: Check = shaped({
  version: (version) => version === VERSION,
  next: isCount,
  seen: optional(isText),
  pending: optional(shaped({ number: isCount, to: matches("before|after"), files: optional(listOf(isText)) })),
  steps: listOf(
    shaped({
      number: isCount,
      time: isCount,
      touched: isCount,
      line: isText,
      summary: isText,
      bytes: isCount,
      ignoredBytes: isCount,
      underWay: listOf(isFlag),
      undone: optional((value) => value === true || listOf(isText)(value)),
      stop: optional(listOf(isText)),
      passed: optional(isFlag),
      incomplete: optional(isFlag),
      killed: optional(isText),
    }),
  ),
});
