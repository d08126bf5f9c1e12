// Commands that have begun and not ended. Each has a directory, which holds what it puts at risk.

import { mkdtempSync } from "node:fs";
import { basename } from "node:path";
import type { Change } from "../change.ts";
import type { Effects } from "../effects/effects.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";
import { lstatOf, namesIn } from "../state/disk.ts";
import { readIndex, saveIndex } from "../state/index.ts";
import { readConfigText } from "../state/settings.ts";
import { checked, decoded, isCount, isText, listOf, shaped } from "../store/checks.ts";
import { changesFromJson, changesToJson } from "../store/format.ts";
import { upgradeCommand } from "../store/format-1.ts";
import { isRootOrPath, snapshotFromJson, snapshotToJson } from "../store/snapshot-format.ts";
import type { Store } from "../store/store.ts";
import { REFLOG_CODEC, type Reflog } from "../values.ts";

const BEGUN_FILE = "before.json";
const LOCK_FILE = "lock";

/** After this long, what a program does counts as happening elsewhere. */
export const LONGEST_PROGRAM_MS = 60_000;

/** No shell waits for the end of a `named` one. */
export type OpenKind = "git" | "program" | "named";

/** A command as it stood just before it ran. */
export interface Begun {
  readonly line: string;
  /** Its paths are from the top of the work tree. */
  readonly effects: Effects;
  /** Steps touched after this were recorded while it ran. */
  readonly lastTouched: number;
  readonly snapshot: Snapshot;
  readonly reflogs: ReadonlyMap<string, Reflog>;
  /** The uncommitted files of submodules and other work trees. */
  readonly atRisk: readonly Change[];
}

/** From the top of the store, oldest first. */
export function openNames(store: Store): string[] {
  const open = store.directory("open", false);
  return lstatOf(open)
    ? namesIn(open)
        .sort()
        .map((name) => `open/${name}`)
    : [];
}

export function kindOf(name: string): OpenKind {
  return (["program", "named"] as const).find((kind) => name.includes(`-${kind}-`)) ?? "git";
}

export function ageOf(name: string): number {
  return Math.abs(Date.now() - Number.parseInt(basename(name), 10));
}

/** Under the log's lock, so that no one finds the directory before it is locked. */
export async function makeOpen(store: Store, kind: OpenKind): Promise<{ name: string; lock: Disposable | undefined }> {
  const name = `open/${basename(mkdtempSync(`${store.directory("open")}/${Date.now()}-${kind}-`))}`;
  return { name, lock: await store.lock(name, LOCK_FILE) };
}

/** Undefined while the command's shell is alive. Those of format 1 shared one lock. */
export function claim(store: Store, name: string): Promise<Disposable | undefined> {
  return lstatOf(`${store.directory(name, false)}/${LOCK_FILE}`)
    ? store.lock(name, LOCK_FILE)
    : store.lock("locks", "use");
}

export function writeBegun(store: Store, name: string, begun: Begun): void {
  saveIndex(store.repo, begun.snapshot.index, `${store.directory(name)}/index`);
  store.writeJson(`${name}/${BEGUN_FILE}`, {
    ...begun,
    snapshot: snapshotToJson(begun.snapshot),
    reflogs: Array.from(begun.reflogs, ([ref, entries]) => [ref, REFLOG_CODEC.write(entries)]),
    atRisk: changesToJson(begun.atRisk),
  });
}

const areTexts = listOf(isText);
const lists = { refs: areTexts, refsLogged: areTexts, stashes: areTexts, pathspecs: areTexts, hooks: areTexts };
const isBegun = shaped({
  line: isText,
  effects: shaped({}, { ...lists, paths: listOf(shaped({ path: isRootOrPath })) }),
  lastTouched: isCount,
  reflogs: listOf(areTexts),
});

/** Undefined if the command never began. */
export async function readBegun(store: Store, name: string): Promise<Begun | undefined> {
  const { repo } = store;
  const directory = store.directory(name, false);
  if (!lstatOf(`${directory}/${BEGUN_FILE}`)) return undefined;
  const hasIndex = lstatOf(`${directory}/index`) !== undefined;
  let isOld = false;
  const begun = store.readJson(`${name}/${BEGUN_FILE}`, (json) => {
    isOld = Object.hasOwn(Object(json), "reach");
    const current = isOld ? upgradeCommand(json, directory, { config: readConfigText(repo), index: "old" }) : json;
    const { reflogs, snapshot, atRisk, ...rest } = checked<Omit<Begun, "reflogs"> & { reflogs: [string, string][] }>(
      current,
      isBegun,
    );
    const logs = new Map(reflogs.map(([ref, text]) => [ref, decoded(REFLOG_CODEC, text)]));
    return { ...rest, reflogs: logs, snapshot: snapshotFromJson(snapshot), atRisk: changesFromJson(atRisk) };
  });
  // Format 1 kept the index only for a command that could change it.
  const index = await (isOld && !hasIndex
    ? readIndex(repo)
    : readIndex(repo, `${directory}/index`, isOld ? undefined : begun.snapshot.index));
  return { ...begun, snapshot: { ...begun.snapshot, index } };
}
