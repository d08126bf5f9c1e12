// What cannot be undone, and what `:undo` says on reaching it.

import { commandLine } from "../../process/command.ts";
import { type Change, ofKind } from "../change.ts";
import { recordsOf, type Site } from "../site.ts";
import { someOf } from "../summary.ts";
import { Look } from "../things/disk.ts";
import { isSymbolic } from "../things/refs.ts";
import { readConfigText, settingsIn } from "../things/settings.ts";
import type { Snapshot } from "./snapshot.ts";

/** The remote, and its own name for the ref that a remote-tracking ref follows. */
function sourcesOf(tracking: string, settings: ReadonlyMap<string, string>): { remote: string; ref: string }[] {
  return [...settings].flatMap(([key, refspecs]) => {
    const remote = /^remote\.(.+)\.fetch$/.exec(key)?.[1];
    return recordsOf(remote ? refspecs : null, "\0").flatMap((refspec) => {
      const [source = "", target = ""] = refspec.replace(/^\+/, "").split(":");
      const [start = "", end = ""] = target.split("*");
      const middle = tracking.slice(start.length, tracking.length - end.length);
      return remote && target.replace("*", () => middle) === tracking
        ? { remote, ref: source.replace("*", () => middle) }
        : [];
    });
  });
}

async function pushStop(site: Site, changes: readonly Change[]): Promise<string[]> {
  const moved = ofKind(changes, "ref").filter(({ name }) => !name.endsWith("/HEAD"));
  const settings = moved.length > 0 ? await settingsIn(site, readConfigText(site)) : new Map();
  const commands = moved.flatMap(({ name, before, after }) => {
    const [source, ...others] = sourcesOf(name, settings);
    if (!source || others.length > 0 || isSymbolic(before)) return [];
    const { remote, ref } = source;
    return commandLine(["push", `--force-with-lease=${ref}:${after ?? ""}`, remote, `${before ?? ""}:${ref}`]);
  });
  return [
    "a push cannot be undone",
    ...(commands.length > 0 ? ["to put the remote back as it was:", ...commands] : []),
  ];
}

export async function stopOf(
  site: Site,
  snapshot: Snapshot,
  changes: readonly Change[],
  status: number,
): Promise<string[] | undefined> {
  const { reach, nested } = snapshot;
  if (reach.pushes) return status === 0 || changes.length > 0 ? pushStop(site, changes) : undefined;
  const look = new Look(site.workTree ?? site.gitDir);
  const gone = nested.filter((name) => !look.stat(`${name}/.git`));
  const destroyed = gone.length > 0 ? `(or moved) the repository in ${someOf(gone)}` : status === 0 && reach.destroys;
  return destroyed ? [`it removed ${destroyed}, which cannot be brought back`] : undefined;
}
