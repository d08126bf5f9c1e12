// A reflog is kept as lines of `HASH NAME <EMAIL> TIME ZONE<tab>MESSAGE`, oldest first.

import { writeFileSync } from "node:fs";
import { keepsRefsInFiles } from "../../git/head.ts";
import { readGitFile } from "../../git/trust/discovery.ts";
import { encodeUtf8 } from "../../process/decode.ts";
import { recordsOf, run, type Site, terminated } from "../site.ts";
import { place } from "./disk.ts";

/** With reftable each entry costs a process. */
const MOST_REPLAYED = 100;

export async function readReflogs(site: Site, refs: readonly string[]): Promise<Map<string, string>> {
  const logs = new Map<string, string>();
  if (refs.length === 0) return logs;
  const args = ["log", "-g", "--no-show-signature", "--date=raw", "--format=%gD %H %gn <%ge>%x09%gs", "--stdin"];
  for (const line of recordsOf(await run(site, args, { input: terminated(refs, "\n") }), "\n")) {
    const [, ref, date, who, message] = /^([^ ]+)@\{(\d+ [+-]\d+)\} ([^\t]*)\t(.*)$/s.exec(line) ?? [];
    if (ref) logs.set(ref, `${who} ${date}\t${message}\n${logs.get(ref) ?? ""}`);
  }
  return logs;
}

export function hashOf(entry: string): string {
  return entry.slice(0, entry.indexOf(" "));
}

/** Moves the ref as the entry says, in the name and at the time that it gives. */
export async function replay(site: Site, ref: string, entry: string): Promise<void> {
  const [, name = "", email = "", date = "", message] =
    /^\w+ (.*) <(.*)> (\d+ [+-]\d+)\t(.*)$/s.exec(entry.toWellFormed()) ?? [];
  const env = { GIT_COMMITTER_NAME: name, GIT_COMMITTER_EMAIL: email, GIT_COMMITTER_DATE: `@${date}` };
  await run(site, ["update-ref", "--create-reflog", ...(message ? ["-m", message] : []), ref, hashOf(entry)], { env });
}

/** Puts the entries in place of all that the branch's reflog has before its newest. */
export async function restoreReflog(
  site: Site,
  ref: string,
  entries: readonly string[],
  scratch: string,
): Promise<void> {
  if (keepsRefsInFiles(site.gitDir)) {
    const zero = "00".repeat(site.hashBytes);
    const newest = readGitFile(`${site.commonDir}/logs/${ref}`)
      ?.split("\n")
      .at(-1)
      ?.slice(zero.length + 1);
    const lines = [...entries, ...(newest ? [newest] : [])];
    const text = terminated(
      lines.map((line, at) => `${hashOf(lines[at - 1] ?? `${zero} `)} ${line}`),
      "\n",
    );
    writeFileSync(`${scratch}/reflog`, encodeUtf8(text));
    return place(`${scratch}/reflog`, site.commonDir, `logs/${ref}`);
  }
  const newest = recordsOf((await readReflogs(site, [ref])).get(ref) ?? "", "\n").at(-1);
  if (!newest) return;
  await run(site, ["update-ref", "-d", ref, hashOf(newest)]);
  for (const entry of [...entries.slice(-MOST_REPLAYED), newest]) await replay(site, ref, entry);
}
