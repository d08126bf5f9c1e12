// The few lines that say what an undo did, or would do.

import { type Change, namesOf, ofKind } from "../change.ts";
import { type Repo, recordsOf, run } from "../repo.ts";
import { isIncidental, isOperation } from "../state/operation.ts";
import { stashesOnlyIn } from "../state/stashes.ts";
import { counted, refLabel, shortHash, someOf } from "../summary.ts";
import { hashOf } from "../values.ts";

const PAST = { restore: "restored", remove: "removed", move: "moved", switch: "switched", reset: "reset" } as const;
const MOST_BRANCHES_TRACED = 5;

function headPhrase({ before, after }: Change<"head">): string[] {
  if (!after.branch) return [`to ${shortHash(after.commit)}, detached`];
  return after.branch === before.branch ? [] : [`to ${refLabel(after.branch)}`];
}

function plainRefs(moves: readonly Change[]): Change<"ref">[] {
  return ofKind(moves, "ref").filter((move) => !isOperation(move));
}

export function reportOf(due: readonly Change[], endsInOperation: boolean, isDryRun: boolean): string[] {
  const line = (verb: keyof typeof PAST, names: readonly string[], lead: string = ""): string[] =>
    names.length === 0 ? [] : [`${isDryRun ? verb : PAST[verb]} ${lead}${someOf(names)}`];
  const at =
    (word: string) =>
    ({ name, after }: Change<"ref">): string =>
      refLabel(name) + (hashOf(after) ? ` ${word} ${shortHash(hashOf(after))}` : "");
  const stashes = (list: "before" | "after", other: "before" | "after"): string[] =>
    ofKind(due, "stashes").flatMap((move) => {
      const { length } = stashesOnlyIn(move[list], move[other]);
      return length > 0 ? counted(length, "stash", "stashes") : [];
    });
  const [refs, files] = [plainRefs(due), ofKind(due, "file")];
  const named = new Set(namesOf(files));
  const operation = due.filter((move) => isOperation(move) && !isIncidental(move));
  const hasMarks = operation.some(({ name }) => /HEAD|\/|BISECT|AUTOSTASH/.test(name) && name !== "REBASE_HEAD");
  const isBack = endsInOperation || operation.some(({ after }) => after !== null);
  return [
    ...line("switch", ofKind(due, "head").flatMap(headPhrase)),
    ...line("move", refs.filter(({ before, after }) => before && after).map(at("to"))),
    ...line("restore", [...refs.filter(({ before }) => !before).map(at("at")), ...stashes("after", "before")]),
    ...line("remove", [...namesOf(refs.filter(({ after }) => !after)).map(refLabel), ...stashes("before", "after")]),
    ...line("reset", namesOf(ofKind(due, "setting"))),
    ...line(isBack ? "restore" : "remove", hasMarks ? ["the operation in progress"] : []),
    ...line("restore", namesOf(files.filter(({ after }) => after))),
    ...line("remove", namesOf(files.filter(({ after }) => !after))),
    ...line(
      "reset",
      namesOf(ofKind(due, "index")).filter((name) => !named.has(name)),
      "the index for ",
    ),
  ];
}

/** For a step that may hold another terminal's doing: the way back to each ref and stash, without gitsh. */
export function hashesGivenUp(due: readonly Change[]): string[] {
  const stashes = ofKind(due, "stashes").flatMap(({ before, after }) => stashesOnlyIn(before, after));
  return [
    ...plainRefs(due).flatMap(({ name, before }) =>
      hashOf(before) ? `${refLabel(name)} was at ${hashOf(before)}` : [],
    ),
    ...stashes.map(({ hash, message }) => `stash ${hash} was: ${message}`),
  ];
}

/** Says so if a branch gives up commits that a remote has. */
export async function pushedNotes(repo: Repo, due: readonly Change[]): Promise<string[]> {
  const branches = ofKind(due, "ref").filter(({ name, before }) => name.startsWith("refs/heads/") && hashOf(before));
  const notes = branches.slice(0, MOST_BRANCHES_TRACED).map(async ({ name, before, after }) => {
    const end = hashOf(after);
    const rest = end ? [end] : [`--exclude=${refLabel(name)}`, "--branches"];
    const oldest = recordsOf(
      await run(repo, ["rev-list", "--topo-order", hashOf(before) ?? "", "--not", ...rest, "--"]),
      "\n",
    ).at(-1);
    if (!oldest) return [];
    const holders = await run(repo, ["for-each-ref", "--format=%(refname)", "--contains", oldest, "refs/remotes/"]);
    const names = recordsOf(holders, "\n")
      .filter((each) => !each.endsWith("/HEAD"))
      .map(refLabel);
    return names.length > 0 ? [`the remote still has ${shortHash(oldest)}, on ${someOf(names, 2)}`] : [];
  });
  return [...new Set((await Promise.all(notes.map((note) => note.catch(() => [])))).flat())];
}
