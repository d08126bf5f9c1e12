import { type Change, ofKind } from "./change.ts";
import { splitHead } from "./things/refs.ts";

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

export function isOperation({ kind, name }: Pick<Change, "kind" | "name">): boolean {
  return kind === "operation" || (kind === "ref" && !/^refs\/(?!bisect\/|rewritten\/)/.test(name));
}

/** What a step changed, for its line in the list. */
export function summaryOf(changes: readonly Change[]): string {
  const switched = ofKind(changes, "head").some(({ before, after }) => {
    const { ref } = splitHead(after);
    return ref === "HEAD" || ref !== splitHead(before).ref;
  });
  const refs = ofKind(changes, "ref").filter((change) => !isOperation(change));
  const files = ofKind(changes, "file", "spare").length;
  return [
    switched && "HEAD",
    someOf(
      refs.map(({ name }) => refLabel(name)),
      2,
    ),
    ofKind(changes, "stashes").length > 0 && "stash",
    ofKind(changes, "setting").length > 0 && "settings",
    ofKind(changes, "index").length > 0 && "index",
    files > 0 && counted(files, "file"),
    changes.some(isOperation) && "operation",
  ]
    .filter(Boolean)
    .join(", ");
}
