// What the user hears once a command has ended.

import { relative } from "node:path";
import { readGitFile } from "../../git/trust/discovery.ts";
import { commandLine } from "../../process/command.ts";
import { type Change, earlierText, keyOf, namesOf, ofKind } from "../change.ts";
import { hasHook } from "../effects/circumstances.ts";
import { lostFiles } from "../look/lost-work.ts";
import { causeOf } from "../repo.ts";
import type { NotKept } from "../snapshot/compare.ts";
import { isUnder } from "../snapshot/snapshot.ts";
import { isEmpty } from "../state/content.ts";
import { lstatOf } from "../state/disk.ts";
import { stashesOnlyIn } from "../state/stashes.ts";
import type { Step } from "../store/format.ts";
import { counted, someOf } from "../summary.ts";
import { copyName, isUncommitted } from "../values.ts";
import type { Ending } from "./ending.ts";

export function notKeptNotice(notKept: readonly NotKept[]): string | undefined {
  const causes = [...new Set(notKept.map(({ cause }) => cause))].join("; ");
  return notKept.length > 0 ? `not kept for :undo (${causes}): ${someOf(notKept.map(({ name }) => name))}` : undefined;
}

export function failureNotice(error: unknown): string {
  return `this command is not recorded for :undo: ${causeOf(error)}`;
}

/** The changes by which a command threw away uncommitted work. */
export async function discardedIn(
  ending: Ending,
  changes: readonly Change[],
  lostToHooks: ReadonlySet<string>,
): Promise<Change[]> {
  const { effects, snapshot: before } = ending.begun;
  const files = ofKind(changes, "file");
  const [wasStaged, reindexed] = [new Set(before.staged), new Set(namesOf(ofKind(changes, "index")))];
  const replaced = new Set(effects.paths?.filter(({ use }) => use === "replaces").map(({ path }) => path));
  const moved = new Set(files.map(({ after }) => copyName(after)));
  const lost = effects.isProgram ? await lostFiles({ ...ending, before, changes }) : lostToHooks;
  const isDiscarded = ({ name, before: was, after, ignored }: Change<"file">): boolean => {
    if (lost.has(name)) return true;
    if (isUnder(replaced, name) || (ignored && effects.hasHiddenPaths))
      return isUncommitted(was) && !isEmpty(was) && !(copyName(was) && moved.has(copyName(was)));
    const isMerged = copyName(after) && reindexed.has(name);
    return effects.discards === true && was !== null && (isUncommitted(was) || wasStaged.has(name)) && !isMerged;
  };
  const stashes = ofKind(changes, "stashes").filter(() => effects.discards);
  return [...files.filter(isDiscarded), ...stashes];
}

/** `kept` is all that the step holds. What a line both wrote and discarded is there only as an earlier text. */
export function keptNotice(discarded: readonly Change[], step: Step, kept: readonly Change[]): string | undefined {
  const asText = ({ name, before }: Change<"file" | "text">): string => keyOf(earlierText(name, before));
  const kinds = new Map(ofKind(kept, "text", "file").map((change) => [asText(change), change.kind]));
  const files = ofKind(discarded, "file", "text").flatMap((change) => kinds.get(asText(change)) ?? []);
  const stashes = ofKind(discarded, "stashes").flatMap(({ before, after }) => stashesOnlyIn(before, after));
  const count = files.length || stashes.length;
  if (count === 0) return undefined;
  const what = files.length > 0 ? counted(count, "discarded file") : counted(count, "dropped stash", "dropped stashes");
  const how = files.includes("text")
    ? `:undo --into DIR ${step.number}`
    : step.isLong
      ? `:undo ${step.number}`
      : ":undo";
  return count === 1 ? `${what} is kept; ${how} brings it back` : `${what} are kept; ${how} brings them back`;
}

/** Git writes the message before it runs the `commit-msg` hook, and also when there is nothing to commit. */
export function rejectedCommitNotice(
  { repo, begun: { effects, snapshot }, status }: Ending,
  cwd: string,
): string | undefined {
  const path = `${repo.gitDir}/COMMIT_EDITMSG`;
  if (status !== 1 || !effects.commits || (effects.commits === "staged" && snapshot.staged?.length === 0))
    return undefined;
  if (!hasHook(repo, ["commit-msg"]) || (lstatOf(path)?.ctimeMs ?? 0) < snapshot.began) return undefined;
  const command = commandLine([
    "commit",
    ...(effects.commits === "amend" ? ["--amend"] : []),
    "-eF",
    relative(cwd, path),
  ]);
  return /^[^#\s]/m.test(readGitFile(path) ?? "") ? `the message is kept: ${command}` : undefined;
}
