// Of all that changed while a command ran, what it can have done. Other terminals go on meanwhile.

import { readGitFile } from "../../git/trust/discovery.ts";
import { type Change, earlierText, isReal, namesOf, ofKind } from "../change.ts";
import { lostFiles } from "../look/lost-work.ts";
import type { Repo } from "../repo.ts";
import type { Comparing, Differences, NotKept } from "../snapshot/compare.ts";
import { PAST_COUNT } from "../snapshot/keeper.ts";
import { isUnder, type Snapshot, unseenAt } from "../snapshot/snapshot.ts";
import { isEmpty } from "../state/content.ts";
import { parentsOf } from "../state/disk.ts";
import { isOperation } from "../state/operation.ts";
import { readReflogs } from "../state/reflogs.ts";
import { stashesOnlyIn, stashesWanted } from "../state/stashes.ts";
import { nameKey, Tree } from "../state/tree.ts";
import { type FileValue, isConflict, isUncommitted } from "../values.ts";
import type { Begun } from "./open.ts";
import { PUSH_STOP, showsPush } from "./push.ts";

/** From here on a status means that git died or was killed, perhaps halfway. */
export const DIED = 128;

export interface Ending extends Comparing {
  readonly begun: Begun;
  readonly after: Snapshot;
  readonly status: number;
}

function fetchedTags({ gitDir }: Repo): Set<string> {
  const lines = (readGitFile(`${gitDir}/FETCH_HEAD`) ?? "").matchAll(/\ttag '(\S+)' of /g);
  return new Set(Array.from(lines, ([, name]) => `refs/tags/${name}`));
}

async function ownRefs(repo: Repo, { begun, after, status }: Ending, changes: readonly Change[]): Promise<Change[]> {
  const {
    effects,
    snapshot: { refs: before },
    reflogs,
  } = begun;
  const hasFailedToCommit = effects.commits && (status === 1 || status === DIED);
  const patterns = (hasFailedToCommit ? [] : (effects.refs ?? [])).map((pattern) => nameKey(repo, pattern));
  const branches = patterns.includes(nameKey(repo, "HEAD"))
    ? [after.refs.head.branch, effects.renames && before.head.branch]
    : [];
  const isMatch = (key: string): boolean =>
    patterns.some((pattern) => (pattern.endsWith("/") ? key.startsWith(pattern) : key === pattern));
  const fetched = effects.fetches ? fetchedTags(repo) : undefined;
  const isOwn = (change: Change): boolean => {
    const { name } = change;
    if (fetched && name.startsWith("refs/tags/") && (change.after === null || fetched.has(name))) return true;
    if (isOperation(change)) return effects.index === true;
    if (name.startsWith("refs/remotes/")) return effects.remoteRefs === true;
    return (
      branches.includes(name) ||
      (isMatch(nameKey(repo, name)) && !name.startsWith("refs/prefetch/") && !before.elsewhere.includes(name))
    );
  };
  const refs = ofKind(changes, "ref");
  const doubtful = refs.filter(
    (change) => effects.refsLogged && change.after && !isOwn(change) && /^refs\/(heads|notes)\//.test(change.name),
  );
  const logs = await readReflogs(repo, namesOf(doubtful));
  const isLogged = ({ name }: Change): boolean =>
    effects.refsLogged?.some((start) => logs.get(name)?.at(-1)?.message.startsWith(start)) === true;
  const own = refs.filter((change) => isOwn(change) || isLogged(change));
  const movesHead = branches.length > 0 || own.some(({ name }) => name === after.refs.head.branch);
  const withLog = (change: Change): Change => {
    const log = change.after === null || effects.renames ? reflogs.get(change.name) : undefined;
    return log ? { ...change, logs: { before: log } } : change;
  };
  return [...own.map(withLog), ...(movesHead ? ofKind(changes, "head") : [])];
}

