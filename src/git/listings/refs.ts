import { encodeUtf8 } from "../../process/decode.ts";
import type { Config } from "../config.ts";
import { ask } from "../git.ts";
import { type Asker, type Described, described, records } from "./records.ts";
import { globOf, type Sought } from "./sought.ts";

export interface RefFilter extends Sought {
  /** Such as `refs/heads/`; a `*` stands for one level. */
  readonly namespaces: readonly string[];
}

// Past this many, naming each ref costs git more than describing all that match.
const MOST_NAMED = 200;

function selection(filter: RefFilter): string[] {
  const { namespaces, reach, ignoreCase } = filter;
  // Here a `*` stops at a slash, so no pattern can stand for a subsequence.
  const glob = (reach === "prefix" ? "" : "**/") + globOf(filter);
  const globs = reach === "subsequence" ? ["**"] : [glob, `${glob}/**`];
  const patterns = namespaces.flatMap((namespace) => globs.map((each) => namespace + each));
  return ignoreCase ? ["--ignore-case", ...patterns] : patterns;
}

/** The full names that any of the filters lets through, the most recent first. */
export async function listRefs(asker: Asker, ...filters: RefFilter[]): Promise<string[]> {
  // No ref's name holds these.
  const possible = filters.filter(({ typed }) => !/[\0- *?[\\:~^]/.test(typed));
  if (possible.length === 0) return [];
  const args = ["for-each-ref", "--sort=-creatordate", "--format=%(refname)", ...possible.flatMap(selection)];
  return (await records(asker, args, "\n")).filter((ref) => ref.startsWith("refs/"));
}

/** Those of `refs` that do not exist. */
async function missingAmong({ git, signal }: Asker, refs: readonly string[]): Promise<Set<string>> {
  const input = encodeUtf8(refs.map((ref) => `${ref}\n`).join(""));
  const answer = refs.length > 0 ? await ask(git, ["cat-file", "--batch-check"], { input, signal }) : "";
  return new Set(answer?.match(/^[^ \n]+(?= missing$)/gm));
}

/** Full names with their subjects, after a note if the upstream is gone or another work tree has the branch. */
export async function describedRefs(asker: Asker, args: readonly string[]): Promise<Described[]> {
  // `%(upstream:track)` would say what is gone, but only by counting commits for all the rest.
  const format = "--format=%(refname)%00%(upstream)%00%(HEAD)%00%(worktreepath)%00%(subject)%00";
  const rows = (await records(asker, ["for-each-ref", format, ...args], "\0\n")).map((row) => row.split("\0"));
  const listed = new Set(rows.map(([name]) => name));
  const gone = await missingAmong(
    asker,
    rows.flatMap(([, upstream]) => (upstream && !listed.has(upstream) ? upstream : [])),
  );
  return rows.map(([name = "", upstream = "", mark, workTree, subject]) => {
    const notes =
      (gone.has(upstream) ? "(upstream gone) " : "") + (workTree && mark !== "*" ? `(in ${workTree}) ` : "");
    return { name, description: notes + subject };
  });
}

/** The description of each of `refs`, and maybe of others that the filter lets through. */
export async function refDescriptions(
  asker: Asker,
  refs: readonly string[],
  filter: RefFilter,
): Promise<Map<string, string>> {
  const listed = await describedRefs(asker, refs.length > MOST_NAMED ? selection(filter) : refs);
  return new Map(listed.map(({ name, description }) => [name, description]));
}

/** Each with its URL. */
export function listRemotes(config: Config): Described[] {
  const urls = new Map<string, string>();
  for (const { key, value } of config.entries) {
    const [, name, setting] = /^remote\.(.+)\.(url|pushurl|fetch)$/s.exec(key) ?? [];
    if (name !== undefined && !urls.get(name)) urls.set(name, setting === "url" ? (value ?? "") : "");
  }
  return Array.from(urls, ([name, description]) => ({ name, description }));
}

/** `origin/topic` as `topic`. A remote's name may hold a slash, so only the configuration tells where it ends. */
export function withoutRemote(tracking: string, remotes: readonly Described[]): string {
  const remote = remotes.find(({ name }) => name.includes("/") && tracking.startsWith(`${name}/`));
  return tracking.slice((remote?.name.length ?? tracking.indexOf("/")) + 1);
}

/** The linked ones: each path, with its branch. */
export async function listWorktrees(asker: Asker): Promise<Described[]> {
  const list = ["worktree", "list", "--porcelain"];
  let fields = await records(asker, [...list, "-z"], "\0");
  // -z came with git 2.36.
  if (fields.length === 0) fields = await records(asker, list, "\n");
  const worktrees: { name: string; description: string }[] = [];
  for (const field of fields) {
    const { name: label, description: value } = described(field, " ");
    const last = worktrees.at(-1);
    if (label === "worktree") worktrees.push({ name: value, description: "" });
    else if (label === "branch" && last) last.description = value.replace(/^refs\/heads\//, "");
  }
  return worktrees.slice(1);
}
