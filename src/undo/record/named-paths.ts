// The files that a command names, inside the work tree and out.

import { basename, dirname, relative, resolve } from "node:path";
import { stampKey, stampOf } from "../../process/file-stamp.ts";
import { pathFrom, physicalPath, statOf } from "../../process/lookup.ts";
import type { NamedPath } from "../effects/effects.ts";
import type { Repo } from "../repo.ts";
import { lstatOf } from "../state/disk.ts";
import { spelledIn } from "../state/tree.ts";
import { isRootOrPath } from "../store/snapshot-format.ts";

export interface NamedPaths {
  /** From the top of the work tree. */
  readonly inside: NamedPath[];
  /** Those that hold something now, each with what tells that it has been replaced or removed. */
  readonly outside: Map<string, string>;
}

function markOf(path: string): string | undefined {
  const stats = lstatOf(path);
  if (stats?.isDirectory()) return "directory";
  return stats?.isFile() && stats.size > 0 ? stampKey(stampOf(stats)) : undefined;
}

/** A symbolic link stands for itself, and for the file that writing to it would change. */
function physicalNames(path: string): string[] {
  const own = path.endsWith("/") ? physicalPath(path) : resolve(physicalPath(dirname(path)), basename(path));
  return lstatOf(own)?.isSymbolicLink() && statOf(own)?.isFile() ? [own, physicalPath(own)] : [own];
}

export function locatePaths({ workTree, ignoresCase }: Repo, paths: readonly NamedPath[], cwd: string): NamedPaths {
  const { inside, outside }: NamedPaths = { inside: [], outside: new Map() };
  for (const { path, use } of paths.filter((each) => each.path !== "" && !/^\/(dev|proc)\//.test(each.path))) {
    for (const physical of physicalNames(pathFrom(cwd, path))) {
      const name = workTree && (relative(physicalPath(workTree), physical) || ".");
      const mark = use === "appends" ? undefined : markOf(physical);
      // Where names fold, `rm A` removes `a`, and `mv a A` needs both.
      const spellings = name ? new Set([ignoresCase ? spelledIn(workTree, name) : name, name]) : [];
      if (name && isRootOrPath(name)) inside.push(...Array.from(spellings, (each) => ({ path: each, use })));
      else if (mark) outside.set(physical, mark);
    }
  }
  return { inside, outside };
}

export function replacedAmong(outside: NamedPaths["outside"]): string[] {
  return [...outside].flatMap(([path, mark]) => (markOf(path) === mark ? [] : path));
}
