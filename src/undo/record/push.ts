// What a push did to the remote, in the remote's own words: a tracking ref may be stale.

import { readConfig } from "../../git/config-cache.ts";
import type { Invocation } from "../../git/invocation.ts";
import { readGitFile } from "../../git/trust/discovery.ts";
import { commandLine } from "../../process/command.ts";
import { type Change, namesOf, ofKind } from "../change.ts";
import { Arguments } from "../effects/arguments.ts";
import type { Repo } from "../repo.ts";
import { readReflogs } from "../state/reflogs.ts";
import type { Head } from "../values.ts";

export const PUSH_STOP = "a push cannot be undone";

/** For a script or a `!` alias, whose push shows only in the reflog of a tracking ref. */
export async function showsPush(repo: Repo, changes: readonly Change[]): Promise<boolean> {
  const moved = ofKind(changes, "ref").filter(({ name, after }) => after && name.startsWith("refs/remotes/"));
  const logs = await readReflogs(repo, namesOf(moved));
  return [...logs.values()].some((log) => log.at(-1)?.message === "update by push");
}

async function remoteOf({ git, words }: Invocation, { branch }: Head): Promise<string | undefined> {
  const config = await readConfig(git);
  const args = new Arguments(words.slice(1));
  const values = [
    ...args.valuesOf("o", "push-option"),
    ...args.valuesOf("", "receive-pack"),
    ...args.valuesOf("", "exec"),
  ];
  const name = branch?.slice("refs/heads/".length);
  const keys = [`branch.${name}.pushremote`, "remote.pushdefault", `branch.${name}.remote`];
  const [named] = args.operands.filter((operand) => !values.includes(operand));
  return (
    named ?? args.valuesOf("", "repo").at(-1) ?? keys.map((key) => config.last(key)?.value).find(Boolean) ?? "origin"
  );
}

/** The commands that put the remote back, from git's trace of what the two sides said. */
export async function commandsToTakeBack(invocation: Invocation, head: Head, traceFile: string): Promise<string[]> {
  const trace = readGitFile(traceFile) ?? "";
  const accepted = new Set(Array.from(trace.matchAll(/ (?:push|git)< (?:\w{4})?ok (refs\/\S+)$/gm), ([, ref]) => ref));
  const updates = Array.from(trace.matchAll(/ (?:push|git)> ([0-9a-f]{40,64}) ([0-9a-f]{40,64}) (refs\/[^\s\\]+)/g));
  const remote = await remoteOf(invocation, head);
  const hash = (text: string = ""): string => (/^0+$/.test(text) ? "" : text);
  return [...Map.groupBy(updates, ([, , , ref]) => ref)].flatMap(([ref, [first, ...others]]) => {
    const [said, old, pushed] = first ?? [];
    // With several URLs, or a hook that pushes too, it is not known who said what.
    const isClear = others.every(([other]) => other.slice(other.indexOf(">")) === said?.slice(said.indexOf(">")));
    if (!remote || !isClear || !accepted.has(ref)) return [];
    return commandLine(["push", `--force-with-lease=${ref}:${hash(pushed)}`, remote, `${hash(old)}:${ref}`]);
  });
}
