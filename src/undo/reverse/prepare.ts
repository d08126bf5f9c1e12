// All of an undo that can be done, and can fail, before anything changes.

import { renameSync } from "node:fs";
import { Failure } from "../../process/failure.ts";
import { type Change, isSame, namesOf, ofKind, sidesOf } from "../change.ts";
import type { Repo } from "../repo.ts";
import { copyValue } from "../state/content.ts";
import { copy, linkOrCopy, lstatOf } from "../state/disk.ts";
import { stageFiles } from "../state/files.ts";
import { readIndex, setEntries } from "../state/index.ts";
import { pin } from "../state/objects.ts";
import { readReflogs } from "../state/reflogs.ts";
import { setSetting } from "../state/settings.ts";
import { commitsOfOperation } from "../store/add.ts";
import type { Request, Step } from "../store/format.ts";
import type { Store } from "../store/store.ts";
import { someOf } from "../summary.ts";
import type { Plan } from "./check.ts";

export interface Prepared {
  readonly index: string | undefined;
  readonly config: string | undefined;
  readonly files: ReadonlyMap<string, string>;
  readonly operation: ReadonlyMap<string, string>;
}

/** What is about to be replaced goes into the step first, for the way back. */
function keepPresentFiles(store: Store, step: Step, { due }: Plan, scratch: string): void {
  const { gitDir, workTree } = store.repo;
  const directory = store.directory(step.number);
  let room = store.settings.bytes;
  for (const { kind, name, before } of ofKind(due, "file", "operation")) {
    if (before?.type !== "copy") continue;
    const [path, target] = [`${kind === "file" ? workTree : gitDir}/${name}`, `${directory}/${before.hash}`];
    if (lstatOf(target)?.isFile() && isSame(copyValue(target, before.mode), before)) continue;
    room -= lstatOf(path)?.size ?? 0;
    if (room < 0) throw new Failure(`${name} is past gitsh.undoLimit, so it could not be brought back`);
    copy(path, `${scratch}/present`);
    if (!isSame(copyValue(`${scratch}/present`, before.mode), before)) throw new Failure(`${name} is being written to`);
    renameSync(`${scratch}/present`, target);
  }
}

async function withPresentReflogs(
  repo: Repo,
  changes: readonly Change[],
  { due, moves }: Plan,
  to: Request["to"],
): Promise<Change[]> {
  const starts = sidesOf(ofKind(moves, "ref"), "before");
  const losing = ofKind(due, "ref").filter(
    ({ name, before, after, logs }) =>
      name.startsWith("refs/heads/") && before && isSame(before, starts.get(name)) && (!after || logs?.after),
  );
  const logs = await readReflogs(repo, namesOf(losing));
  const from = to === "before" ? "after" : "before";
  return changes.map((change) =>
    change.kind === "ref" && logs.has(change.name)
      ? { ...change, logs: { ...change.logs, [from]: logs.get(change.name) } }
      : change,
  );
}

async function prepareIndex(repo: Repo, plan: Plan, scratch: string): Promise<string | undefined> {
  const entries = sidesOf(ofKind(plan.due, "index"), "after");
  if (entries.size + ofKind(plan.moves, "file").length === 0) return undefined;
  const file = `${scratch}/index`;
  if (lstatOf(`${repo.gitDir}/index`)) linkOrCopy(`${repo.gitDir}/index`, file);
  if (entries.size > 0) await setEntries(repo, file, entries);
  // To make room for `a/b`, git drops `a` without a word.
  const result = await readIndex(repo, file);
  const wrong = [...namesOf(plan.index.changesTo(result)), ...entries.keys()].filter(
    (name) => !isSame(result.entry(name), entries.get(name)),
  );
  if (wrong.length > 0)
    throw new Failure(`the index cannot be put back without disturbing ${someOf([...new Set(wrong)])}`);
  return lstatOf(file) && file;
}

async function prepareConfig(repo: Repo, { due }: Plan, scratch: string): Promise<string | undefined> {
  const settings = ofKind(due, "setting");
  if (settings.length === 0) return undefined;
  const [path, staged] = [`${repo.commonDir}/config`, `${scratch}/config`];
  if (lstatOf(path)?.isSymbolicLink()) throw new Failure(`${path} is a symbolic link`);
  copy(path, staged, (lstatOf(path)?.mode ?? 0o600) & 0o777);
  for (const { name, after } of settings) await setSetting(repo, staged, name, after);
  return staged;
}

export async function prepare(
  store: Store,
  step: Step,
  { changes, plan, to, scratch }: { changes: readonly Change[]; plan: Plan; to: Request["to"]; scratch: string },
): Promise<Prepared> {
  const { repo } = store;
  const index = await prepareIndex(repo, plan, scratch);
  const sources = { copies: store.copiesIn(step.number), indexFile: `${scratch}/index`, scratch };
  const files = await stageFiles(repo, sidesOf(ofKind(plan.due, "file"), "after"), sources);
  const operation = await stageFiles(repo, sidesOf(ofKind(plan.due, "operation"), "after"), sources);
  const config = await prepareConfig(repo, plan, scratch);
  keepPresentFiles(store, step, plan, scratch);
  const updated = await withPresentReflogs(repo, changes, plan, to);
  store.writeChanges(step, updated);
  // The step's days start again, so those of its objects must.
  await pin(repo, updated, { others: commitsOfOperation(updated, sources.copies) });
  return { index, config, files, operation };
}
