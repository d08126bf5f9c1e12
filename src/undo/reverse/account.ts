// The few lines that say what an undo did, or would do.

import { ofKind } from "../change.ts";
import { recordsOf, run, type Site } from "../site.ts";
import { counted, isOperation, refLabel, someOf } from "../summary.ts";
import { isSymbolic, splitHead } from "../things/refs.ts";
import { stashesOnlyIn } from "../things/stashes.ts";
import type { Plan } from "./check.ts";
import type { Move } from "./moves.ts";

const PAST = { restore: "restored", remove: "removed", move: "moved", switch: "switched", reset: "reset" } as const;
const MOST_BRANCHES_TRACED = 5;

function short(hash: string | null): string {
  return hash?.slice(0, 7) ?? "";
}

function headPhrase({ from, to }: Move): string[] {
  const { ref, commit } = splitHead(to);
  if (ref === "HEAD") return [`to ${short(commit)}, detached`];
  return ref === splitHead(from).ref ? [] : [`to ${refLabel(ref)}`];
}

export function account({ due }: Plan, underWayAfter: boolean, isDryRun: boolean): string[] {
  const line = (verb: keyof typeof PAST, names: readonly string[], before: string = ""): string[] =>
    names.length === 0 ? [] : [`${isDryRun ? verb : PAST[verb]} ${before}${someOf(names)}`];
  const namesOf = (moves: readonly Move[]): string[] => moves.map(({ name }) => name);
  const at = (word: string) => (move: Move) =>
    refLabel(move.name) + (isSymbolic(move.to) ? "" : ` ${word} ${short(move.to)}`);
  const stashes = (list: "from" | "to", other: "from" | "to"): string[] =>
    ofKind(due, "stashes").flatMap((move) => {
      const { length } = stashesOnlyIn(move[list], move[other]);
      return length > 0 ? counted(length, "stash", "stashes") : [];
    });
  const refs = ofKind(due, "ref").filter((move) => !isOperation(move));
  const files = ofKind(due, "file");
  const named = new Set(namesOf(files));
  const operation = due.some(isOperation) ? ["the operation in progress"] : [];
  const hasMarks = due.some(
    (move) => isOperation(move) && /HEAD|\/|BISECT|AUTOSTASH/.test(move.name) && move.name !== "REBASE_HEAD",
  );
  const isBack = underWayAfter || due.some((move) => isOperation(move) && move.to !== null);
  return [
    ...line("switch", ofKind(due, "head").flatMap(headPhrase)),
    ...line("move", refs.filter(({ from, to }) => from && to).map(at("to"))),
    ...line("restore", [...refs.filter(({ from }) => !from).map(at("at")), ...stashes("to", "from")]),
    ...line("remove", [...refs.filter(({ to }) => !to).map(({ name }) => refLabel(name)), ...stashes("from", "to")]),
    ...line("reset", namesOf(ofKind(due, "setting"))),
    ...line(isBack ? "restore" : "remove", hasMarks ? operation : []),
    ...line("restore", namesOf(files.filter(({ to }) => to))),
    ...line("remove", namesOf(files.filter(({ to }) => !to))),
    ...line(
      "reset",
      namesOf(ofKind(due, "index")).filter((name) => !named.has(name)),
      "the index for ",
    ),
  ];
}

/** Says so if a branch gives up commits that a remote has. */
export async function pushedNotes(site: Site, { due }: Plan): Promise<string[]> {
  const branches = ofKind(due, "ref").filter(
    ({ name, from }) => name.startsWith("refs/heads/") && from && !isSymbolic(from),
  );
  const notes = branches.slice(0, MOST_BRANCHES_TRACED).map(async ({ name, from, to }) => {
    const rest = to && !isSymbolic(to) ? [to] : [`--exclude=${refLabel(name)}`, "--branches"];
    const oldest = recordsOf(
      await run(site, ["rev-list", "--topo-order", from ?? "", "--not", ...rest, "--"]),
      "\n",
    ).at(-1);
    if (!oldest) return [];
    const holders = await run(site, ["for-each-ref", "--format=%(refname)", "--contains", oldest, "refs/remotes/"]);
    const names = recordsOf(holders, "\n")
      .filter((each) => !each.endsWith("/HEAD"))
      .map(refLabel);
    return names.length > 0 ? [`the remote still has ${short(oldest)}, on ${someOf(names, 2)}`] : [];
  });
  return (await Promise.all(notes.map((note) => note.catch(() => [])))).flat();
}
