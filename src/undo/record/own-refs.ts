// Which changes to refs and stashes a command can have made.

import { readGitFile } from "../../git/trust/discovery.ts";
import { type Change, namesOf, ofKind } from "../change.ts";
import type { Repo } from "../repo.ts";
import { isOperation } from "../state/operation.ts";
import { readReflogs } from "../state/reflogs.ts";
import { stashesOnlyIn, stashesWanted } from "../state/stashes.ts";
import { nameKey } from "../state/tree.ts";
import { DIED, type Ending } from "./ending.ts";
import type { Begun } from "./open.ts";

function fetchedTags({ gitDir }: Repo): Set<string> {
  const lines = (readGitFile(`${gitDir}/FETCH_HEAD`) ?? "").matchAll(/\ttag '(\S+)' of /g);
  return new Set(Array.from(lines, ([, name]) => `refs/tags/${name}`));
}

export async function ownRefs(
  repo: Repo,
  { begun, after, status }: Ending,
  changes: readonly Change[],
): Promise<Change[]> {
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

export function ownStashes({ effects: { stashes: can = [] } }: Begun, change: Change<"stashes">): Change {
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
