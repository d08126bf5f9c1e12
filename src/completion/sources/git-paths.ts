import { relative } from "node:path";
import type { Looking } from "../../git/listings/looking.ts";
import { listPaths, listTree, type PathKind } from "../../git/listings/paths.ts";
import { repositoryOf } from "../../git/trust/location.ts";
import { plainGit } from "../../interpreter/git/choose.ts";
import { typedPath } from "./files.ts";
import { askingGit, type Batch, type Query, type Source } from "./source.ts";

/** The typed directory as git names it: empty, or ending in `/`. Undefined outside the work tree. */
async function fromTop(query: Query): Promise<string | undefined> {
  const top = (await repositoryOf(await plainGit(query.shell)))?.workTree;
  if (top === undefined) return undefined;
  const path = relative(top, typedPath(query).directory);
  return path === "" ? "" : `${path}/`.startsWith("../") ? undefined : `${path}/`;
}

function oneLevel(paths: readonly string[], directory: string): string[] {
  const names = new Set<string>();
  for (const path of paths) {
    const slash = path.indexOf("/", directory.length);
    if (path.startsWith(directory)) names.add(path.slice(directory.length, slash < 0 ? undefined : slash + 1));
  }
  names.delete("");
  return [...names].sort();
}

/** The files of any of these kinds, and the directories that hold some. */
export function pathsThatAre(...kinds: PathKind[]): Source {
  return askingGit(async (looking, query) => {
    const directory = await fromTop(query);
    if (directory === undefined) return [];
    const { lead, name } = typedPath(query);
    const prefix = query.ignoreCase ? directory : directory + name;
    const paths = await Promise.all(kinds.map((kind) => listPaths(looking, kind, prefix)));
    return [{ lead, names: oneLevel(paths.flat(), directory) }];
  });
}

async function committed(looking: Looking, query: Query, revision: string): Promise<string[]> {
  const directory = await fromTop(query);
  return directory === undefined ? [] : listTree(looking, `${revision}:${directory}`);
}

export async function revisionPaths(looking: Looking, query: Query): Promise<Batch[]> {
  const revision = query.matched.get("revision") ?? query.matched.get("object") ?? "HEAD";
  return [
    { lead: typedPath(query).lead, names: await committed(looking, query, revision === "-" ? "@{-1}" : revision) },
  ];
}

export async function committedDirectories(looking: Looking, query: Query): Promise<Batch[]> {
  const names = await committed(looking, query, "HEAD");
  return [{ lead: typedPath(query).lead, names: names.filter((name) => name.endsWith("/")) }];
}
