// Which files a snapshot has to keep.

import { dirname } from "node:path";
import { statusEntries } from "../../git/status.ts";
import { stampOf } from "../../process/file-stamp.ts";
import { parentsOf } from "../../process/lookup.ts";
import { type Repo, recordsOf, run, terminated } from "../repo.ts";
import { blobHashOf, usualMode } from "../state/content.ts";
import { lstatOf } from "../state/disk.ts";
import type { IndexFile } from "../state/index-file.ts";
import { Tree } from "../state/tree.ts";
import { blobOf } from "../values.ts";
import { MOST_FILES, SMALL_BYTES } from "./keeper.ts";
import type { Unseen } from "./snapshot.ts";
import { countFiles, letKeysIn, type Walked, walk } from "./walk.ts";

/** Fewer are quicker to keep than to sort into directories. It is also how many are kept before a program. */
const MANY_IGNORED = 200;
/** For those that turn out to be too large. */
const SPARE_IGNORED = 50;
const MOST_IN_SMALL_DIRECTORIES = 500;

/** Each list has the shallowest first. */
export interface Survey {
  /** Tracked, and changed or missing in the work tree, also in ways that git would not notice. */
  readonly changed: readonly string[];
  readonly untracked: readonly string[];
  readonly ignored: readonly string[];
  /** Tracked files that were found to be as the index has them. */
  readonly clean?: readonly string[];
  readonly staged?: readonly string[];
  readonly unseen: ReadonlyMap<string, Unseen>;
}

/** Which ignored files to list: `some` is for a program, and a function says which directories to look into. */
export type IgnoredFiles = "none" | "some" | "small directories" | ((directory: string) => boolean);

/** Checking out its blob would not give this file: it is private, or a filter may have lost its content by then. */
function differsFromCheckout(repo: Repo, tree: Tree, index: IndexFile, name: string, byContent: boolean): boolean {
  const [stats, blob] = [tree.stat(name), blobOf(index.entry(name))];
  if (!stats?.isFile() || !blob) return false;
  if ((stats.mode & 0o666) !== usualMode(0)) return true;
  try {
    return byContent && blobHashOf(repo, `${tree.root}/${name}`) !== blob.hash;
  } catch {
    return true;
  }
}

/** Git names a directory only if a pattern matches it, and not if patterns match all that is in it. */
function byDirectory(index: IndexFile, ignored: readonly string[], untracked: ReadonlySet<string>): string[] {
  const tops = new Map<string, string | undefined>();
  const entries = ignored.map((name) => {
    const directory = dirname(name);
    const isTop = (each: string): boolean => each !== "." && !index.hasUnder(each);
    if (!tops.has(directory)) tops.set(directory, parentsOf(`${directory}/`).find(isTop));
    const top = tops.get(directory);
    return top === undefined || untracked.has(top) ? name : `${top}/`;
  });
  return [...new Set(entries)];
}

function smallest(root: string, directories: readonly string[]): Set<string> {
  let room = MOST_IN_SMALL_DIRECTORIES;
  const sizes = new Map(directories.slice(0, room).map((name) => [name, countFiles(`${root}/${name}`, room)]));
  const fits = ([, size]: [string, number]): boolean => {
    room -= size;
    return room >= 0;
  };
  return new Set(new Map([...sizes].sort((a, b) => a[1] - b[1]).filter(fits)).keys());
}

/** `entries` are git's, with a slash after each directory. */
async function listIgnored(root: string, entries: readonly string[], which: IgnoredFiles): Promise<Walked> {
  const names = entries.map((entry) => entry.replace(/\/$/, ""));
  const unseen = new Map(names.map((name): [string, Unseen] => [name, "ignored"]));
  if (which === "none") return { files: [], unseen };
  if (which === "some") {
    const found = await walk(root, names, { room: MANY_IGNORED + SPARE_IGNORED });
    const files = found.files
      .filter((name) => (lstatOf(`${root}/${name}`)?.size ?? 0) < SMALL_BYTES)
      .slice(0, MANY_IGNORED);
    const left = [...new Set(found.files).difference(new Set(files)), ...found.unseen.keys()];
    const partial = new Set(left.flatMap((name) => [name, ...parentsOf(name)]));
    const reached = new Set(files.flatMap((name) => [name, ...parentsOf(name)]));
    for (const name of names)
      if (!partial.has(name) && (left.length === 0 || reached.has(name))) unseen.set(name, "opened");
    return { files, unseen };
  }
  const directories = names.filter((name, at) => name !== entries[at]);
  const opened = which === "small directories" ? smallest(root, directories) : new Set(directories.filter(which));
  const starts = names.filter((name, at) => name === entries[at] || opened.has(name));
  for (const name of starts) unseen.set(name, "opened");
  const found = await walk(root, starts, { room: MOST_FILES });
  return { files: found.files, unseen: new Map([...unseen, ...found.unseen]) };
}

