// What git keeps in its directory about a merge, rebase, cherry-pick, revert, am or bisection in progress.

import { readOperation } from "../../git/operation.ts";
import type { Site } from "../site.ts";
import { filesUnder, lstatOf, namesIn } from "./disk.ts";

/** Files, except with reftable. */
export const OPERATION_REFS: readonly string[] = [
  "CHERRY_PICK_HEAD",
  "REVERT_HEAD",
  "REBASE_HEAD",
  "MERGE_AUTOSTASH",
  "BISECT_HEAD",
  "BISECT_EXPECTED_REV",
];

const OTHER_NAMES: RegExp =
  /^(MERGE_(HEAD|MSG|MODE)|SQUASH_MSG|BISECT_(START|LOG|TERMS|NAMES|ANCESTORS_OK|FIRST_PARENT)|rebase-(merge|apply)|sequencer)$/;

export function isOperationFile(name: string): boolean {
  const [top = ""] = name.split("/");
  return OPERATION_REFS.includes(top) || OTHER_NAMES.test(top);
}

/** Each line of these is a commit that nothing else need lead to. */
export function namesCommits(name: string): boolean {
  return /(_HEAD|_AUTOSTASH|\/(autostash|orig-head|onto|head))$/.test(name);
}

export function operationFiles({ gitDir }: Site): string[] {
  return namesIn(gitDir)
    .filter(isOperationFile)
    .flatMap((name) => filesUnder(gitDir, name));
}

/** `listing` is the refs'. */
export function isUnderWay({ gitDir }: Site, listing: string): boolean {
  const name = readOperation(gitDir)?.name;
  return (name !== undefined && name !== "BISECT") || / (CHERRY_PICK|REVERT)_HEAD\n/.test(listing.slice(-500));
}

/** Then whichever command ends the operation also writes the stashed files. */
export function holdsAutostash({ gitDir }: Site, listing: string): boolean {
  const files = ["MERGE_AUTOSTASH", "rebase-merge/autostash", "rebase-apply/autostash"];
  return files.some((name) => lstatOf(`${gitDir}/${name}`)) || listing.includes(" MERGE_AUTOSTASH\n");
}
