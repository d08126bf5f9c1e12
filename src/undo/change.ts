import type { Copy, FileValue, Head, IndexEntry, Reflog, RefValue } from "./values.ts";
import { isUncommitted } from "./values.ts";

/** Null is for what does not exist. */
export interface Values {
  head: Head;
  ref: RefValue | null;
  stashes: Reflog | null;
  setting: readonly string[] | null;
  /** A file in the git directory, of a merge, rebase or the like. */
  operation: Copy | null;
  index: IndexEntry | null;
  file: FileValue | null;
  /** An earlier text of a file, as its `before`. It is kept to be had back, and no undo moves it. */
  text: FileValue | null;
}

export type Kind = keyof Values;

export type Change<K extends Kind = Kind> = {
  [Each in K]: {
    readonly kind: Each;
    readonly name: string;
    readonly before: Values[Each];
    readonly after: Values[Each];
    readonly ignored?: boolean;
    /** A branch's reflog, on a side where moving the ref would not bring it back. */
    readonly logs?: { readonly before?: Reflog; readonly after?: Reflog };
    /** When an edit, or an earlier text, was saved. */
    readonly time?: number;
    /** Of an earlier text, within its step. */
    readonly number?: number;
  };
}[K];

export function keyOf(change: Change): string {
  return `${change.kind} ${change.kind === "text" ? JSON.stringify(change.before) : ""} ${change.name}`;
}

export function byKey(changes: readonly Change[]): Map<string, Change> {
  return new Map(changes.map((change) => [keyOf(change), change]));
}

export function ofKind<K extends Kind>(changes: readonly Change[], ...kinds: K[]): Change<K>[] {
  return changes.filter((change): boolean => kinds.some((kind) => kind === change.kind)) as Change<K>[];
}

export function namesOf(changes: readonly Change[]): string[] {
  return [...new Set(changes.map(({ name }) => name))];
}

export function isSame(one: Values[Kind] | undefined, other: Values[Kind] | undefined): boolean {
  return Bun.deepEquals(one, other);
}

export function isReal({ before, after }: Change): boolean {
  return !isSame(before, after);
}

/** The sides must be of the change's own kind, as those of any change with the same key are. */
export function withSides<C extends Change>(change: C, before: Values[Kind], after: Values[Kind]): C {
  return { ...change, before, after };
}

export function reversed<C extends Change>(change: C): C {
  const logs = change.logs && { before: change.logs.after, after: change.logs.before };
  return withSides({ ...change, logs }, change.after, change.before);
}

export function earlierText(name: string, value: FileValue | null, time?: number): Change<"text"> {
  return { kind: "text", name, before: value, after: null, time };
}

/** Two runs of changes as one. Work that was both done and overwritten along the way stays, as an earlier text. */
export function compose(first: readonly Change[], second: readonly Change[]): Change[] {
  const all = byKey(first);
  for (const change of second) {
    const earlier = all.get(keyOf(change));
    const logs = (earlier?.logs || change.logs) && { ...change.logs, ...earlier?.logs };
    const time = change.time ?? earlier?.time;
    all.set(keyOf(change), earlier ? withSides({ ...earlier, logs, time }, earlier.before, change.after) : change);
    if (change.kind !== "file" || !earlier || !isUncommitted(change.before)) continue;
    if (isSame(change.before, earlier.after) || isSame(change.before, earlier.before)) continue;
    const text = earlierText(change.name, change.before);
    all.set(keyOf(text), text);
  }
  return [...all.values()].filter(isReal);
}

/** Where some files were not kept, a new stash or a new file may be all that is left of them, so no undo removes it. */
export function withoutCreations(changes: readonly Change[]): Change[] {
  return changes.filter((change) => {
    if (change.kind === "stashes") return (change.after?.length ?? 0) < (change.before?.length ?? 0);
    return change.kind !== "file" || change.before !== null || change.after?.type === "blob";
  });
}

/** The sides of a change whose content is, or belongs, in the store. */
export function copiesIn(change: Change): Copy[] {
  return ofKind([change], "file", "text", "operation").flatMap(({ before, after }) =>
    [before, after].filter((value) => value?.type === "copy"),
  );
}

/** Each name's value on one side. */
export function sidesOf<C extends Change>(changes: readonly C[], side: "before" | "after"): Map<string, C["before"]> {
  return new Map(changes.map((change) => [change.name, change[side]]));
}
