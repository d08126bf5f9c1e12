import { type Described, described, type Looking, records } from "./looking.ts";

const AUTHORS_FROM_COMMITS = 2000;

async function log(looking: Looking, format: string, args: readonly string[]): Promise<Described[]> {
  const command = ["log", "-z", "--no-show-signature", "--encoding=UTF-8", `--format=${format}`, ...args, "--"];
  return (await records(looking, command, "\0")).map((record) => described(record, "\n"));
}

/** Short hashes and subjects, from HEAD back. */
export function listCommits(looking: Looking, count: number): Promise<Described[]> {
  return log(looking, "%h%n%s", [`--max-count=${count}`, "HEAD"]);
}

/** `stash@{0}` and the rest, with their messages. */
export async function listStashes(looking: Looking): Promise<Described[]> {
  const entries = await log(looking, "%n%gs", ["--walk-reflogs", "refs/stash"]);
  return entries.map(({ description }, index) => ({ name: `stash@{${index}}`, description }));
}

/** The name and address on each recent commit. */
export function listAuthors(looking: Looking): Promise<Described[]> {
  return log(looking, "%aN%n%aE", [`--max-count=${AUTHORS_FROM_COMMITS}`, "HEAD"]);
}
