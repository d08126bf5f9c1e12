// The part of an undo that changes things. Any of it may be done twice.

import { parentsOf } from "../../process/lookup.ts";
import { type Change, namesOf, ofKind } from "../change.ts";
import { type Repo, run, terminated, zeroHash } from "../repo.ts";
import { makeParents, place } from "../state/disk.ts";
import { runOnIndex } from "../state/index.ts";
import { missingObjects } from "../state/objects.ts";
import { isIncidental } from "../state/operation.ts";
import { restoreReflog } from "../state/reflogs.ts";
import { setStashes } from "../state/stashes.ts";
import { nameKey, removeFile, Tree } from "../state/tree.ts";
import { type Head, hashOf, MODE } from "../values.ts";
import type { Plan } from "./check.ts";
import type { Prepared } from "./prepare.ts";

function instruction(repo: Repo, { name, before, after }: Change<"ref">): string {
  const expected = before === null ? zeroHash(repo) : (hashOf(before) ?? "");
  return after === null ? `delete ${name}\0${expected}` : `update ${name}\0${hashOf(after)}\0${expected}`;
}

function updateRefs(repo: Repo, moves: readonly Change<"ref">[], message: string): Promise<unknown> {
  const input = terminated(
    moves.map((move) => instruction(repo, move)),
    "\0",
  );
  return input ? run(repo, ["update-ref", "-m", message, "--no-deref", "-z", "--stdin"], { input }) : Promise.resolve();
}

/** In one transaction, unless `foo/bar` becomes `foo` or `Foo` does, which git cannot do in one. */
export async function moveRefs(repo: Repo, { due }: Plan, message: string): Promise<void> {
  const moves = ofKind(due, "ref");
  const plain = moves.filter((move) => move.after?.type !== "symbolic" && !isIncidental(move));
  const keys = new Set(plain.map(({ name }) => nameKey(repo, name)));
  const overlap = keys.size < plain.length || [...keys].flatMap(parentsOf).some((parent) => keys.has(parent));
  const batches = Map.groupBy(plain, ({ after }) => overlap && after === null);
  for (const batch of [batches.get(true), batches.get(false)]) await updateRefs(repo, batch ?? [], message);
  for (const { name, after } of moves)
    if (after?.type === "symbolic") await run(repo, ["symbolic-ref", name, after.target]);
  // Nothing keeps what ORIG_HEAD and the like once named.
  for (const move of moves.filter(isIncidental)) await updateRefs(repo, [move], message).catch(() => {});
}

async function restoreReflogs(repo: Repo, moves: readonly Change[], scratch: string): Promise<void> {
  const refs = ofKind(moves, "ref").filter(({ after }) => hashOf(after));
  const missing = await missingObjects(
    repo,
    refs.flatMap(({ logs }) => logs?.after ?? []).map(({ hash }) => hash),
  );
  for (const { name, logs } of refs) {
    const whole = logs?.after?.filter(({ hash }) => !missing.has(hash)) ?? [];
    if (whole.length > 0) await restoreReflog(repo, name, whole, scratch);
  }
}

async function moveHead(repo: Repo, { before, after }: Change<"head">, message: string): Promise<void> {
  const label = ({ branch, commit }: Head): string =>
    (branch?.replace(/^refs\/heads\//, "") ?? commit ?? "").toWellFormed();
  // It is in such a message that `switch -` and `@{-1}` find the branch that was left.
  const switching = `checkout: moving from ${label(before)} to ${label(after)} (${message})`;
  const expected = !before.branch && before.commit ? [before.commit] : [];
  if (!after.branch)
    await run(repo, [
      "update-ref",
      "-m",
      before.branch ? switching : message,
      "--no-deref",
      "HEAD",
      after.commit ?? "",
      ...expected,
    ]);
  else if (after.branch !== before.branch) await run(repo, ["symbolic-ref", "-m", switching, "HEAD", after.branch]);
}

/** All removals come first, so none can hit a file that was just restored under another spelling. */
function moveFiles(tree: Tree, moves: readonly Change[], staged: ReadonlyMap<string, string>, cwd: string): void {
  for (const { name, after } of moves) if (after === null) removeFile(tree, name, cwd);
  for (const [name, path] of staged) place(path, tree.root, name);
}

export interface Performing {
  readonly message: string;
  readonly scratch: string;
  /** A directory that must stay, even if empty. */
  readonly cwd: string;
  readonly isResumed: boolean;
}

/** All that follows `moveRefs`. */
export async function moveTheRest(
  repo: Repo,
  { due, moves }: Plan,
  prepared: Prepared,
  { message, scratch, cwd, isResumed }: Performing,
): Promise<void> {
  const { workTree, gitDir, commonDir } = repo;
  await restoreReflogs(repo, isResumed ? moves : due, scratch);
  for (const move of ofKind(due, "head")) await moveHead(repo, move, message);
  for (const { before, after } of ofKind(due, "stashes")) await setStashes(repo, before, after ?? [], scratch);
  if (prepared.config) place(prepared.config, commonDir, "config");
  moveFiles(new Tree(gitDir), ofKind(due, "operation"), prepared.operation, cwd);
  if (!workTree) return;
  moveFiles(new Tree(workTree, namesOf(ofKind(moves, "file"))), ofKind(due, "file"), prepared.files, cwd);
  // Git gives a submodule an empty directory, and takes one without it for deleted.
  for (const { name } of ofKind(due, "index").filter(
    ({ after }) => after?.[0]?.mode === MODE.submodule && after[0].stage === 0,
  )) {
    const tree = new Tree(workTree);
    if (parentsOf(`${name}/`).every((each) => tree.stat(each)?.isDirectory() !== false))
      makeParents(workTree, `${name}/`);
  }
  if (!prepared.index) return;
  // Or plumbing would take each restored file for modified. The index is sound without it.
  await runOnIndex(repo, prepared.index, [
    "update-index",
    "-q",
    "--unmerged",
    "--ignore-submodules",
    "--refresh",
  ]).catch(() => {});
  place(prepared.index, gitDir, "index");
}
