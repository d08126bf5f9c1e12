// All of an undo that can be done, and can fail, before anything changes.

import { renameSync } from "node:fs";
import { Failure } from "../../process/failure.ts";
import { type Change, copyOf, ofKind, type Side } from "../change.ts";
import type { Step } from "../store/format.ts";
import type { Limits } from "../store/limits.ts";
import type { Store } from "../store/store.ts";
import { someOf } from "../summary.ts";
import { copy, copyValue, linkOrCopy, lstatOf } from "../things/disk.ts";
import { stageFiles } from "../things/files.ts";
import { readIndex, setEntries } from "../things/index.ts";
import { pin } from "../things/objects.ts";
import { readReflogs } from "../things/reflogs.ts";
import { setSetting } from "../things/settings.ts";
import type { Plan } from "./check.ts";
import { opposite, valuesOf } from "./moves.ts";

export interface Prepared {
  readonly index: string | undefined;
  readonly config: string | undefined;
  readonly files: ReadonlyMap<string, string>;
  readonly operation: ReadonlyMap<string, string>;
}

/** What is about to be replaced goes into the step first, for the way back. */
function keepPresentFiles(store: Store, step: Step, { due }: Plan, scratch: string, limits: Limits): void {
  const { gitDir, workTree } = store.site;
  const directory = store.directory(step.number);
  let room = limits.bytes;
  for (const { kind, name, from } of ofKind(due, "file", "operation")) {
    const [path, target] = [`${kind === "file" ? workTree : gitDir}/${name}`, `${directory}/${copyOf(from)}`];
    const mode = Number.parseInt(from?.split(" ")[1] ?? "", 8);
    if (!copyOf(from) || (lstatOf(target)?.isFile() && copyValue(target, mode) === from)) continue;
    room -= lstatOf(path)?.size ?? 0;
    if (room < 0) throw new Failure(`${name} is past gitsh.undoLimit, so it could not be brought back`);
    copy(path, `${scratch}/present`);
    if (copyValue(`${scratch}/present`, mode) !== from) throw new Failure(`${name} is being written to`);
    renameSync(`${scratch}/present`, target);
  }
}

async function withPresentReflogs(
  store: Store,
  changes: readonly Change[],
  { due }: Plan,
  to: Side,
): Promise<Change[]> {
  const losing = ofKind(due, "ref").filter(
    (move) =>
      move.name.startsWith("refs/heads/") &&
      move.from === move.change[opposite(to)] &&
      move.from &&
      (!move.to || move.change.logs?.[to]),
  );
  const logs = await readReflogs(
    store.site,
    losing.map(({ name }) => name),
  );
  return changes.map((change) =>
    change.kind === "ref" && logs.has(change.name)
      ? { ...change, logs: { ...change.logs, [opposite(to)]: logs.get(change.name) } }
      : change,
  );
}

async function prepareIndex({ site }: Store, plan: Plan, scratch: string): Promise<string | undefined> {
  const entries = valuesOf(ofKind(plan.due, "index"), "to");
  if (entries.size + ofKind(plan.moves, "file").length === 0) return undefined;
  const file = `${scratch}/index`;
  if (lstatOf(`${site.gitDir}/index`)) linkOrCopy(`${site.gitDir}/index`, file);
  if (entries.size > 0) await setEntries(site, file, entries);
  // To make room for `a/b`, git drops `a` without a word.
  const result = await readIndex(site, file);
  const wrong = [...plan.index.changesTo(result).map(({ name }) => name), ...entries.keys()].filter(
    (name) => result.value(name) !== entries.get(name),
  );
  if (wrong.length > 0)
    throw new Failure(`the index cannot be put back without disturbing ${someOf([...new Set(wrong)])}`);
  return lstatOf(file) && file;
}

async function prepareConfig({ site }: Store, { due }: Plan, scratch: string): Promise<string | undefined> {
  const settings = ofKind(due, "setting");
  if (settings.length === 0) return undefined;
  const [path, staged] = [`${site.commonDir}/config`, `${scratch}/config`];
  if (lstatOf(path)?.isSymbolicLink()) throw new Failure(`${path} is a symbolic link`);
  copy(path, staged, (lstatOf(path)?.mode ?? 0o600) & 0o777);
  for (const { name, to } of settings) await setSetting(site, staged, name, to);
  return staged;
}

export async function prepare(
  store: Store,
  step: Step,
  {
    changes,
    plan,
    to,
    scratch,
    limits,
  }: { changes: readonly Change[]; plan: Plan; to: Side; scratch: string; limits: Limits },
): Promise<Prepared> {
  const { site } = store;
  const index = await prepareIndex(store, plan, scratch);
  const sources = { copies: store.directory(step.number), indexFile: `${scratch}/index`, scratch };
  const files = await stageFiles(site, valuesOf(ofKind(plan.due, "file"), "to"), sources);
  const operation = await stageFiles(site, valuesOf(ofKind(plan.due, "operation"), "to"), sources);
  const config = await prepareConfig(store, plan, scratch);
  keepPresentFiles(store, step, plan, scratch, limits);
  const updated = await withPresentReflogs(store, changes, plan, to);
  store.writeChanges(step, updated);
  // The step's days start again, so those of its objects must.
  await pin(site, updated).catch(() => {});
  return { index, config, files, operation };
}
