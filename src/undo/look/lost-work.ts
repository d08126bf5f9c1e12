// Whether a difference lost anything. A false alarm is a fault, so what is in doubt is not called a loss.

import { type Change, namesOf, ofKind } from "../change.ts";
import { type Repo, recordsOf, run, terminated } from "../repo.ts";
import type { Comparing } from "../snapshot/compare.ts";
import { type Snapshot, unseenAt } from "../snapshot/snapshot.ts";
import { type Copies, isEmpty } from "../state/content.ts";
import { lstatOf } from "../state/disk.ts";
import { stagedNames } from "../state/index.ts";
import { missingObjects, objectsOf } from "../state/objects.ts";
import { AUTOSTASH, isOperation } from "../state/operation.ts";
import { branchLines } from "../state/refs.ts";
import { stashesOnlyIn } from "../state/stashes.ts";
import { commitsOfOperation } from "../store/add.ts";
import { blobOf, hashOf, isConflict, isUncommitted } from "../values.ts";

const MOST_COMMITS = 1000;
/** Of stashes, and of branches. */
const MOST_HOLDERS = 10;
const NAMES_ONLY: readonly string[] = ["--name-only", "--no-renames", "--no-relative", "--root"];

export interface Difference extends Comparing {
  readonly before: Snapshot;
  readonly after: Snapshot;
  readonly changes: readonly Change[];
}

function log(repo: Repo, options: readonly string[], revisions: readonly string[]): Promise<string> {
  const args = ["log", "--ignore-missing", "--no-show-signature", `--max-count=${MOST_COMMITS}`, "--stdin", ...options];
  return run(repo, args, { input: terminated(revisions, "\n") });
}

interface Commit {
  readonly hash: string;
  readonly tree: string;
  /** Its author and their date, which an amend or a rebase keeps. */
  readonly authorship: string;
  readonly names: readonly string[];
}

async function commitsIn(repo: Repo, revisions: readonly string[], options: readonly string[]): Promise<Commit[]> {
  const format = "--format=%x00%H %T %at %ae";
  const text = revisions.length > 0 ? await log(repo, [format, ...NAMES_ONLY, ...options], revisions) : "";
  return text
    .split("\0")
    .slice(1)
    .map((record) => {
      const [heading = "", ...names] = record.split("\n").filter(Boolean);
      const [hash = "", tree = "", ...author] = heading.split(" ");
      return { hash, tree, authorship: author.join(" "), names };
    });
}

/** The files that differ in commits which only `tips` lead to. For a stash, that is all that it holds. */
async function namesChangedIn(repo: Repo, tips: readonly string[], known: readonly string[]): Promise<Set<string>> {
  if (tips.length === 0) return new Set();
  const options = ["--format=", "-z", ...NAMES_ONLY, "--diff-merges=first-parent"];
  return new Set(recordsOf(await log(repo, options, [...tips, ...known.map((hash) => `^${hash}`)]), "\0"));
}

/** The names for which one of the commits has that very blob. */
async function namesHeldBy(
  repo: Repo,
  commits: readonly string[],
  blobs: ReadonlyMap<string, string | undefined>,
): Promise<Set<string>> {
  const missing = await missingObjects(
    repo,
    commits.length > 0 ? [...blobs.values()].flatMap((hash) => hash ?? []) : [],
  );
  const asked = [...blobs]
    .filter(([name, hash]) => hash && !missing.has(hash) && !name.includes("\n"))
    .flatMap(([name, hash]) => commits.map((commit) => ({ name, hash, question: `${commit}:${name}` })));
  const input = terminated(
    asked.map(({ question }) => question),
    "\n",
  );
  const answers = recordsOf(input && (await run(repo, ["cat-file", "--batch-check=%(objectname)"], { input })), "\n");
  return new Set(asked.flatMap(({ name, hash }, at) => (answers[at] === hash ? name : [])));
}

/** Its files, its index, and its untracked files. */
function partsOfStash(hash: string): string[] {
  return [hash, `${hash}^2`, `${hash}^3`];
}

/** Git makes a stash before it resets the files, and checks a branch out before it moves HEAD. A look can come between. */
function likelyHolders({ refs, operation }: Snapshot, copies: Copies): string[] {
  const autostashes = [...operation].flatMap(([name, { value }]): Change[] =>
    AUTOSTASH.test(name) && value?.type === "copy" ? [{ kind: "operation", name, before: null, after: value }] : [],
  );
  const stashes = (refs.stashes ?? []).slice(-MOST_HOLDERS).map(({ hash }) => hash);
  const branches = branchLines(refs)
    .split("\n", MOST_HOLDERS)
    .flatMap((line) => line.split(" ")[0] || []);
  return [...[...stashes, ...commitsOfOperation(autostashes, copies)].flatMap(partsOfStash), ...branches];
}

/** The files that live on under a new name, changed or not. An inode that was used again has a later birth. */
function renamedFiles({ repo, before, after, changes }: Difference): Set<string> {
  const gone = ofKind(changes, "file").filter((change) => change.after === null);
  const byInode = new Map(gone.map(({ name }) => [before.files.get(name)?.stamp?.ino, name]));
  const renamed = ofKind(changes, "file").flatMap(({ name }) => {
    const { ino = -1, size = 0 } = after.files.get(name)?.stamp ?? {};
    const old = size > 0 && byInode.get(ino);
    const birth = old && lstatOf(`${repo.workTree}/${name}`)?.birthtimeMs;
    return birth && birth <= (before.files.get(old)?.stamp?.mtimeMs ?? 0) ? old : [];
  });
  return new Set(renamed);
}

