// What gitsh 1.1 wrote, read as format 2. Only the log is ever rewritten for this, in one stroke.

import { readHardLink } from "../snapshot/keeper.ts";
import { fingerprintWith, type Refs } from "../state/refs.ts";
import { COPY_CODEC } from "../values.ts";
import { checked, isCount, isFlag, isText, listOf, shaped } from "./checks.ts";
import { VERSION } from "./format.ts";

interface OldLog {
  readonly next: number;
  readonly steps: { underWay: boolean[]; passed?: boolean; stop?: string[]; summary: string }[];
}

export function upgradeLog(json: unknown): unknown {
  const log = checked<OldLog>(json, shaped({ steps: listOf(shaped({ underWay: listOf(isFlag) })) }));
  const steps = log.steps.map(({ underWay: [before, after], passed, ...step }) => {
    const isPush = step.stop?.[0] === "a push cannot be undone" || undefined;
    return { ...step, inOperation: { before, after }, hasStopped: passed, isPassed: passed && !step.summary, isPush };
  });
  // Nothing says what happened between these steps.
  return { ...log, version: VERSION, wholeFrom: log.next, steps };
}

export function upgradeChanges(json: unknown): unknown {
  return Array.isArray(json)
    ? json.map((change) => (change?.kind === "spare" ? { ...change, kind: "text" } : change))
    : json;
}

/** Format 1 took in every local ref, as `show-ref --head` lists them. */
export function oldFingerprintOf(refs: Refs): string {
  const local = refs.listing.replace(/^\S+ (refs\/(remotes|prefetch)\/|(?!refs\/)).*\n/gm, "");
  return fingerprintWith(refs, (refs.head.commit ? `${refs.head.commit} HEAD\n` : "") + local);
}

interface OldFile {
  readonly name: string;
  readonly stamp: string;
  readonly slot?: number;
  readonly link?: string;
  readonly cause?: string;
  readonly ignored?: boolean;
}

interface OldCommand {
  readonly reach: { refs: string[]; files?: string; paths?: string[] };
  readonly refs: object;
  readonly reflogs: [string, string][];
  readonly underWay: boolean;
  readonly operation: OldFile[];
  readonly files: OldFile[];
  readonly closed: string[];
  readonly nested: string[];
  readonly config: string;
}

const areOldFiles = listOf(shaped({ stamp: isText }, { slot: isCount }));

/** The `before.json` of a command whose shell was killed. Its files are numbered, and have not been read yet. */
export function upgradeCommand(json: unknown, directory: string, present: { config: string; index: string }): unknown {
  const old = checked<OldCommand>(
    json,
    shaped({ reach: shaped({ refs: listOf(isText) }), operation: areOldFiles, files: areOldFiles }),
  );
  const upgrade = ({ name, stamp: numbers, slot, link, cause, ignored }: OldFile): unknown => {
    const [ino = 0, mode = 0, size = 0, mtimeMs = 0, ctimeMs = 0] = numbers.split(",").map(Number);
    const stamp = numbers ? { ino, mode, size, mtimeMs, ctimeMs } : undefined;
    const copy =
      slot === undefined ? null : COPY_CODEC.write(readHardLink({ hardLink: String(slot), stamp }, directory));
    return { name, stamp, ignored, notKept: cause, value: cause ? undefined : (link ?? copy) };
  };
  const { refs, files, paths } = old.reach;
  const stashes = refs.some((start) => "refs/stash".startsWith(start)) ? ["any"] : [];
  const unseen = [...old.closed.map((name) => [name, "ignored"]), ...old.nested.map((name) => [name, "repository"])];
  const snapshot = {
    ...old,
    refs: { ...old.refs, inOperation: old.underWay },
    config: old.config || present.config,
    index: present.index,
    operation: old.operation.map(upgrade),
    files: old.files.map(upgrade),
    unseen,
    paths: [],
    surveyed: !files || paths ? "none" : files === "tracked" ? "tracked" : "all",
    seesUntracked: true,
  };
  return { ...old, effects: { ...old.reach, paths: undefined, pathspecs: paths, stashes }, snapshot, atRisk: [] };
}
