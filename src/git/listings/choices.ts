import { ask } from "../git.ts";
import { PORCELAIN_STATUS, type StatusEntry, statusEntries } from "../status.ts";
import { type Asker, type Described, records } from "./records.ts";
import { describedRefs, withoutRemote } from "./refs.ts";

/** A row of a list. */
export interface Choice extends Described {
  /** The full name, if it is a ref's. */
  readonly ref?: string;
}

const NEWEST_FIRST = "--sort=-creatordate";

function within(namespace: string, refs: readonly Described[]): Choice[] {
  return refs
    .filter(({ name }) => name.startsWith(namespace))
    .map(({ name, description }) => ({ name: name.slice(namespace.length), description, ref: name }));
}

export async function listTags(asker: Asker): Promise<Choice[]> {
  return within("refs/tags/", await describedRefs(asker, [NEWEST_FIRST, "refs/tags/"]));
}

/** The local ones, and then those that only a remote has, as `switch` takes them. */
export async function listBranches(asker: Asker, remotes: readonly Described[]): Promise<Choice[]> {
  const refs = await describedRefs(asker, [NEWEST_FIRST, "refs/heads/", "refs/remotes/"]);
  const branches = new Map(within("refs/heads/", refs).map((branch) => [branch.name, branch]));
  for (const { name: tracking, description, ref } of within("refs/remotes/", refs)) {
    const name = withoutRemote(tracking, remotes);
    if (name !== "HEAD" && !branches.has(name)) {
      branches.set(name, { name, description: `(${tracking.slice(0, -name.length - 1)}) ${description}`, ref });
    }
  }
  return [...branches.values()];
}

function describeChange({ staged, unstaged }: StatusEntry): string {
  if (staged === "?") return "untracked";
  if (/U|AA|DD/.test(staged + unstaged)) return "conflicted";
  return [staged !== " " && "staged", unstaged === "D" ? "deleted" : unstaged !== " " && "modified"]
    .filter(Boolean)
    .join(", ");
}

/** Changed files with their state, counted from the top of the work tree. */
export async function listChanges({ git, signal }: Asker): Promise<Described[]> {
  const status = await ask(git, [...PORCELAIN_STATUS, "-uall", "--ignore-submodules=dirty"], { signal });
  const files = new Map(statusEntries(status ?? "").map((entry) => [entry.path, describeChange(entry)]));
  return Array.from(files, ([name, description]) => ({ name, description }));
}

export async function listTracked(asker: Asker): Promise<Described[]> {
  const paths = await records(asker, ["ls-files", "-z", "--full-name", "--", ":/"], "\0");
  return paths.map((name) => ({ name, description: "" }));
}
