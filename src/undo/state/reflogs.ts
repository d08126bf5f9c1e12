import { writeFileSync } from "node:fs";
import { decodeUtf8, encodeUtf8 } from "../../process/decode.ts";
import { currentContent } from "../../process/file-cache.ts";
import { type Repo, recordsOf, run, terminated, zeroHash } from "../repo.ts";
import { REFLOG_ENTRY_CODEC, type Reflog, type ReflogEntry } from "../values.ts";
import { place } from "./disk.ts";

/** With reftable each entry costs a process. */
const MOST_REPLAYED = 100;

/** Each line of the file is the old hash and an entry. */
function readFile(repo: Repo, ref: string): Reflog {
  const content = currentContent(`${ref === "HEAD" ? repo.gitDir : repo.commonDir}/logs/${ref}`);
  const zero = zeroHash(repo);
  return recordsOf(content ? decodeUtf8(content) : "", "\n")
    .flatMap((line) => REFLOG_ENTRY_CODEC.read(line.slice(zero.length + 1)) ?? [])
    .filter(({ hash }) => hash !== zero);
}

/** Of those refs that have one. */
export async function readReflogs(repo: Repo, refs: readonly string[]): Promise<Map<string, Reflog>> {
  if (repo.hasRefFiles || refs.length === 0)
    return new Map(refs.map((ref) => [ref, readFile(repo, ref)] as const).filter(([, log]) => log.length > 0));
  const logs = new Map<string, ReflogEntry[]>();
  const format = ["--no-show-signature", "--encoding=UTF-8", "--date=raw", "--format=%gD %H %gn <%ge>%x09%gs"];
  const lines = await run(repo, ["log", "-g", ...format, "--stdin"], { input: terminated(refs, "\n") });
  for (const line of recordsOf(lines, "\n")) {
    const [, ref = "", date, who, message] = /^([^ ]+)@\{(\d+ [+-]\d+)\} ([^\t]*)\t(.*)$/s.exec(line) ?? [];
    const entry = REFLOG_ENTRY_CODEC.read(`${who} ${date}\t${message}`);
    if (entry) logs.set(ref, [entry, ...(logs.get(ref) ?? [])]);
  }
  return logs;
}

/** Moves the ref as the entry says, in the name and at the time that it gives. */
export async function replay(
  repo: Repo,
  ref: string,
  { hash, name, email, date, message }: ReflogEntry,
): Promise<void> {
  const env = { GIT_COMMITTER_NAME: name.toWellFormed(), GIT_COMMITTER_EMAIL: email, GIT_COMMITTER_DATE: `@${date}` };
  await run(repo, ["update-ref", "--create-reflog", ...(message ? ["-m", message.toWellFormed()] : []), ref, hash], {
    env,
  });
}

/** For refs in files. Unlike `replay`, this keeps bytes that are not UTF-8. */
export function writeReflog(repo: Repo, ref: string, entries: Reflog, scratch: string): void {
  const lines = entries.map(
    (entry, at) => `${entries[at - 1]?.hash ?? zeroHash(repo)} ${REFLOG_ENTRY_CODEC.write(entry)}`,
  );
  writeFileSync(`${scratch}/reflog`, encodeUtf8(terminated(lines, "\n")));
  place(`${scratch}/reflog`, repo.commonDir, `logs/${ref}`);
}

/** Puts the entries in place of all that the branch's reflog has before its newest. */
export async function restoreReflog(repo: Repo, ref: string, entries: Reflog, scratch: string): Promise<void> {
  const newest = (await readReflogs(repo, [ref])).get(ref)?.slice(-1) ?? [];
  if (repo.hasRefFiles) return writeReflog(repo, ref, [...entries, ...newest], scratch);
  for (const { hash } of newest) {
    await run(repo, ["update-ref", "-d", ref, hash]);
    for (const entry of [...entries.slice(-MOST_REPLAYED), ...newest]) await replay(repo, ref, entry);
  }
}
