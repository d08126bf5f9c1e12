// Whether a difference lost anything. A false alarm is a fault, so what is in doubt is not called a loss.

import { type Change, namesOf, ofKind } from "../change.ts";
import { type Repo, recordsOf, run, terminated } from "../repo.ts";
import type { Comparing } from "../snapshot/compare.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";
import { isEmpty } from "../state/content.ts";
import { stagedNames } from "../state/index.ts";
import { objectsOf } from "../state/objects.ts";
import { AUTOSTASH, isOperation } from "../state/operation.ts";
import { stashesOnlyIn } from "../state/stashes.ts";
import { commitsOfOperation } from "../store/add.ts";
import { blobOf, hashOf, isConflict, isUncommitted } from "../values.ts";

const MOST_COMMITS = 1000;

export interface Difference extends Comparing {
  readonly before: Snapshot;
  readonly after: Snapshot;
  readonly changes: readonly Change[];
}

function log(repo: Repo, options: readonly string[], revisions: readonly string[]): Promise<string> {
  const args = ["log", "--ignore-missing", "--no-show-signature", `--max-count=${MOST_COMMITS}`, "--stdin", ...options];
  return run(repo, args, { input: terminated(revisions, "\n") });
}

/** The files that differ in commits which only `tips` lead to. For a stash, that is all that it holds. */
async function namesChangedIn(repo: Repo, tips: readonly string[], known: readonly string[]): Promise<Set<string>> {
  if (tips.length === 0) return new Set();
  const options = [
    "--format=",
    "--name-only",
    "-z",
    "--no-renames",
    "--no-relative",
    "--root",
    "--diff-merges=first-parent",
  ];
  return new Set(recordsOf(await log(repo, options, [...tips, ...known.map((hash) => `^${hash}`)]), "\0"));
}

function tipsOf({ refs }: Snapshot): string[] {
  return [...new Set([...(refs.listing.match(/^\w+(?= )/gm) ?? []), ...(refs.head.commit ? [refs.head.commit] : [])])];
}

async function stagedIn(repo: Repo, { staged, index, refs }: Snapshot): Promise<Set<string>> {
  return new Set(staged ?? (await stagedNames(repo, index, refs.head.commit)));
}

/** Uncommitted files that are gone, emptied or back to what git has, and that no file, commit or stash now holds. */
export async function lostFiles({ repo, copies, before, after, changes }: Difference): Promise<Set<string>> {
  const [files, entries] = [ofKind(changes, "file"), ofKind(changes, "index")];
  const reindexed = new Set(namesOf(entries));
  const vanished = files.filter(({ name, before: was, after: now, ignored }) => {
    if (ignored || !was || isEmpty(was) || !(isUncommitted(was) || reindexed.has(name))) return false;
    return !isUncommitted(now) || isEmpty(now) || copies.isSameFile(now, blobOf(after.index.entry(name)));
  });
  if (vanished.length === 0) return new Set();
  const [wasStaged, isStaged] = await Promise.all([stagedIn(repo, before), stagedIn(repo, after)]);
  const values = [...files.map((change) => change.after), ...entries.map((change) => blobOf(change.after))];
  const held = new Set(values.flatMap((value) => (value && value.type !== "link" ? value.hash : [])));
  const suspects = vanished.filter(({ name, before: was }) => {
    const isWork = isUncommitted(was) || wasStaged.has(name);
    const isOperations = before.refs.inOperation && (isConflict(before.index.entry(name)) || !isUncommitted(was));
    const isElsewhere = was?.type !== "link" && (held.has(was?.hash ?? "") || held.has(copies.blobHash(was) ?? ""));
    return isWork && !isOperations && !isElsewhere && !(reindexed.has(name) && isStaged.has(name));
  });
  const autostash = commitsOfOperation(
    changes.filter(({ name }) => AUTOSTASH.test(name)),
    copies,
  );
  const tips = [...ofKind(changes, "head", "ref", "stashes").flatMap(objectsOf), ...autostash];
  const committed = await namesChangedIn(repo, suspects.length > 0 ? tips : [], tipsOf(before));
  return new Set(namesOf(suspects)).difference(committed);
}

/** How many commits no ref reaches any more. One that was amended or rebased lives on, with its author's date. */
export async function lostCommits({ repo, changes }: Difference): Promise<number> {
  const refs = ofKind(changes, "ref").filter((change) => !isOperation(change));
  const tipsOn = (side: "before" | "after"): string[] => [
    ...refs.flatMap((change) => hashOf(change[side]) ?? []),
    ...ofKind(changes, "head").flatMap((change) => change[side].commit ?? []),
  ];
  const format = "--format=%at %ae";
  const lost =
    tipsOn("before").length > 0 ? recordsOf(await log(repo, [format, "--not", "--all"], tipsOn("before")), "\n") : [];
  const living = new Set(
    lost.length > 0 && tipsOn("after").length > 0 ? recordsOf(await log(repo, [format], tipsOn("after")), "\n") : [],
  );
  return lost.filter((commit) => !living.has(commit)).length;
}

/** How many stashes were dropped, and not popped. */
export async function lostStashes({ repo, before, after, changes }: Difference): Promise<number> {
  const dropped = ofKind(changes, "stashes").flatMap((change) => stashesOnlyIn(change.before, change.after));
  const present = new Set([...namesOf(ofKind(changes, "file", "index")), ...after.files.keys()]);
  const known = before.refs.head.commit ? [before.refs.head.commit] : [];
  let count = 0;
  for (const { hash } of dropped)
    if (present.isDisjointFrom(await namesChangedIn(repo, [hash], [`${hash}^`, ...known]))) count++;
  return count;
}
