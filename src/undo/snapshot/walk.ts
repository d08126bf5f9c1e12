import { readdirSync } from "node:fs";
import { dirname } from "node:path";
import { listingOf, lstatOf } from "../state/disk.ts";
import { isPath } from "../store/checks.ts";
import type { Unseen } from "./snapshot.ts";

const SLICE_MS = 4;
let sliceBegan = 0;

/** For long loops: a look runs while the user types. */
export async function letKeysIn(): Promise<void> {
  if (performance.now() - sliceBegan < SLICE_MS) return;
  await new Promise(setImmediate);
  sliceBegan = performance.now();
}

export interface Walked {
  /** The shallowest first. */
  readonly files: string[];
  readonly unseen: Map<string, Unseen>;
}

export interface Walking {
  /** How many files to find at most. */
  readonly room: number;
  readonly skipped?: ReadonlySet<string>;
  readonly entersRepositories?: boolean;
}

/** The files at and under some names, level by level, so that the limit cuts off the deepest. */
export async function walk(
  root: string,
  starts: Iterable<string>,
  { room, skipped, entersRepositories }: Walking,
): Promise<Walked> {
  const levels = Map.groupBy(starts, (name) => name.split("/").length);
  const { files, unseen }: Walked = { files: [], unseen: new Map() };
  for (let depth = 1; levels.size > 0; depth++) {
    const below = levels.get(depth + 1) ?? [];
    for (const name of levels.get(depth) ?? []) {
      if (files.length >= room) {
        unseen.set(dirname(name), "too many");
        continue;
      }
      await letKeysIn();
      const stats = isPath(name) || name === "." ? lstatOf(`${root}/${name}`) : undefined;
      if (stats?.isFile() || stats?.isSymbolicLink()) files.push(name);
      if (!stats?.isDirectory()) continue;
      const isRepository = name !== "." && lstatOf(`${root}/${name}/.git`) !== undefined;
      const isEntered = (!isRepository || entersRepositories) && files.length + below.length < room;
      const children = isEntered ? listingOf(`${root}/${name}`)?.sort() : undefined;
      if (isRepository || !children) unseen.set(name, isRepository ? "repository" : "too many");
      for (const child of children ?? []) {
        const path = name === "." ? child : `${name}/${child}`;
        if (!skipped?.has(path)) below.push(path);
      }
    }
    if (below.length > 0) levels.set(depth + 1, below);
    levels.delete(depth);
  }
  return { files, unseen };
}

/** Infinity as soon as there are more than `most` files, or as many directories. It looks at no file, so it is quick. */
export function countFiles(directory: string, most: number): number {
  const directories = [directory];
  let files = 0;
  try {
    for (const path of directories) {
      for (const entry of readdirSync(path, { withFileTypes: true }))
        if (entry.isDirectory()) directories.push(`${path}/${entry.name}`);
        else files++;
      if (Math.max(files, directories.length) > most) return Number.POSITIVE_INFINITY;
    }
    return files;
  } catch {
    return Number.POSITIVE_INFINITY;
  }
}
