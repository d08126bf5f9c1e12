// Keeping git's objects from `gc`, through the reflog of a ref that no listing, clone or push includes.

import { closeSync, constants, openSync, writeFileSync } from "node:fs";
import { HASH, keepsRefsInFiles } from "../../git/head.ts";
import { type Change, isBlob, type Side } from "../change.ts";
import { recordsOf, run, type Site, terminated } from "../site.ts";
import { lstatOf, makeParents } from "./disk.ts";
import { hashOf } from "./reflogs.ts";
import { splitHead } from "./refs.ts";
import { stashesOnlyIn } from "./stashes.ts";

const KEEPER = "GITSH_UNDO";
/** The keeper points to this, which never exists. Git skips a reflog with no ref, and complains if the ref's commit is gone. */
const NOWHERE = "refs/gitsh/nowhere";
/** More than this go in a tree. */
const MOST_SINGLE_BLOBS = 50;

/** The objects that one side of a change stands on. */
export function objectsOf(change: Change, side: Side): string[] {
  const value = change[side];
  if (change.kind === "stashes") return stashesOnlyIn(value, change[side === "after" ? "before" : "after"]).map(hashOf);
  if (change.kind === "index") {
    // A partial clone need not have what it has not checked out.
    return Array.from(value?.matchAll(/1[02]0\d{3} (\w+) \da?(?:,|$)/g) ?? [], ([, hash = ""]) => hash);
  }
  if (change.kind === "file") return isBlob(value) ? value.split(" ").slice(2) : [];
  const hash = change.kind === "head" ? splitHead(value).commit : change.kind === "ref" ? value : null;
  return hash && HASH.test(hash) ? [hash] : [];
}

export async function missingObjects(site: Site, hashes: Iterable<string>): Promise<Set<string>> {
  const input = terminated(new Set(hashes), "\n");
  const answers = input && (await run(site, ["cat-file", "--batch-check=%(objectname)", "--buffer"], { input }));
  return new Set(
    recordsOf(answers, "\n")
      .filter((line) => line.endsWith(" missing"))
      .map(hashOf),
  );
}

async function treeOf(site: Site, blobs: ReadonlySet<string>): Promise<string> {
  const input = terminated(
    Array.from(blobs, (hash) => `100644 blob ${hash}\t${hash}`),
    "\n",
  );
  return (await run(site, ["mktree", "--missing"], { input })).trim();
}

/** Starting git for this would add a third to the wait for a commit. */
function appendToKeeper({ gitDir, hashBytes }: Site, hashes: readonly string[]): void {
  if (!lstatOf(`${gitDir}/${KEEPER}`)) writeFileSync(`${gitDir}/${KEEPER}`, `ref: ${NOWHERE}\n`, { flag: "wx" });
  makeParents(gitDir, `logs/${KEEPER}`);
  const { O_WRONLY, O_APPEND, O_CREAT, O_NOFOLLOW, O_NONBLOCK } = constants;
  const fd = openSync(`${gitDir}/logs/${KEEPER}`, O_WRONLY | O_APPEND | O_CREAT | O_NOFOLLOW | O_NONBLOCK);
  const [zero, time] = ["00".repeat(hashBytes), Math.floor(Date.now() / 1000)];
  try {
    writeFileSync(
      fd,
      terminated(
        hashes.map((hash) => `${zero} ${hash} gitsh <> ${time} +0000`),
        "\n",
      ),
    );
  } finally {
    closeSync(fd);
  }
}

/** Keeps what the changes need, and `others`, for as long as git keeps reflogs. */
export async function pin(site: Site, changes: readonly Change[], others: readonly string[] = []): Promise<void> {
  const [blobs, tips] = [new Set<string>(), new Set<string>()];
  for (const change of changes) {
    const set = change.kind === "index" || change.kind === "file" ? blobs : tips;
    for (const hash of [...objectsOf(change, "before"), ...objectsOf(change, "after")]) set.add(hash);
  }
  const logged = changes.flatMap(({ logs }) => recordsOf((logs?.before ?? "") + (logs?.after ?? ""), "\n").map(hashOf));
  const doubtful = [...logged, ...others];
  const missing = await missingObjects(site, doubtful);
  for (const hash of doubtful) if (!missing.has(hash)) tips.add(hash);
  if (blobs.size + tips.size === 0) return;
  const inFiles = keepsRefsInFiles(site.gitDir);
  const needsTree = blobs.size > (inFiles ? MOST_SINGLE_BLOBS : 1);
  const hashes = [...tips, ...(needsTree ? [await treeOf(site, blobs)] : blobs)];
  if (inFiles) return appendToKeeper(site, hashes);
  const input = terminated(
    hashes.map((hash) => `start\nupdate ${KEEPER} ${hash}\ncommit`),
    "\n",
  );
  await run(site, ["update-ref", "--create-reflog", "--no-deref", "--stdin"], { input }).finally(() =>
    run(site, ["symbolic-ref", KEEPER, NOWHERE]),
  );
}

export async function unpinAll(site: Site): Promise<void> {
  await run(site, ["update-ref", "--no-deref", "-d", KEEPER]);
}
