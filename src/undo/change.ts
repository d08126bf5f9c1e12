export type Kind = "head" | "ref" | "stashes" | "setting" | "operation" | "index" | "file" | "spare";

/** Null for a thing that does not exist. docs/undo.md says how each kind is spelled. */
export type Value = string | null;

export type Side = "before" | "after";

export interface Change {
  readonly kind: Kind;
  readonly name: string;
  readonly before: Value;
  readonly after: Value;
  readonly ignored?: boolean;
  /** A branch's reflog, on a side where moving the ref would not bring it back. */
  readonly logs?: { readonly [side in Side]?: string };
}

export function keyOf({ kind, name, before }: Change): string {
  return kind === "spare" ? `${kind} ${before} ${name}` : `${kind} ${name}`;
}

export function ofKind<T extends { kind: Kind }>(items: readonly T[], ...kinds: Kind[]): T[] {
  return items.filter((item) => kinds.includes(item.kind));
}

export function differences(kind: Kind, before: ReadonlyMap<string, string>, after: typeof before): Change[] {
  const changes: Change[] = [];
  for (const [name, value] of before) {
    if (after.get(name) !== value) changes.push({ kind, name, before: value, after: after.get(name) ?? null });
  }
  for (const [name, value] of after) if (!before.has(name)) changes.push({ kind, name, before: null, after: value });
  return changes;
}

/** The name in the store of a file's content, if the value is one that git has no copy of. */
export function copyOf(value: Value): string | undefined {
  return value?.startsWith("copy ") ? value.slice(-64) : undefined;
}

export function isBlob(value: Value): value is `blob ${string}` {
  return value?.startsWith("blob ") === true;
}

/** Two runs of changes as one. Work that was both done and overwritten along the way stays, as a spare. */
export function compose(first: readonly Change[], second: readonly Change[]): Change[] {
  const all = new Map(first.map((change) => [keyOf(change), change]));
  for (const change of second) {
    const earlier = all.get(keyOf(change));
    const logs = (earlier?.logs || change.logs) && { ...change.logs, ...earlier?.logs };
    all.set(keyOf(change), earlier ? { ...earlier, after: change.after, logs } : change);
    const isNewWork = earlier && change.before !== earlier.after && change.before !== earlier.before;
    if (change.kind !== "file" || !isNewWork || !copyOf(change.before)) continue;
    const spare: Change = { ...change, kind: "spare", after: null };
    all.set(keyOf(spare), spare);
  }
  return [...all.values()].filter((change) => change.before !== change.after);
}

/** Where some files were not kept, a new stash or a new file may be all that is left of them, so it must stay. */
export function sparingNewHomes(changes: readonly Change[]): Change[] {
  return changes.filter(({ kind, before, after }) => {
    if (kind === "stashes") return (after?.length ?? 0) < (before?.length ?? 0);
    return kind !== "file" || before !== null || isBlob(after);
  });
}