/** What git does not track, and would remove to put these names back. */
function inTheWay(tree: Tree, index: IndexFile, names: readonly string[]): string[] {
  const parents = [...new Set(names.flatMap(parentsOf))].filter((name) => tree.stat(name)?.isDirectory() === false);
  return [...parents, ...names.filter((name) => tree.stat(name))].filter((name) => index.entry(name) === null);
}

export interface Surveying {
  readonly ignored: IgnoredFiles;
  /** The status left untracked files out, but the command may overwrite some. */
  readonly findsObstacles?: boolean;
  readonly isForCommand?: boolean;
}

/** From the output of `status`. */
export async function surveyStatus(repo: Repo, status: string, index: IndexFile, how: Surveying): Promise<Survey> {
  const tree = new Tree(repo.root);
  const [changed, staged, untracked, ignored]: [string[], string[], string[], string[]] = [[], [], [], []];
  for (const entry of statusEntries(status)) {
    if (entry.staged === "?") untracked.push(entry.path.replace(/\/$/, ""));
    else if (entry.staged === "!") ignored.push(entry.path);
    else {
      if (entry.staged !== " ") staged.push(entry.path);
      if (entry.unstaged !== " ") changed.push(entry.path);
    }
  }
  const mayBeFiltered = how.isForCommand === true && repo.config.entries.some(({ key }) => key.startsWith("filter."));
  for (const name of staged) {
    await letKeysIn();
    if (differsFromCheckout(repo, tree, index, name, mayBeFiltered)) changed.push(name);
  }
  const { assumed, skipped: sparse, submodules } = index.unwatched();
  const repositories = submodules.filter((name) => tree.stat(`${name}/.git`));
  const hidden = [...assumed, ...sparse.filter((name) => tree.stat(name))];
  const all = [...changed, ...hidden, ...submodules.filter((name) => tree.stat(name)?.isDirectory() === false)];
  // Git says nothing of a directory that stands where the index has a file.
  const starts = new Set([...untracked, ...all.filter((name) => tree.stat(name)?.isDirectory())]);
  for (const name of how.findsObstacles ? inTheWay(tree, index, [...all, ...staged, ...sparse]) : []) starts.add(name);
  const skipped = new Set(ignored.map((name) => name.replace(/\/$/, "")));
  const others = await walk(tree.root, starts, { room: MOST_FILES, skipped });
  const found = await listIgnored(
    tree.root,
    ignored.length > MANY_IGNORED ? byDirectory(index, ignored, starts) : ignored,
    how.ignored,
  );
  const unseen = new Map([...found.unseen, ...others.unseen]);
  for (const name of repositories) unseen.set(name, "repository");
  return { changed: [...new Set(all)], untracked: others.files, ignored: found.files, staged, unseen };
}

/** All that is at and under the paths, without the cost of a status. */
export async function surveyPaths(repo: Repo, paths: Iterable<string>, index: IndexFile): Promise<Survey> {
  const tree = new Tree(repo.root);
  const { files, unseen } = await walk(tree.root, paths, { room: 10 * MOST_FILES, entersRepositories: true });
  const indexTime = lstatOf(`${repo.gitDir}/index`)?.mtimeMs ?? 0;
  const {
    clean = [],
    changed = [],
    others = [],
  } = Object.groupBy(files, (name) => {
    const stats = tree.stat(name);
    if (!blobOf(index.entry(name))) return index.entry(name) ? "changed" : "others";
    const isKnown = stats !== undefined && stats.ctimeMs < indexTime && index.knows(name, stats);
    const hasBlobMode = stats?.isFile() && (stats.mode & 0o777) === usualMode(blobOf(index.entry(name))?.mode ?? 0);
    return hasBlobMode && !differsFromCheckout(repo, tree, index, name, !isKnown) ? "clean" : "changed";
  });
  // With `./` in front, no name is taken for a pathspec's magic.
  const input = terminated(
    others.map((name) => `./${name}`),
    "\0",
  );
  const answer =
    input && (await run(repo, ["check-ignore", "--no-index", "-z", "--stdin"], { input, allowed: 1 }).catch(() => ""));
  const ignored = new Set(recordsOf(answer, "\0").map((name) => name.slice("./".length)));
  const found = new Set(files);
  for (const name of [...paths].flatMap((path) => index.namesAt(path)))
    if (!found.has(name) && blobOf(index.entry(name)) && !stampOf(tree.stat(name))) changed.push(name);
  return { changed, clean, untracked: others.filter((name) => !ignored.has(name)), ignored: [...ignored], unseen };
}