function ownStashes({ effects: { stashes: can = [] } }: Begun, change: Change<"stashes">): Change {
  const [added, dropped] = [stashesOnlyIn(change.after, change.before), stashesOnlyIn(change.before, change.after)];
  const own = added.filter(
    (entry) =>
      (can.includes("adds") && entry === added.at(-1)) ||
      (can.includes("autostash") && /autostash/.test(entry.message)),
  );
  if (own.length === 0 && can.every((how) => how === "autostash")) return { ...change, before: change.after };
  if (can.includes("any") || (own.length === added.length && (dropped.length === 0 || can.includes("drops"))))
    return change;
  // As if the others had acted first, so that a redo leaves each entry in its place.
  const alone = [...stashesOnlyIn(change.before, can.includes("drops") ? dropped : []), ...own];
  const before = stashesWanted(change.after, alone, change.before);
  return { ...change, before: before.length > 0 ? before : null };
}

type IsOwnFile = (file: Pick<NotKept, "name" | "ignored">, now: FileValue | null | undefined) => boolean;

function ownFileRule({ begun: { effects, snapshot: before }, status }: Ending, changes: readonly Change[]): IsOwnFile {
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
function lostDirectories({ repo, begun: { effects, snapshot } }: Ending): NotKept[] {
  const tree = new Tree(repo.workTree ?? repo.gitDir);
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
function writtenUnseen({ begun: { effects, snapshot: before }, after }: Ending, changes: readonly Change[]): NotKept[] {
  return namesOf(effects.files && !effects.isProgram ? ofKind(changes, "index") : [])
    .filter((name) => !before.index.entry(name) && !before.files.has(name) && unseenAt(before, name) === "ignored")
    .filter((name) => (after.files.get(name)?.stamp?.ctimeMs ?? 0) >= before.began)
    .map((name) => ({ name, cause: "not looked into", ignored: true }));
}

/** `lostToHooks` are among the changes. A file that was only edited while a hook ran is there as its earlier text. */
export async function ownChanges(
  ending: Ending,
  all: Differences,
): Promise<Differences & { lostToHooks: ReadonlySet<string>; stops: string[] }> {
  const { repo, begun, after } = ending;
  const { effects, snapshot: before } = begun;
  const isOwnFile = ownFileRule(ending, all.changes);
  const inRepository = [
    ...(await ownRefs(repo, ending, all.changes)),
    ...ofKind(all.changes, "stashes")
      .map((change) => ownStashes(begun, change))
      .filter(isReal),
    ...(effects.settings ? ofKind(all.changes, "setting") : []),
    ...(effects.index ? ofKind(all.changes, "operation") : []),
    ...(effects.index && (!effects.keepsEntries || effects.runsHooks || effects.files)
      ? ofKind(all.changes, "index")
      : []),
  ];
  const { true: files = [], false: others = [] } = Object.groupBy(
    ofKind(all.changes, "file"),
    (change) => `${isOwnFile(change, change.after)}`,
  );
  const exposed = effects.runsHooks
    ? others.filter(({ name, ignored }) => !ignored && (before.files.has(name) || before.staged?.includes(name)))
    : [];
  const changes = [...inRepository, ...files, ...exposed];
  // A stash that a hook has made is no part of the step, so what went into it counts as gone.
  const unstashed = { ...after, refs: { ...after.refs, stashes: null } };
  const lost =
    exposed.length > 0 ? await lostFiles({ ...ending, before, after: unstashed, changes }) : new Set<string>();
  const hooked = exposed.flatMap((change): Change[] => {
    // The same reset brings back the files that had been deleted, perhaps where the lost one stood.
    if (lost.has(change.name) || (lost.size > 0 && change.before === null)) return [change];
    return isUncommitted(change.before) ? [earlierText(change.name, change.before)] : [];
  });
  const notKept = all.notKept.filter((file) => {
    const now = after.files.get(file.name)?.value;
    const isOwn =
      isOwnFile(file, now) || (effects.runsHooks && !file.ignored && now !== undefined && !isUncommitted(now));
    return (
      isOwn &&
      (isUnder(before.paths, file.name) || !(file.cause === "forgotten" || (effects.isProgram && file.ignored)))
    );
  });
  return {
    changes: [...inRepository, ...files, ...hooked],
    notKept: [...notKept, ...lostDirectories(ending), ...writtenUnseen(ending, inRepository)],
    stops: effects.isUnknown && !effects.pushes && (await showsPush(repo, all.changes)) ? [PUSH_STOP] : [],
    lostToHooks: lost.intersection(new Set(namesOf(exposed))),
  };
}
