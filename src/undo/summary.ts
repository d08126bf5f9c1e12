import { type Change, namesOf, ofKind } from "./change.ts";
import { isIncidental, isOperation } from "./state/operation.ts";

const MOST_NAMED = 5;

export function counted(count: number, one: string, many: string = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

export function someOf(names: readonly string[], most: number = MOST_NAMED): string {
  const rest = names.length - most;
  return rest > 1 ? `${names.slice(0, most).join(", ")} and ${rest} more` : names.join(", ");
}

/** `main`, `tag v1`, `refs/notes/commits` */
export function refLabel(name: string): string {
  return name.replace(/^refs\/(heads|remotes)\//, "").replace(/^refs\/tags\//, "tag ");
}

export function shortHash(hash: string | null | undefined): string {
  return hash?.slice(0, 7) ?? "";
}

/** What a step changed, for its line in the list. */
export function summaryOf(changes: readonly Change[]): string {
  const switched = ofKind(changes, "head").some(({ before, after }) => !after.branch || after.branch !== before.branch);
  const refs = ofKind(changes, "ref").filter((change) => !isOperation(change));
  const files = namesOf(ofKind(changes, "file", "text")).length;
  return [
    switched && "HEAD",
    someOf(namesOf(refs).map(refLabel), 2),
    ofKind(changes, "stashes").length > 0 && "stash",
    ofKind(changes, "setting").length > 0 && "settings",
    ofKind(changes, "index").length > 0 && "index",
    files > 0 && counted(files, "file"),
    changes.some((change) => isOperation(change) && !isIncidental(change)) && "operation",
  ]
    .filter(Boolean)
    .join(", ");
}
