import { accessSync, constants } from "node:fs";
import { encodeUtf8 } from "../../process/decode.ts";
import { parentsOf, statOf } from "../../process/lookup.ts";
import { type Change, isSame, namesOf, sidesOf } from "../change.ts";
import type { Repo } from "../repo.ts";
import { filesUnder } from "../state/disk.ts";
import { filesMatching } from "../state/files.ts";
import type { IndexFile } from "../state/index-file.ts";
import { isIncidental } from "../state/operation.ts";
import { nameKey, Tree } from "../state/tree.ts";
import { someOf } from "../summary.ts";
import type { Verdict } from "./check-refs.ts";

export function objection(names: readonly string[], one: string, many: string): string[] {
  return names.length === 0 ? [] : [`${someOf([...new Set(names)])} ${new Set(names).size === 1 ? one : many}`];
}

function isWritable(directory: string): boolean {
  try {
    accessSync(encodeUtf8(directory), constants.W_OK | constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** What would have to be destroyed, or gone through, to make the moves. */
function obstacles(repo: Repo, tree: Tree, due: readonly Change[]): string[] {
  const removed = new Set(due.flatMap(({ name, after }) => (after === null ? nameKey(repo, name) : [])));
  const written = new Set(due.flatMap(({ name, after }) => (after === null ? [] : name)));
  const gitDirs = [repo.gitDir, repo.commonDir].map(statOf);
  const [inTheWay, locked]: [string[], string[]] = [[], []];
  for (const parent of new Set(due.flatMap(({ name }) => parentsOf(name)))) {
    const stats = tree.stat(parent);
    // A git directory can lie in the work tree under any name.
    if (stats && gitDirs.some((each) => each?.ino === stats.ino && each.dev === stats.dev)) inTheWay.push(parent);
  }
  for (const parent of new Set([...written].flatMap(parentsOf))) {
    if (written.has(parent) || (tree.stat(parent)?.isDirectory() === false && !removed.has(nameKey(repo, parent))))
      inTheWay.push(parent);
  }
  for (const name of written) {
    const stats = tree.stat(name);
    if (stats?.isDirectory())
      inTheWay.push(
        ...filesUnder(tree.root, name)
          .filter((each) => !removed.has(nameKey(repo, each)))
          .slice(0, 100),
      );
    else if (stats && !stats.isFile() && !stats.isSymbolicLink()) inTheWay.push(name);
  }
  for (const home of new Set(
    due.map(({ name }) => parentsOf(name).findLast((each) => tree.stat(each)?.isDirectory()) ?? "."),
  )) {
    if (!isWritable(`${tree.root}/${home}`)) locked.push(`${home}/`);
  }
  return [
    ...objection(inTheWay, "is in the way", "are in the way"),
    ...objection(locked, "is read-only", "are read-only"),
  ];
}

/** `fillsGaps` lets a file that is missing now come back, whatever became of it meanwhile. */
export async function checkFiles(
  repo: Repo,
  moves: readonly Change<"file">[],
  { index, scratch, fillsGaps }: { index: IndexFile; scratch: string; fillsGaps: boolean },
): Promise<Verdict> {
  if (moves.length === 0) return { due: [], objections: [] };
  if (!repo.workTree) return { due: [], objections: ["there is no work tree here"] };
  const tree = new Tree(repo.workTree, namesOf(moves));
  const actual = moves.map((move) => (fillsGaps && !tree.stat(move.name) ? { ...move, before: null } : move));
  const unmoved = await filesMatching(repo, sidesOf(actual, "before"), { tree, index, scratch });
  const others = actual.filter(({ name, before, after }) => !unmoved.has(name) || before === after);
  const done = await filesMatching(repo, sidesOf(others, "after"), { tree, index, scratch });
  const changed = others.flatMap(({ name }) => (done.has(name) ? [] : name));
  const due = actual.filter(({ name }) => !done.has(name));
  return {
    due,
    objections: [...objection(changed, "has changed since", "have changed since"), ...obstacles(repo, tree, due)],
  };
}

export function checkOperation(repo: Repo, moves: readonly Change<"operation">[]): Verdict {
  const tree = new Tree(repo.gitDir);
  const due = moves.filter(({ name, after }) => !isSame(tree.value(name), after));
  const { true: changed = [], false: unchanged = [] } = Object.groupBy(
    due,
    ({ name, before }) => `${!isSame(tree.value(name), before)}`,
  );
  // What a later command has left in ORIG_HEAD and the like is that command's.
  const objections = changed.every(isIncidental)
    ? obstacles(repo, tree, unchanged)
    : ["the operation in progress has changed since"];
  return { due: unchanged, objections };
}
