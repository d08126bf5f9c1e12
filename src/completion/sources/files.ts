import { type Dirent, readdirSync } from "node:fs";
import { resolve } from "node:path";
import { expandHome } from "../../expansion/home.ts";
import { isExecutable, pathFrom, statOf } from "../../process/lookup.ts";
import { type Batch, type Query, startsWith } from "./source.ts";

export interface TypedPath {
  /** Up to the last `/`, as typed. */
  readonly lead: string;
  /** The same, absolute. */
  readonly directory: string;
  readonly name: string;
}

export function typedPath({ shell: { scope }, typed, atHome }: Query): TypedPath {
  const lead = typed.slice(0, typed.lastIndexOf("/") + 1);
  const path = atHome ? expandHome(scope, lead) : lead;
  // The kernel cannot follow `..` out of a directory that is no longer there.
  const directory = statOf(scope.cwd) ? pathFrom(scope.cwd, path) : `${resolve(scope.cwd, path)}/`;
  return { lead, directory, name: typed.slice(lead.length) };
}

function entriesOf(directory: string): Dirent[] {
  try {
    return readdirSync(directory, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** Files and directories; dot files once the name starts with a dot. */
export function files(query: Query): Batch[] {
  const { lead, directory, name: typed } = typedPath(query);
  const names = entriesOf(directory).flatMap((entry) => {
    const { name } = entry;
    if (name.startsWith(".") && !typed.startsWith(".")) return [];
    if (query.reach === "prefix" && !startsWith(name, typed, query)) return [];
    // A name that is not UTF-8 is read with this character in it, and then names no file.
    if (name.includes("\ufffd") && !statOf(directory + name)) return [];
    const isDirectory = entry.isFile() ? false : entry.isDirectory() || statOf(directory + name)?.isDirectory();
    return isDirectory ? `${name}/` : name;
  });
  return [{ lead, arePaths: true, names: typed === ".." ? ["../", ...names.sort()] : names.sort() }];
}

function filesWhere(query: Query, isWanted: (path: string) => boolean): Batch[] {
  const { directory } = typedPath(query);
  return files(query).map((batch) => ({
    ...batch,
    names: batch.names.filter((name) => name.endsWith("/") || isWanted(directory + name)),
  }));
}

export function directories(query: Query): Batch[] {
  return filesWhere(query, () => false);
}

export function executables(query: Query): Batch[] {
  return filesWhere(query, isExecutable);
}
