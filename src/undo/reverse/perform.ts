// The part of an undo that changes things. Any of it may be done twice.

import { ofKind, type Side } from "../change.ts";
import { recordsOf, run, type Site, terminated } from "../site.ts";
import { Look, makeParents, parentsOf, place, removeFile } from "../things/disk.ts";
import { runOnIndex } from "../things/index.ts";
import { missingObjects } from "../things/objects.ts";
import { hashOf, restoreReflog } from "../things/reflogs.ts";
import { isSymbolic, splitHead } from "../things/refs.ts";
import { setStashes, stashesWanted } from "../things/stashes.ts";
import type { Plan } from "./check.ts";
import type { Move } from "./moves.ts";
import type { Prepared } from "./prepare.ts";

function instruction({ name, from, to }: Move, zero: string): string {
  const expected = isSymbolic(from) ? "" : (from ?? zero);
  return to === null ? `delete ${name}\0${expected}` : `update ${name}\0${to}\0${expected}`;
}

/** In one transaction, unless `foo/bar` becomes `foo` or the reverse, which git cannot do in one. */
export async function moveRefs(site: Site, { due }: Plan, message: string): Promise<void> {
  const moves = ofKind(due, "ref");
  const plain = moves.filter(({ to }) => !isSymbolic(to));
  const [names, parents] = [
    new Set(plain.map(({ name }) => name)),
    new Set(plain.flatMap(({ name }) => parentsOf(name))),
  ];
  const isNested = !names.isDisjointFrom(parents);
  const batches = Map.groupBy(plain, ({ to }) => isNested && to === null);
  for (const batch of [batches.get(true), batches.get(false)]) {
    const input = terminated(batch?.map((move) => instruction(move, "00".repeat(site.hashBytes))) ?? [], "\0");
    if (input) await run(site, ["update-ref", "-m", message, "--no-deref", "-z", "--stdin"], { input });
  }
  for (const { name, to } of moves)
    if (isSymbolic(to)) await run(site, ["symbolic-ref", name, to.slice("ref:".length)]);
}

async function restoreReflogs(site: Site, moves: readonly Move[], to: Side, scratch: string): Promise<void> {
  const logs = ofKind(moves, "ref").map((move) => ({
    ...move,
    entries: recordsOf(move.change.logs?.[to] ?? null, "\n"),
  }));
  const missing = await missingObjects(
    site,
    logs.flatMap(({ entries }) => entries.map(hashOf)),
  );
  for (const { name, entries, to: value } of logs) {
    const whole = entries.filter((entry) => !missing.has(hashOf(entry)));
    if (whole.length > 0 && value && !isSymbolic(value)) await restoreReflog(site, name, whole, scratch);
  }
}

async function moveHead(site: Site, { due, refs }: Plan, message: string): Promise<void> {
  for (const { to } of ofKind(due, "head")) {
    const { ref, commit } = splitHead(to);
    const now = splitHead(refs.head);
    const expected = now.ref === "HEAD" && now.commit ? [now.commit] : [];
    if (ref === "HEAD") await run(site, ["update-ref", "-m", message, "--no-deref", "HEAD", commit ?? "", ...expected]);
    else if (ref !== now.ref) await run(site, ["symbolic-ref", "-m", message, "HEAD", ref]);
  }
}

function moveFiles(root: string, moves: readonly Move[], staged: ReadonlyMap<string, string>, cwd: string): void {
  for (const { name, to } of moves) if (to === null) removeFile(root, name, cwd);
  for (const [name, path] of staged) place(path, root, name);
}

/** All that follows `moveRefs`. `cwd` is a directory that must stay, even if empty. */
export async function moveTheRest(
  site: Site,
  plan: Plan,
  prepared: Prepared,
  {
    to,
    message,
    scratch,
    cwd,
    isResumed,
  }: { to: Side; message: string; scratch: string; cwd: string; isResumed: boolean },
): Promise<void> {
  const { due, refs } = plan;
  const { workTree, gitDir, commonDir } = site;
  await restoreReflogs(site, isResumed ? plan.moves : due, to, scratch);
  await moveHead(site, plan, message);
  for (const move of ofKind(due, "stashes"))
    await setStashes(site, refs.stashes, stashesWanted(refs.stashes, move.from, move.to));
  if (prepared.config) place(prepared.config, commonDir, "config");
  moveFiles(gitDir, ofKind(due, "operation"), prepared.operation, cwd);
  if (!workTree) return;
  moveFiles(workTree, ofKind(due, "file"), prepared.files, cwd);
  for (const { name, to: entry } of ofKind(due, "index")) {
    // Git gives a submodule an empty directory, and takes one without it for deleted.
    const look = new Look(workTree);
    const isFree = (each: string): boolean => look.stat(each)?.isDirectory() !== false;
    if (/^160000 \w+ 0$/.test(entry ?? "") && parentsOf(`${name}/`).every(isFree)) makeParents(workTree, `${name}/`);
  }
  if (!prepared.index) return;
  // Or plumbing would take each restored file for modified. The index is sound without it.
  await runOnIndex(site, prepared.index, [
    "update-index",
    "-q",
    "--unmerged",
    "--ignore-submodules",
    "--refresh",
  ]).catch(() => {});
  place(prepared.index, gitDir, "index");
}
