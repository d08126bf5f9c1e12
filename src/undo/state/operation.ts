// What git keeps in its directory about a merge, rebase, cherry-pick, revert, am or bisection in progress.

import { readOperation } from "../../git/operation.ts";
import type { Change } from "../change.ts";
import type { Repo } from "../repo.ts";
import { filesUnder, namesIn } from "./disk.ts";

/** Many commands leave these behind, in an operation or not. */
const INCIDENTAL: readonly string[] = ["ORIG_HEAD", "AUTO_MERGE", "MERGE_RR"];

/** Files, except with reftable. */
export const OPERATION_REFS: readonly string[] = [
  "CHERRY_PICK_HEAD",
  "REVERT_HEAD",
  "REBASE_HEAD",
  "MERGE_AUTOSTASH",
  "BISECT_HEAD",
  "BISECT_EXPECTED_REV",
  "ORIG_HEAD",
  "AUTO_MERGE",
];

const OTHER_NAMES: RegExp =
  /^(MERGE_(HEAD|MSG|MODE|RR)|SQUASH_MSG|BISECT_(START|LOG|TERMS|NAMES|ANCESTORS_OK|FIRST_PARENT)|rebase-(merge|apply)|sequencer)$/;

export const AUTOSTASH: RegExp = /^(MERGE_AUTOSTASH|rebase-(merge|apply)\/autostash)$/;

export function isOperationFile(name: string): boolean {
  const [top = ""] = name.split("/");
  return OPERATION_REFS.includes(top) || OTHER_NAMES.test(top);
}

export function isOperation({ kind, name }: Change): boolean {
  return kind === "operation" || (kind === "ref" && !/^refs\/(?!bisect\/|rewritten\/)/.test(name));
}

/** Such a change goes along with a step, but makes none, and stops no undo. */
export function isIncidental(change: Change): boolean {
  return isOperation(change) && INCIDENTAL.includes(change.name);
}

/** Each line of these is a commit that nothing else need lead to. */
export function namesCommits(name: string): boolean {
  return /(_HEAD|_AUTOSTASH|\/(autostash|orig-head|onto|head))$/.test(name) && !INCIDENTAL.includes(name);
}

export function operationFiles({ gitDir }: Repo): string[] {
  return namesIn(gitDir)
    .filter(isOperationFile)
    .flatMap((name) => filesUnder(gitDir, name));
}

/** `hasRef` answers for the marks that reftable keeps out of files. */
export function isInOperation({ gitDir, hasRefFiles }: Repo, hasRef: (name: string) => boolean): boolean {
  const name = readOperation(gitDir)?.name;
  return (
    (name !== undefined && name !== "BISECT") || (!hasRefFiles && ["CHERRY_PICK_HEAD", "REVERT_HEAD"].some(hasRef))
  );
}
