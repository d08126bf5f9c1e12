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
  /** The lines of `show-ref` for HEAD and the branches. None for a submodule that is not checked out. */
  readonly refs: readonly string[];
  readonly files: ReadonlyMap<string, SeenFile>;
  /** Those whose staged content differs from the file. It is not kept. */
  readonly partlyStaged: ReadonlySet<string>;
}

function runIn(repo: Repo, root: string, args: readonly string[]): Promise<string> {
  return run(repo, args, { cwd: root, env: { GIT_DIR: `${root}/.git`, GIT_WORK_TREE: root } }).catch(() => "");
}

async function refsIn(repo: Repo, root: string): Promise<string[]> {
  return lstatOf(`${root}/.git`) ? recordsOf(await runIn(repo, root, ["show-ref", "--head", "--heads"]), "\n") : [];
}

async function keepTree(
  repo: Repo,
  keeper: Keeper,
  place: Pick<OtherTree, "root" | "name" | "isSubmodule"> & { readonly mayGo: boolean },
): Promise<OtherTree[]> {
  const { root } = place;
  if (!lstatOf(`${root}/.git`)) return [{ ...place, refs: [], files: new Map(), partlyStaged: new Set() }];
  const ignored = place.mayGo ? ["--ignored=matching"] : [];
  const [status, refs] = await Promise.all([
    runIn(repo, root, [...PORCELAIN_STATUS, "-uall", "--ignore-submodules=none", ...ignored]),
    refsIn(repo, root),
  ]);
  const tree = new Tree(root);
  const entries = [...statusEntries(status)];
  const partlyStaged = new Set(
    entries.flatMap(({ path, staged, unstaged }) => (/[AMR][MD]/.test(staged + unstaged) ? path : [])),
  );
  const names = entries.map(({ path }) => path.replace(/\/$/, ""));
  const files = new Map(names.map((name) => [name, keeper.keep(tree, name)]));
  const inner = names
    .filter((name) => lstatOf(`${root}/${name}/.git`))
    .map((name) => keepTree(repo, keeper, { ...place, root: `${root}/${name}`, name: `${place.name}/${name}` }));
  return [{ ...place, refs, files, partlyStaged }, ...(await Promise.all(inner)).flat()];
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

function stopsIn({ name, isSubmodule, refs }: OtherTree, now: readonly string[]): string[] {
  const what = `the ${isSubmodule ? "submodule" : "work tree"} ${name}`;
  const [head] = refs[0]?.split(" ") ?? [];
  if (!head) return now.length > 0 ? [`it checked out ${what}, which :undo does not take back`] : [];
  if (now.length === 0) return [`it removed ${what}, at ${head}, which :undo cannot put back`];
  if (now[0] !== refs[0]) return [`it moved ${what} from ${head}, which :undo does not take back`];
  const lost = isSubmodule ? refs.filter((line) => !now.includes(line)) : [];
  return lost.length > 0 ? [`it moved or deleted branches in ${what}, which :undo does not take back:`, ...lost] : [];
}

/** A file can be put back only where its repository still is. `stops` says what else has happened. */
export async function changesInOtherTrees(
  repo: Repo,
  trees: readonly OtherTree[],
): Promise<Differences & { stops: string[] }> {
  const found: Differences & { stops: string[] } = { changes: [], notKept: [], stops: [] };
  for (const other of trees) {
    const { root, name: top, isSubmodule, files, partlyStaged } = other;
    const tree = new Tree(root);
    const isGone = !lstatOf(`${root}/.git`);
    found.stops.push(...stopsIn(other, await refsIn(repo, root)));
    for (const [file, { value: before, notKept, stamp }] of files) {
      const [name, stats] = [`${top}/${file}`, tree.stat(file)];
      if (notKept && stats?.ctimeMs !== stamp?.ctimeMs) found.notKept.push({ name, cause: notKept });
      if (before === undefined) continue;
      const after = tree.value(file);
      if (isSame(before, after)) continue;
      if (partlyStaged.has(file)) found.notKept.push({ name: `${name}.staged`, cause: "staged in another work tree" });
      found.changes.push(isSubmodule && !isGone ? { kind: "file", name, before, after } : earlierText(name, before));
    }
  }
  return found;
}
