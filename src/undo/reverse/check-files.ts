import { accessSync, constants } from "node:fs";
import { encodeUtf8 } from "../../process/decode.ts";
import { statOf } from "../../process/lookup.ts";
import type { Site } from "../site.ts";
import { someOf } from "../summary.ts";
import { filesUnder, Look, parentsOf } from "../things/disk.ts";
import { filesMatching } from "../things/files.ts";
import type { IndexFile } from "../things/index-file.ts";
import type { Verdict } from "./check-refs.ts";
import { type Move, valuesOf } from "./moves.ts";

export function objection(names: readonly string[], one: string, many: string): string[] {
  return names.length === 0 ? [] : [`${someOf([...new Set(names)])} ${new Set(names).size === 1 ? one : many}`];
}

function isWritable(directory: string): boolean {
  try {
    accessSync(encodeUtf8(directory), constants.W_OK | constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** What would have to be destroyed, or gone through, to make the moves. */
function obstacles(site: Site, look: Look, due: readonly Move[]): string[] {
  const removed = new Set(due.flatMap(({ name, to }) => (to === null ? name : [])));
  const written = new Set(due.flatMap(({ name, to }) => (to === null ? [] : name)));
  const gitDirs = [site.gitDir, site.commonDir].map(statOf);
  const [inTheWay, locked]: [string[], string[]] = [[], []];
  for (const parent of new Set(due.flatMap(({ name }) => parentsOf(name)))) {
    const stats = look.stat(parent);
    // A git directory can lie in the work tree under any name.
    if (stats && gitDirs.some((each) => each?.ino === stats.ino && each.dev === stats.dev)) inTheWay.push(parent);
  }
  for (const parent of new Set([...written].flatMap(parentsOf))) {
    if (written.has(parent) || (look.stat(parent)?.isDirectory() === false && !removed.has(parent)))
      inTheWay.push(parent);
  }
  for (const name of written) {
    const stats = look.stat(name);
    if (stats?.isDirectory())
      inTheWay.push(
        ...filesUnder(look.root, name)
          .filter((each) => !removed.has(each))
          .slice(0, 100),
      );
    else if (stats && !stats.isFile() && !stats.isSymbolicLink()) inTheWay.push(name);
  }
  for (const home of new Set(
    due.map(({ name }) => parentsOf(name).findLast((each) => look.stat(each)?.isDirectory()) ?? "."),
  )) {
    if (!isWritable(`${look.root}/${home}`)) locked.push(`${home}/`);
  }
  return [
    ...objection(inTheWay, "is in the way", "are in the way"),
    ...objection(locked, "is read-only", "are read-only"),
  ];
}

export async function checkFiles(
  site: Site,
  moves: readonly Move[],
  index: IndexFile,
  scratch: string,
): Promise<Verdict> {
  if (moves.length === 0) return { due: [], objections: [] };
  if (!site.workTree) return { due: [], objections: ["there is no work tree here"] };
  const unmoved = await filesMatching(site, valuesOf(moves, "from"), index, scratch);
  const others = moves.filter(({ name }) => !unmoved.has(name));
  const done = await filesMatching(site, valuesOf(others, "to"), index, scratch);
  const changed = others.flatMap(({ name }) => (done.has(name) ? [] : name));
  const due = moves.filter(({ name }) => !done.has(name));
  const objections = [
    ...objection(changed, "has changed since", "have changed since"),
    ...obstacles(site, new Look(site.workTree), due),
  ];
  return { due, objections };
}

export function checkOperation(site: Site, moves: readonly Move[]): Verdict {
  const look = new Look(site.gitDir);
  const due = moves.filter(({ name, to }) => look.value(name) !== to);
  const isChanged = due.some(({ name, from }) => look.value(name) !== from);
  const objections = isChanged ? ["the operation in progress has changed since"] : obstacles(site, look, due);
  return { due, objections };
}
