// The uncommitted files of submodules and of other work trees, which this repository's status does not list.

import { basename, join } from "node:path";
import { PORCELAIN_STATUS, statusEntries } from "../../git/status.ts";
import { pathFrom, physicalPath } from "../../process/lookup.ts";
import { type Change, earlierText, isSame } from "../change.ts";
import type { Effects } from "../effects/effects.ts";
import { type Repo, recordsOf, run } from "../repo.ts";
import type { Differences } from "../snapshot/compare.ts";
import type { Keeper } from "../snapshot/keeper.ts";
import type { SeenFile } from "../snapshot/snapshot.ts";
import { lstatOf } from "../state/disk.ts";
import type { IndexFile } from "../state/index-file.ts";
import { Tree } from "../state/tree.ts";

export interface OtherTree {
  readonly root: string;
  /** What its files are listed under. For a submodule, that is where they are. */
  readonly name: string;
  readonly isSubmodule: boolean;
  readonly commit: string;
  readonly files: ReadonlyMap<string, SeenFile>;
}

function runIn(repo: Repo, root: string, args: readonly string[]): Promise<string> {
  return run(repo, args, { cwd: root, env: { GIT_DIR: `${root}/.git`, GIT_WORK_TREE: root } }).catch(() => "");
}

async function keepTree(
  repo: Repo,
  keeper: Keeper,
  place: Pick<OtherTree, "root" | "name" | "isSubmodule"> & { readonly mayGo: boolean },
): Promise<OtherTree[]> {
  const { root } = place;
  if (!lstatOf(`${root}/.git`)) return [];
  const ignored = place.mayGo ? ["--ignored=matching"] : [];
  const [status, commit] = await Promise.all([
    runIn(repo, root, [...PORCELAIN_STATUS, "-uall", "--ignore-submodules=none", ...ignored]),
    runIn(repo, root, ["rev-parse", "HEAD"]),
  ]);
  const tree = new Tree(root);
  const names = statusEntries(status).map(({ path }) => path.replace(/\/$/, ""));
  const files = new Map(names.map((name) => [name, keeper.keep(tree, name)]));
  const inner = names.map((name) =>
    keepTree(repo, keeper, { ...place, root: `${root}/${name}`, name: `${place.name}/${name}` }),
  );
  return [{ ...place, commit, files }, ...(await Promise.all(inner)).flat()];
}

/** Git takes a path, or any unique end of one. */
async function workTreesNamed(repo: Repo, names: readonly string[], cwd: string): Promise<string[]> {
  const listing = names.length > 0 ? await run(repo, ["worktree", "list", "--porcelain"]) : "";
  const roots = recordsOf(listing, "\n").flatMap((line) => /^worktree (.*)/.exec(line)?.[1] ?? []);
  const isNamed = (root: string, name: string): boolean =>
    root.endsWith(`/${name}`) || physicalPath(root) === physicalPath(pathFrom(cwd, name));
  return roots.filter((root) => names.some((name) => isNamed(root, name)));
}

export async function keepOtherTrees(
  repo: Repo,
  keeper: Keeper,
  effects: Effects,
  { index, cwd }: { index: IndexFile; cwd: string },
): Promise<OtherTree[]> {
  const submodules = effects.submodules && repo.workTree ? index.unwatched().submodules : [];
  const removed = effects.removesSubmodules?.map((path) => join(physicalPath(pathFrom(cwd, path)), "/")) ?? [];
  const places = [
    ...submodules.map((name) => {
      const root = `${repo.workTree}/${name}`;
      return { root, name, isSubmodule: true, mayGo: removed.some((path) => `${root}/`.startsWith(path)) };
    }),
    ...(await workTreesNamed(repo, effects.workTrees ?? [], cwd)).map((root) => ({
      root,
      name: basename(root),
      isSubmodule: false,
      mayGo: true,
    })),
  ];
  return (await Promise.all(places.map((place) => keepTree(repo, keeper, place)))).flat();
}

export function textsIn(trees: readonly OtherTree[]): Change[] {
  return trees.flatMap(({ name, files }) =>
    [...files].flatMap(([file, { value }]) => (value ? earlierText(`${name}/${file}`, value) : [])),
  );
}

/** A file can be put back only where its repository still is. `stops` says what else has happened. */
export async function changesInOtherTrees(
  repo: Repo,
  trees: readonly OtherTree[],
): Promise<Differences & { stops: string[] }> {
  const found: Differences & { stops: string[] } = { changes: [], notKept: [], stops: [] };
  for (const { root, name: top, isSubmodule, commit, files } of trees) {
    const tree = new Tree(root);
    const isGone = !lstatOf(`${root}/.git`);
    if (isGone)
      found.stops.push(`it removed the ${isSubmodule ? "submodule" : "work tree"} ${top}, which :undo cannot put back`);
    else if (commit !== (await runIn(repo, root, ["rev-parse", "HEAD"])))
      found.stops.push(`it moved the submodule ${top} from ${commit.trim()}, which :undo does not take back`);
    for (const [file, { value: before, notKept, stamp }] of files) {
      const [name, stats] = [`${top}/${file}`, tree.stat(file)];
      if (notKept && stats?.ctimeMs !== stamp?.ctimeMs) found.notKept.push({ name, cause: notKept });
      if (before === undefined) continue;
      const after = tree.value(file);
      if (isSame(before, after)) continue;
      found.changes.push(isSubmodule && !isGone ? { kind: "file", name, before, after } : earlierText(name, before));
    }
  }
  return found;
}
