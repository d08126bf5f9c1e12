import { PLAIN_LOG } from "../git/listings/history.ts";
import type { Asker } from "../git/listings/records.ts";
import { answerLines } from "./answer.ts";

export interface ReflogEntry {
  readonly commit: string;
  readonly time: number;
  readonly message: string;
}

export interface Branch {
  readonly name: string;
  readonly tip: string;
  readonly isCurrent: boolean;
  /** Where it is checked out, if that is another work tree. */
  readonly workTree: string | undefined;
  /** The full name, or empty. The ref may be gone. */
  readonly upstream: string;
  /** Oldest first. */
  readonly reflog: readonly ReflogEntry[];
}

// Git merges reflogs by searching them all for each entry.
const REFLOGS_AT_ONCE = 500;

async function readReflogs(asker: Asker, names: readonly string[]): Promise<Map<string, ReflogEntry[]>> {
  const args = [...PLAIN_LOG, "--walk-reflogs", "--date=unix", "--format=%H %gD %gs", "--stdin"];
  const reflogs = new Map(names.map((name): [string, ReflogEntry[]] => [name, []]));
  for (let start = 0; start < names.length; start += REFLOGS_AT_ONCE) {
    const refs = names.slice(start, start + REFLOGS_AT_ONCE).map((name) => `refs/heads/${name}`);
    for (const line of (await answerLines(asker, args, refs)).reverse()) {
      const [, commit = "", name = "", time, message = ""] =
        /^(\w+) refs\/heads\/([^ ]+)@\{(\d+)\} (.*)$/s.exec(line) ?? [];
      // A copy of a branch gets its reflog too, but made none of its commits.
      if (message.startsWith("Branch: copied ")) reflogs.get(name)?.splice(0);
      reflogs.get(name)?.push({ commit, time: Number(time), message });
    }
  }
  return reflogs;
}

export async function readBranches(asker: Asker): Promise<Branch[]> {
  const format = "%(refname:lstrip=2)%00%(objectname)%00%(HEAD)%00%(upstream)%00%(symref)%00%(worktreepath)";
  const rows = (await answerLines(asker, ["for-each-ref", `--format=${format}`, "refs/heads/"]))
    .map((line) => line.split("\0"))
    // Git would take a name with a dash for an option, and cannot be given one that is not UTF-8.
    .filter(([name = "", , , , symref]) => symref === "" && !name.startsWith("-") && name.isWellFormed());
  const reflogs = await readReflogs(
    asker,
    rows.map(([name = ""]) => name),
  );
  return rows.map(([name = "", tip = "", mark, upstream = "", , path]) => ({
    name,
    tip,
    isCurrent: mark === "*",
    workTree: mark === "*" || !path ? undefined : path,
    upstream,
    reflog: reflogs.get(name) ?? [],
  }));
}

/** Its reflog no longer goes back to its creation. */
export function hasExpired({ reflog }: Branch): boolean {
  return !/^(branch: Created|Branch: copied|clone|fetch|commit \(initial\))/.test(reflog[0]?.message ?? "");
}
