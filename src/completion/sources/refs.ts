import { keepsRefsInFiles } from "../../git/head.ts";
import { namesRevision } from "../../git/listings/history.ts";
import { loneRef } from "../../git/listings/lone-ref.ts";
import { listTree } from "../../git/listings/paths.ts";
import type { Asker } from "../../git/listings/records.ts";
import { listRefs, listRemotes, type RefFilter, refDescriptions } from "../../git/listings/refs.ts";
import { commonDirOf, discover } from "../../git/trust/discovery.ts";
import { repositoryOf } from "../../git/trust/location.ts";
import { statOf } from "../../process/lookup.ts";
import { afterAtBrace, lastRevision } from "./commits.ts";
import { askingGit, type Batch, behind, describedBatch, type Query, type Source, startsWith } from "./source.ts";

const HEADS: Readonly<Record<string, string>> = {
  HEAD: "the commit that is checked out",
  ORIG_HEAD: "where HEAD was before the last big move",
  FETCH_HEAD: "what was last fetched",
  MERGE_HEAD: "the commit being merged",
  REBASE_HEAD: "the commit at which the rebase stopped",
  CHERRY_PICK_HEAD: "the commit being picked",
  REVERT_HEAD: "the commit being reverted",
  BISECT_HEAD: "the commit being tested",
};

const gathering: WeakMap<Asker, { filters: RefFilter[]; refs: Promise<string[]> }> = new WeakMap();

async function listQuickly(asker: Asker, { shell, git }: Query, filters: readonly RefFilter[]): Promise<string[]> {
  const repository = shell.scope.env.GIT_COMMON_DIR ? undefined : await repositoryOf(git);
  const only = repository && loneRef(commonDirOf(repository.gitDir), filters);
  return only ? [only] : listRefs(asker, ...filters);
}

/** One git answers all the sources that ask at the same moment, so each may also get the others' refs. */
function listTogether(asker: Asker, query: Query, filter: RefFilter): Promise<string[]> {
  const filters: RefFilter[] = [];
  const question = gathering.get(asker) ?? {
    filters,
    refs: new Promise<void>((resume) => setImmediate(resume)).then(() => {
      gathering.delete(asker);
      return listQuickly(asker, query, filters);
    }),
  };
  gathering.set(asker, question);
  question.filters.push(filter);
  return question.refs;
}

/** `refs` holds each full name by its short one. */
function refBatch(asker: Asker, filter: RefFilter, refs: ReadonlyMap<string, string>): Batch {
  return {
    names: [...refs.keys()],
    async describe(names: readonly string[]): Promise<(string | undefined)[]> {
      const wanted = names.map((name) => refs.get(name) ?? "");
      const descriptions = await refDescriptions(asker, wanted, filter);
      return wanted.map((ref) => descriptions.get(ref));
    },
  };
}

async function refsUnder(asker: Asker, query: Query, namespaces: readonly string[]): Promise<Batch[]> {
  const filter: RefFilter = { ...query, namespaces };
  const listed = await listTogether(asker, query, filter);
  const refs = new Map<string, string>();
  for (const namespace of namespaces) {
    for (const ref of listed) {
      const name = ref.slice(namespace.length);
      if (ref.startsWith(namespace) && !refs.has(name)) refs.set(name, ref);
    }
  }
  return [refBatch(asker, filter, refs)];
}

export function refsIn(namespace: string): Source {
  return askingGit((asker, query) => refsUnder(asker, query, [namespace]));
}

export async function remoteBranches(asker: Asker, query: Query): Promise<Batch[]> {
  const configured = listRemotes(query.config).map(({ name }) => name);
  const named = configured.filter((name) => name === query.matched.get("remote"));
  // A remote's name may hold a slash, so only the configuration tells where it ends.
  const remotes = named.length > 0 ? named : [...configured.filter((name) => name.includes("/")), "*"];
  const namespaces = remotes.map((name) => `refs/remotes/${name}/`);
  const filter: RefFilter = { ...query, namespaces };
  const refs = new Map<string, string>();
  for (const ref of await listTogether(asker, query, filter)) {
    const namespace = namespaces.find((each) => ref.startsWith(each));
    if (!namespace && (named.length > 0 || !ref.startsWith("refs/remotes/"))) continue;
    const name = namespace ? ref.slice(namespace.length) : ref.split("/").slice(3).join("/");
    if (name !== "HEAD" && !refs.has(name)) refs.set(name, ref);
  }
  return [refBatch(asker, filter, refs)];
}

/** With reftable, most are not files. */
async function heads(asker: Asker, query: Query): Promise<Batch> {
  const gitDir = discover(query.shell.scope)?.gitDir;
  const exists = async (name: string): Promise<boolean> => {
    if (gitDir === undefined || (query.reach === "prefix" && !startsWith(name, query.typed, query))) return false;
    return statOf(`${gitDir}/${name}`) !== undefined || (!keepsRefsInFiles(gitDir) && namesRevision(asker, name));
  };
  const all = Object.entries(HEADS).map(([name, description]) => ({ name, description }));
  const present = await Promise.all(all.map(({ name }) => exists(name)));
  return describedBatch(all.filter((_head, index) => present[index]));
}

async function revisionNames(asker: Asker, whole: Query): Promise<Batch[]> {
  const { lead, query } = lastRevision(whole);
  const brace = query.typed.lastIndexOf("@{");
  if (brace >= 0) return behind(lead, await afterAtBrace(asker, query.typed.slice(0, brace), query));
  const namespaces = query.typed.startsWith("refs/") ? [""] : ["refs/heads/", "refs/remotes/", "refs/tags/"];
  return behind(lead, (await Promise.all([refsUnder(asker, query, namespaces), heads(asker, query)])).flat());
}

async function pathsAfterColon(asker: Asker, { typed }: Query): Promise<Batch[]> {
  const colon = typed.indexOf(":");
  if (colon < 1) return [];
  const lead = typed.slice(0, Math.max(colon, typed.lastIndexOf("/")) + 1);
  const range = /^.*\.\./s.exec(typed.slice(0, colon))?.[0] ?? "";
  return [{ lead, names: await listTree(asker, lead.slice(range.length)) }];
}

/** After a colon both fit, since `main:topic` is a refspec and `main:README` a file. */
export async function revisions(asker: Asker, query: Query): Promise<Batch[]> {
  return (await Promise.all([pathsAfterColon(asker, query), revisionNames(asker, query)])).flat();
}

export function objects(asker: Asker, query: Query): Promise<Batch[]> {
  return query.typed.includes(":") ? pathsAfterColon(asker, query) : revisionNames(asker, query);
}
