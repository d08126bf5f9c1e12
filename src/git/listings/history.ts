import { ask } from "../git.ts";
import { type Asker, type Described, described, records } from "./records.ts";

const AUTHORS_FROM_COMMITS = 2000;

export const PLAIN_LOG: readonly string[] = ["log", "--no-show-signature", "--no-color", "--encoding=UTF-8"];

/** Where to walk from. HEAD may be detached, or have no commit yet. */
export const ALL_BRANCHES: readonly string[] = ["--ignore-missing", "HEAD", "--branches", "--remotes"];
export const NOT_IN_HEAD: readonly string[] = ["--ignore-missing", "--branches", "--remotes", "^HEAD"];

async function log(asker: Asker, format: string, args: readonly string[]): Promise<Described[]> {
  const command = [...PLAIN_LOG, "-z", `--format=${format}`, ...args, "--"];
  return (await records(asker, command, "\0")).map((record) => described(record, "\n"));
}

/** Short hashes and subjects, the newest first. */
export function listCommits(asker: Asker, count: number, walk: readonly string[] = ["HEAD"]): Promise<Described[]> {
  return log(asker, "%h%n%s", [`--max-count=${count}`, ...walk]);
}

/** However old, and on whatever branch. Git looks only for four digits or more. */
export async function listCommitsByHash(asker: Asker, start: string): Promise<Described[]> {
  const objects = await records(asker, ["rev-parse", `--disambiguate=${start}`], "\n");
  if (objects.length === 0) return [];
  const commits = await log(asker, "%h %H%n%s", ["--no-walk", ...objects]);
  return commits.flatMap(({ name: hashes, description }) => {
    const name = hashes.split(" ").find((hash) => hash.startsWith(start));
    return name === undefined ? [] : { name, description };
  });
}

/** A range counts too. */
export async function namesRevision({ git, signal }: Asker, text: string): Promise<boolean> {
  return !text.startsWith("-") && (await ask(git, ["rev-list", "--max-count=0", text, "--"], { signal })) !== undefined;
}

/** `main@{0}` and on, with their messages. With no name, the entries are those of the current branch. */
export async function listReflog(asker: Asker, name: string, ref: string = name): Promise<Described[]> {
  const entries = await log(asker, "%n%gs", ["--walk-reflogs", `${ref}@{0}`]);
  return entries.map(({ description }, index) => ({ name: `${name}@{${index}}`, description }));
}

export function listStashes(asker: Asker): Promise<Described[]> {
  return listReflog(asker, "stash", "refs/stash");
}

/** The name and address on each recent commit. */
export function listAuthors(asker: Asker): Promise<Described[]> {
  return log(asker, "%aN%n%aE", [`--max-count=${AUTHORS_FROM_COMMITS}`, "HEAD"]);
}
