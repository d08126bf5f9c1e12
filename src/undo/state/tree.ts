import * as fs from "node:fs";
import { basename, dirname } from "node:path";
import { decodeUtf8, encodeUtf8 } from "../../process/decode.ts";
import { parentsOf } from "../../process/lookup.ts";
import type { Repo } from "../repo.ts";
import type { FileValue } from "../values.ts";
import { copyValue } from "./content.ts";
import { listingOf, lstatOf } from "./disk.ts";

/** Equal for names that some file systems take for one: those that differ in case or in Unicode form. */
export function folded(name: string): string {
  return /^[\0-\x7f]*$/.test(name) ? name.toLowerCase() : name.normalize("NFD").toUpperCase().toLowerCase();
}

/** Equal for names that this repository's file system takes for one. */
export function nameKey({ ignoresCase }: Repo, name: string): string {
  return ignoresCase ? folded(name) : name;
}

/** The name as the directories under `root` spell it, as far as they have it. */
export function spelledIn(root: string, name: string): string {
  return name.split("/").reduce((parent, part) => {
    const listed = listingOf(`${root}/${parent}`) ?? [];
    const found = listed.includes(part) ? part : (listed.find((each) => folded(each) === folded(part)) ?? part);
    return parent ? `${parent}/${found}` : found;
  }, "");
}

/** The files under a directory at one moment, never through a symbolic link. */
export class Tree {
  private readonly directories: Map<string, boolean> = new Map();
  private readonly listings: Map<string, Set<string>> = new Map();
  private readonly otherSpellings: Set<string> = new Set();

  /** Where two of `names` lead to one file, only the one that it is spelled with exists. */
  constructor(
    readonly root: string,
    names: Iterable<string> = [],
  ) {
    for (const spellings of Map.groupBy(new Set(names), folded).values()) {
      if (spellings.length === 1) continue;
      const inexact = spellings.filter((name) => !this.isSpelled(name));
      for (const name of inexact.slice(inexact.length === spellings.length ? 1 : 0)) this.otherSpellings.add(name);
    }
  }

  isOtherSpelling(name: string): boolean {
    return this.otherSpellings.has(name);
  }

  stat(name: string): fs.Stats | undefined {
    return this.isOtherSpelling(name) ? undefined : this.statAsSpelled(name);
  }

  /** Null for a directory too: what is in it has names of its own. */
  value(name: string): FileValue | null {
    const [stats, path] = [this.stat(name), `${this.root}/${name}`];
    if (stats?.isSymbolicLink())
      return { type: "link", target: decodeUtf8(fs.readlinkSync(encodeUtf8(path), "buffer")) };
    return stats?.isFile() ? copyValue(path, stats.mode) : null;
  }

  private statAsSpelled(name: string): fs.Stats | undefined {
    const parent = name.slice(0, Math.max(0, name.lastIndexOf("/")));
    if (parent && !this.directories.has(parent))
      this.directories.set(parent, this.statAsSpelled(parent)?.isDirectory() === true);
    return !parent || this.directories.get(parent) ? lstatOf(`${this.root}/${name}`) : undefined;
  }

  private isSpelled(name: string): boolean {
    return [...parentsOf(name), name].every((path) => {
      const directory = `${this.root}/${dirname(path)}`;
      if (!this.listings.has(directory)) this.listings.set(directory, new Set(listingOf(directory)));
      return this.listings.get(directory)?.has(basename(path));
    });
  }
}

/** Removes a file, and as git does the directories that this leaves empty, short of `spared`. */
export function removeFile(tree: Tree, name: string, spared: string): void {
  if (tree.stat(name)?.isDirectory() === false) fs.unlinkSync(encodeUtf8(`${tree.root}/${name}`));
  for (const parent of parentsOf(name).reverse()) {
    if (`${tree.root}/${parent}` === spared || !new Tree(tree.root).stat(parent)) return;
    try {
      fs.rmdirSync(encodeUtf8(`${tree.root}/${parent}`));
    } catch {
      return;
    }
  }
}
