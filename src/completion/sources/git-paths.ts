import { relative } from "node:path";
import { listPaths, listTree, type PathKind } from "../../git/listings/paths.ts";
import type { Asker } from "../../git/listings/records.ts";
import type { Sought } from "../../git/listings/sought.ts";
import { repositoryOf } from "../../git/trust/location.ts";
import { type TypedPath, typedPath } from "./files.ts";
import { askingGit, type Batch, type Query, type Source, startsWith } from "./source.ts";

/** An absolute directory as git names it: empty, or ending in `/`. Undefined outside the work tree. */
async function fromTop({ git }: Query, directory: string): Promise<string | undefined> {
  const top = (await repositoryOf(git))?.workTree;
  if (top === undefined) return undefined;
  const path = relative(top, directory);
  return path === "" ? "" : `${path}/`.startsWith("../") ? undefined : `${path}/`;
}

/** A path that continues what is typed is offered one level at a time, and any other whole. */
function namesIn(directory: string, paths: Iterable<string>, sought: Sought): string[] {
  const names = new Set<string>();
  for (const path of paths) {
    if (!path.startsWith(directory)) continue;
    const name = path.slice(directory.length);
    const slash = startsWith(name, sought.typed, sought) ? name.indexOf("/", sought.typed.length) : -1;
    names.add(slash < 0 ? name : name.slice(0, slash + 1));
  }
  names.delete("");
  return [...names].sort();
}

/** Past prefixes, `models/user` may also be the middle of a path. */
function readings(query: Query): TypedPath[] {
  const path = typedPath(query);
  const mayBeMiddle = query.reach !== "prefix" && path.lead !== "" && !query.atHome && !/^\.{0,2}\//.test(path.lead);
  return mayBeMiddle ? [path, { lead: "", directory: query.shell.scope.cwd, name: query.typed }] : [path];
}

/** The files of any of these kinds, and the directories that hold some. */
export function pathsThatAre(kinds: readonly PathKind[], butNot: readonly PathKind[] = []): Source {
  return askingGit((asker, query) =>
    Promise.all(
      readings(query).map(async ({ lead, directory: absolute, name }): Promise<Batch> => {
        const directory = await fromTop(query, absolute);
        if (directory === undefined) return { names: [] };
        const sought = { ...query, typed: name };
        const list = async (wanted: readonly PathKind[]): Promise<Set<string>> =>
          new Set((await Promise.all(wanted.map((kind) => listPaths(asker, kind, directory, sought)))).flat());
        const [paths, excluded] = await Promise.all([list(kinds), list(butNot)]);
        return { lead, arePaths: true, names: namesIn(directory, paths.difference(excluded), sought) };
      }),
    ),
  );
}

async function committed(asker: Asker, query: Query, revision: string): Promise<string[]> {
  const directory = await fromTop(query, typedPath(query).directory);
  return directory === undefined ? [] : listTree(asker, `${revision}:${directory}`);
}

export async function revisionPaths(asker: Asker, query: Query): Promise<Batch[]> {
  const revision = query.matched.get("revision") ?? query.matched.get("object") ?? "HEAD";
  return [
    {
      lead: typedPath(query).lead,
      arePaths: true,
      names: await committed(asker, query, revision === "-" ? "@{-1}" : revision),
    },
  ];
}

export async function committedDirectories(asker: Asker, query: Query): Promise<Batch[]> {
  const names = await committed(asker, query, "HEAD");
  return [{ lead: typedPath(query).lead, arePaths: true, names: names.filter((name) => name.endsWith("/")) }];
}
