// Of all that changed while a command ran, what it can have done. Other terminals go on meanwhile.

import { type Change, earlierText, isReal, namesOf, ofKind } from "../change.ts";
import { lostFiles } from "../look/lost-work.ts";
import type { Differences } from "../snapshot/compare.ts";
import { isUnder } from "../snapshot/snapshot.ts";
import { isUncommitted } from "../values.ts";
import type { Ending } from "./ending.ts";
import { lostDirectories, ownFileRule, writtenUnseen } from "./own-files.ts";
import { ownRefs, ownStashes } from "./own-refs.ts";
import { PUSH_STOP, showsPush } from "./push.ts";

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
