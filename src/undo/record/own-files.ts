// Which changes to files a command can have made, and which files it took unkept.

import { parentsOf } from "../../process/lookup.ts";
import { type Change, namesOf, ofKind } from "../change.ts";
import type { NotKept } from "../snapshot/compare.ts";
import { PAST_COUNT } from "../snapshot/keeper.ts";
import { isUnder, unseenAt } from "../snapshot/snapshot.ts";
import { isEmpty } from "../state/content.ts";
import { Tree } from "../state/tree.ts";
import { type FileValue, isConflict } from "../values.ts";
import { DIED, type Ending } from "./ending.ts";

type IsOwnFile = (file: Pick<NotKept, "name" | "ignored">, now: FileValue | null | undefined) => boolean;

export function ownFileRule(
  { begun: { effects, snapshot: before }, status }: Ending,
  changes: readonly Change[],
): IsOwnFile {
  const reindexed = new Set(effects.index ? namesOf(ofKind(changes, "index")) : []);
  const aboveReindexed = new Set([...reindexed].flatMap(parentsOf));
  return ({ name, ignored }, now) => {
    if (isUnder(before.paths, name)) return true;
    if (!effects.files) return false;
    if (effects.isProgram)
      return (
        !ignored ||
        (before.files.has(name) && (effects.hasHiddenPaths === true || now === null || isEmpty(now ?? null)))
      );
    if (aboveReindexed.has(name) || isUnder(reindexed, name)) return true;
    const entry = before.index.entry(name);
    // Where git was not asked about a file, nothing says that it was not there all along.
    if (!before.files.has(name) && before.surveyed !== "all" && !(entry && before.surveyed === "tracked")) return false;
    if (effects.files === "any" || status >= DIED || now?.type === "blob") return true;
    if (!effects.discards) return false;
    return now === null || (entry !== null && (!effects.runsHooks || isConflict(entry)));
  };
}

/** The directories that were not looked into, and that the command has removed or emptied. */
export function lostDirectories({ repo, begun: { effects, snapshot } }: Ending): NotKept[] {
  const tree = new Tree(repo.root);
  return [...snapshot.unseen].flatMap(([name, reason]): NotKept[] => {
    const isNamed = isUnder(snapshot.paths, name);
    if (reason === "ignored" && effects.isProgram)
      return isNamed || tree.stat(name) ? [] : [{ name, cause: "ignored, and past 200 files or 1 MB", ignored: true }];
    const isAtRisk =
      reason === "too many" ? isNamed || effects.files : reason === "ignored" && !isNamed && effects.files;
    const stats = isAtRisk && name !== "." ? tree.stat(name) : undefined;
    const isEmptied = effects.ignoredDirectories === "emptied" && stats && stats.mtimeMs >= snapshot.began;
    if (!isAtRisk || name === "." || (stats?.isDirectory() && !isEmptied)) return [];
    return [
      { name: `${name}/`, cause: reason === "ignored" ? "not looked into" : PAST_COUNT, ignored: reason === "ignored" },
    ];
  });
}

/** Git has checked these out in a directory that was not looked into, over whatever was there. */
export function writtenUnseen(
  { begun: { effects, snapshot: before }, after }: Ending,
  changes: readonly Change[],
): NotKept[] {
  return namesOf(effects.files && !effects.isProgram ? ofKind(changes, "index") : [])
    .filter((name) => !before.index.entry(name) && !before.files.has(name) && unseenAt(before, name) === "ignored")
    .filter((name) => (after.files.get(name)?.stamp?.ctimeMs ?? 0) >= before.began)
    .map((name) => ({ name, cause: "not looked into", ignored: true }));
}