/** A look runs none of the repository's filters, so git can call a file changed that it has only just checked out. */
function onlyLacksFilter({ config }: Repo, { files, index }: Snapshot, name: string): boolean {
  const stamp = files.get(name)?.stamp;
  return stamp !== undefined && index.knows(name, stamp) && config.entries.some(({ key }) => key.startsWith("filter."));
}

function tipsOf({ refs }: Snapshot): string[] {
  return [...new Set([...(refs.listing.match(/^\w+(?= )/gm) ?? []), ...(refs.head.commit ? [refs.head.commit] : [])])];
}

async function stagedIn(repo: Repo, { staged, index, refs }: Snapshot): Promise<Set<string>> {
  return new Set(staged ?? (await stagedNames(repo, index, refs.head.commit)));
}

/** What the index alone had, as if it had been a file. Where a newer text is in the work tree, that is the work. */
function onlyStaged({ after, changes }: Difference): Change<"file">[] {
  const changed = new Set(namesOf(ofKind(changes, "file")));
  return ofKind(changes, "index")
    .filter(({ name }) => !changed.has(name) && !isUncommitted(after.files.get(name)?.value))
    .map(({ name, before }) => ({ kind: "file", name, before: blobOf(before), after: null }));
}

/** Uncommitted files that are gone, emptied or back to what git has, and that no file, commit or stash now holds. */
export async function lostFiles(difference: Difference): Promise<Set<string>> {
  const { repo, copies, before, after, changes } = difference;
  const [files, entries] = [ofKind(changes, "file"), ofKind(changes, "index")];
  const reindexed = new Set(namesOf(entries));
  const vanished = [...files, ...onlyStaged(difference)].filter(({ name, before: was, after: now, ignored }) => {
    if (unseenAt(after, name) === "repository") return false;
    if (ignored || !was || isEmpty(was) || !(isUncommitted(was) || reindexed.has(name))) return false;
    return !isUncommitted(now) || isEmpty(now) || copies.isSameFile(now, blobOf(after.index.entry(name)));
  });
  if (vanished.length === 0) return new Set();
  const [wasStaged, isStaged] = await Promise.all([stagedIn(repo, before), stagedIn(repo, after)]);
  const values = [...files.map((change) => change.after), ...entries.map((change) => blobOf(change.after))];
  const held = new Set(values.flatMap((value) => (value && value.type !== "link" ? value.hash : [])));
  const suspects = vanished.filter(({ name, before: was }) => {
    const isWork = (isUncommitted(was) && !onlyLacksFilter(repo, before, name)) || wasStaged.has(name);
    const isOperations = before.refs.inOperation && (isConflict(before.index.entry(name)) || !isUncommitted(was));
    const isElsewhere = was?.type !== "link" && (held.has(was?.hash ?? "") || held.has(copies.blobHash(was) ?? ""));
    return isWork && !isOperations && !isElsewhere && !(reindexed.has(name) && isStaged.has(name));
  });
  const autostash = commitsOfOperation(
    changes.filter(({ name }) => AUTOSTASH.test(name)),
    copies,
  );
  const tips = [...ofKind(changes, "head", "ref", "stashes").flatMap(objectsOf), ...autostash];
  const blobs = new Map(suspects.map(({ name, before: was }) => [name, copies.blobHash(was)]));
  const [committed, stashed] = await Promise.all([
    namesChangedIn(repo, suspects.length > 0 ? tips : [], tipsOf(before)),
    namesHeldBy(repo, likelyHolders(after, copies), blobs),
  ]);
  return new Set(blobs.keys()).difference(committed.union(stashed).union(renamedFiles(difference)));
}

/** How many commits no ref reaches any more. One that was amended, rebased or squashed lives on. */
export async function lostCommits({ repo, changes }: Difference): Promise<number> {
  const refs = ofKind(changes, "ref").filter((change) => !isOperation(change));
  const tipsOn = (side: "before" | "after"): string[] => [
    ...refs.flatMap((change) => hashOf(change[side]) ?? []),
    ...ofKind(changes, "head").flatMap((change) => change[side].commit ?? []),
  ];
  const lost = await commitsIn(repo, tipsOn("before"), ["--not", "--all"]);
  const others = lost.length > 0 ? [...tipsOn("after"), ...lost.map(({ hash }) => `^${hash}`)] : [];
  const living = await commitsIn(repo, others, []);
  const marks = new Set(living.flatMap(({ authorship, tree }) => [authorship, tree]));
  const left = lost.filter(({ authorship, tree }) => !marks.has(authorship) && !marks.has(tree));
  const rewritten = new Set(left.length < lost.length ? living.flatMap(({ names }) => names) : []);
  return left.filter(({ names }) => rewritten.size === 0 || !rewritten.isSupersetOf(new Set(names))).length;
}

/** How many stashes were dropped, and neither popped nor applied. */
export async function lostStashes({ repo, after, changes }: Difference): Promise<number> {
  const dropped = ofKind(changes, "stashes").flatMap((change) => stashesOnlyIn(change.before, change.after));
  const present = new Set([
    ...namesOf(ofKind(changes, "file", "index")),
    ...after.files.keys(),
    ...(after.staged ?? []),
  ]);
  let count = 0;
  for (const { hash } of dropped) {
    const names = await namesChangedIn(repo, [hash], [`${hash}^`]);
    const indexed = new Map(Array.from(names, (name) => [name, blobOf(after.index.entry(name))?.hash]));
    if (present.isDisjointFrom(names) && (await namesHeldBy(repo, [hash, `${hash}^3`], indexed)).size === 0) count++;
  }
  return count;
}
