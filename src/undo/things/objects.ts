// Keeping git's objects from `gc`, through the reflog of a ref that no listing, clone or push includes.

import { HASH } from "../../git/head.ts";
import { type Change, isBlob, type Side } from "../change.ts";
import { recordsOf, run, type Site, terminated } from "../site.ts";
import { hashOf } from "./reflogs.ts";
import { splitHead } from "./refs.ts";
import { stashesOnlyIn } from "./stashes.ts";

const KEEPER = "GITSH_UNDO";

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
  // The ref comes to rest on the empty tree, written each time: any other object might be gone by the next entry,
  // which would then name it as its old value, to fsck's dismay.
  const listing = terminated(
    Array.from(blobs, (hash) => `100644 blob ${hash}\t${hash}`),
    "\n",
  );
  const trees = await run(site, ["mktree", "--missing", "--batch"], { input: listing ? `${listing}\n\n` : "\n" });
  const updates = [...tips, ...recordsOf(trees, "\n")].map((hash) => `start\nupdate ${KEEPER} ${hash}\ncommit`);
  await run(site, ["update-ref", "--create-reflog", "--no-deref", "--stdin"], { input: terminated(updates, "\n") });
}

export async function unpinAll(site: Site): Promise<void> {
  await run(site, ["update-ref", "--no-deref", "-d", KEEPER]);
}
