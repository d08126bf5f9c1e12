// Keeping git's objects from `gc`, through the reflog of a ref that no listing, clone or push includes.

import { closeSync, constants, openSync, writeFileSync } from "node:fs";
import { type Change, reversed } from "../change.ts";
import { type Repo, recordsOf, run, terminated, zeroHash } from "../repo.ts";
import { hashOf, MODE } from "../values.ts";
import { lstatOf, makeParents } from "./disk.ts";
import { isIncidental } from "./operation.ts";
import { stashesOnlyIn } from "./stashes.ts";

const PIN_REF = "GITSH_UNDO";
/** That ref points to this, which never exists. Git skips a reflog with no ref, and complains if the ref's commit is gone. */
const NOWHERE = "refs/gitsh/nowhere";
/** More than this go in a tree. */
const MOST_SINGLE_BLOBS = 50;

/** The objects that a change needs for its `after`. */
export function objectsOf(change: Change): string[] {
  switch (change.kind) {
    case "stashes":
      return stashesOnlyIn(change.after, change.before).map(({ hash }) => hash);
    case "index":
      // A partial clone need not have what it has not checked out.
      return (change.after ?? [])
        .filter(({ mode, skipWorktree, intentToAdd }) => mode !== MODE.submodule && !skipWorktree && !intentToAdd)
        .map(({ hash }) => hash);
    case "file":
    case "text":
      return change.after?.type === "blob" ? [change.after.hash] : [];
    case "head":
      return [change.after.commit ?? []].flat();
    case "ref":
      return isIncidental(change) ? [] : [hashOf(change.after) ?? []].flat();
    default:
      return [];
  }
}

export async function missingObjects(repo: Repo, hashes: Iterable<string>): Promise<Set<string>> {
  const input = terminated(new Set(hashes), "\n");
  // `filter-repo` leaves a replacement for each commit that it purges, and git would answer for that.
  const args = ["--no-replace-objects", "cat-file", "--batch-check=%(objectname)", "--buffer"];
  const answers = input && (await run(repo, args, { input }));
  return new Set(recordsOf(answers, "\n").flatMap((line) => /^(\w+) missing$/.exec(line)?.[1] ?? []));
}

async function treeOf(repo: Repo, blobs: readonly string[]): Promise<string> {
  const entries = blobs.map((hash) => `100644 blob ${hash}\t${hash}`);
  return (await run(repo, ["mktree", "--missing"], { input: terminated(entries, "\n") })).trim();
}

/** Starting git for this would add a third to the wait for a commit. */
function appendToReflog(repo: Repo, hashes: readonly string[]): void {
  const { gitDir } = repo;
  if (!lstatOf(`${gitDir}/${PIN_REF}`)) writeFileSync(`${gitDir}/${PIN_REF}`, `ref: ${NOWHERE}\n`, { flag: "wx" });
  makeParents(gitDir, `logs/${PIN_REF}`);
  const { O_WRONLY, O_APPEND, O_CREAT, O_NOFOLLOW, O_NONBLOCK } = constants;
  const fd = openSync(`${gitDir}/logs/${PIN_REF}`, O_WRONLY | O_APPEND | O_CREAT | O_NOFOLLOW | O_NONBLOCK);
  const lines = hashes.map((hash) => `${zeroHash(repo)} ${hash} gitsh <> ${Math.floor(Date.now() / 1000)} +0000`);
  try {
    writeFileSync(fd, terminated(lines, "\n"));
  } finally {
    closeSync(fd);
  }
}

export interface Pinning {
  /** Commits that the changes do not name. */
  readonly others?: readonly string[];
  /** Nothing can have pruned the changes' objects since they were seen. A missing one in a reflog fails `fsck`. */
  readonly areSurelyThere?: boolean;
}

/** Keeps what both sides of the changes need, for as long as git keeps reflogs. A step is worth having if this fails. */
export async function pin(
  repo: Repo,
  changes: readonly Change[],
  { others = [], areSurelyThere }: Pinning = {},
): Promise<void> {
  const logged = changes.flatMap(({ logs }) =>
    [...(logs?.before ?? []), ...(logs?.after ?? [])].map(({ hash }) => hash),
  );
  const [allBlobs, allTips] = [new Set<string>(), new Set([...logged, ...others])];
  for (const change of changes) {
    const set = change.kind === "index" || change.kind === "file" || change.kind === "text" ? allBlobs : allTips;
    for (const hash of [...objectsOf(change), ...objectsOf(reversed(change))]) set.add(hash);
  }
  try {
    const missing = await missingObjects(repo, areSurelyThere ? [...logged, ...others] : allTips.union(allBlobs));
    const [blobs, tips] = [[...allBlobs.difference(missing)], [...allTips.difference(missing)]];
    if (blobs.length + tips.length === 0) return;
    const needsTree = blobs.length > (repo.hasRefFiles ? MOST_SINGLE_BLOBS : 1);
    const hashes = [...tips, ...(needsTree ? [await treeOf(repo, blobs)] : blobs)];
    if (repo.hasRefFiles) return appendToReflog(repo, hashes);
    const updates = hashes.map((hash) => `start\nupdate ${PIN_REF} ${hash}\ncommit`);
    await run(repo, ["update-ref", "--create-reflog", "--no-deref", "--stdin"], {
      input: terminated(updates, "\n"),
    }).finally(() => run(repo, ["symbolic-ref", PIN_REF, NOWHERE]));
  } catch {
    // Undo checks that the objects are there before it needs them.
  }
}

export async function unpinAll(repo: Repo): Promise<void> {
  await run(repo, ["update-ref", "--no-deref", "-d", PIN_REF]);
}
