// A step laid out as two directories, for git to show the difference between.

import { mkdirSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { type Change, isSame, namesOf, ofKind, sidesOf } from "../change.ts";
import { LOOK } from "../look/stored.ts";
import { Copies } from "../state/content.ts";
import { copy, remove } from "../state/disk.ts";
import { isOperation } from "../state/operation.ts";
import { stashesOnlyIn } from "../state/stashes.ts";
import { Tree } from "../state/tree.ts";
import type { Step } from "../store/format.ts";
import { counted, refLabel, shortHash, someOf } from "../summary.ts";
import { blobOf, type Head, hashOf, type RefValue } from "../values.ts";
import type { Acting } from "./acting.ts";
import { namesWithoutContent, writeFiles } from "./into.ts";

export interface Shown extends Disposable {
  /** What a diff of files cannot show. */
  readonly lines: string[];
  /** Git, run there with `args`, shows the rest. */
  readonly directory: string;
  readonly args: readonly string[];
}

function describe(change: Change): string[] {
  const ref = (value: RefValue | null): string =>
    value?.type === "symbolic" ? value.target : shortHash(hashOf(value)) || "nothing";
  const head = ({ branch, commit }: Head): string => (branch ? refLabel(branch) : shortHash(commit));
  switch (change.kind) {
    case "head":
      return head(change.before) === head(change.after)
        ? []
        : [`HEAD: ${head(change.before)} -> ${head(change.after)}`];
    case "ref":
      return isOperation(change) ? [] : [`${refLabel(change.name)}: ${ref(change.before)} -> ${ref(change.after)}`];
    case "setting":
      return [`${change.name}: ${change.before?.join(", ") ?? "unset"} -> ${change.after?.join(", ") ?? "unset"}`];
    case "stashes":
      return [
        ...stashesOnlyIn(change.before, change.after).map(
          ({ hash, message }) => `dropped stash ${shortHash(hash)}: ${message}`,
        ),
        ...stashesOnlyIn(change.after, change.before).map(
          ({ hash, message }) => `added stash ${shortHash(hash)}: ${message}`,
        ),
      ];
    default:
      return [];
  }
}

/** An earlier text is shown against the file as it is now, unless the step has that file's own change. */
function fileChanges(changes: readonly Change[], tree: Tree): Change<"file">[] {
  const files = ofKind(changes, "file");
  const named = new Set(namesOf(files));
  const others = ofKind(changes, "index", "text").filter(({ name }) => !named.has(name));
  return [
    ...files,
    ...others.map((change): Change<"file"> => {
      const { name } = change;
      if (change.kind === "text") return { kind: "file", name, before: change.before, after: tree.value(name) };
      return { kind: "file", name: `${name}.staged`, before: blobOf(change.before), after: blobOf(change.after) };
    }),
  ];
}

export async function layOut(
  { store }: Acting,
  step: Step,
  changes: readonly Change[],
  mostFiles: number,
): Promise<Shown> {
  const { repo } = store;
  const directory = mkdtempSync(`${tmpdir()}/gitsh-`);
  using cleanup = new DisposableStack();
  cleanup.defer(() => remove(directory));
  const tree = new Tree(repo.root);
  const all = fileChanges(changes, tree);
  const some = all.slice(0, mostFiles);
  const copies = new Copies(repo, [store.directory(step.number, false), store.directory(LOOK, false), directory]);
  for (const { name, after } of some)
    if (after?.type === "copy" && !copies.pathOf(after) && isSame(tree.value(name), after))
      copy(`${tree.root}/${name}`, `${directory}/${after.hash}`);
  const sides = await Promise.all(
    (["before", "after"] as const).map((side) => namesWithoutContent(repo, sidesOf(some, side), copies)),
  );
  const missing = new Set(sides.flat());
  const shown = some.filter(({ name }) => !missing.has(name));
  for (const [name, side] of [
    ["a", "before"],
    ["b", "after"],
  ] as const) {
    mkdirSync(`${directory}/${name}`);
    await writeFiles(repo, sidesOf(shown, side), copies, `${directory}/${name}`);
  }
  const lines = [
    ...changes.flatMap(describe),
    ...(missing.size > 0 ? [`not shown, since one side was not kept: ${someOf([...missing])}`] : []),
    ...(all.length > some.length ? [`not shown: ${counted(all.length - some.length, "more file")}`] : []),
  ];
  return Object.assign(cleanup.move(), {
    lines,
    directory,
    args: ["diff", "--no-index", "--no-prefix", "--", "a", "b"],
  });
}
