import { isSame } from "../change.ts";
import { type Repo, run } from "../repo.ts";
import type { Reflog, ReflogEntry } from "../values.ts";
import { replay, writeReflog } from "./reflogs.ts";

export const STASH = "refs/stash";

/** Not by its message, whose bytes reftable may not get back as they were. */
function idOf(entry: ReflogEntry | undefined): string {
  return `${entry?.hash} ${entry?.date}`;
}

function placeOf(list: Reflog, entry: ReflogEntry): number {
  return list.findIndex((each) => idOf(each) === idOf(entry));
}

/** The entries that only the first list has. */
export function stashesOnlyIn(list: Reflog | null, other: Reflog | null): ReflogEntry[] {
  const others = new Set(other?.map(idOf));
  return (list ?? []).filter((entry) => !others.has(idOf(entry)));
}

/** The present list with a change's own entries added and removed. Each goes on top of the one that it lay on. */
export function stashesWanted(present: Reflog | null, from: Reflog | null, to: Reflog | null): Reflog {
  const target = to ?? [];
  if (isSame(present, from) || isSame(present, to)) return target;
  const added = stashesOnlyIn(to, from);
  const distinct = [...new Map(present?.map((entry) => [idOf(entry), entry])).values()];
  const wanted = stashesOnlyIn(distinct, [...added, ...stashesOnlyIn(from, to)]);
  for (const entry of added) {
    const beneath = target.slice(0, placeOf(target, entry)).findLast((each) => placeOf(wanted, each) >= 0);
    wanted.splice(beneath ? placeOf(wanted, beneath) + 1 : 0, 0, entry);
  }
  return wanted;
}

/** Git can only add at the top. An entry that must move is added anew before it is dropped, so that none is ever missing. */
export async function setStashes(repo: Repo, present: Reflog | null, wanted: Reflog, scratch: string): Promise<void> {
  const list = [...(present ?? [])];
  const drop = async (at: number): Promise<void> => {
    const args = ["reflog", "delete", "--updateref", "--rewrite", `${STASH}@{${list.length - 1 - at}}`];
    await run(repo, list.length > 1 ? args : ["update-ref", "-d", STASH]);
    list.splice(at, 1);
  };
  for (const entry of stashesOnlyIn(list, wanted).reverse()) await drop(list.lastIndexOf(entry));
  let inPlace = 0;
  const misplaced: number[] = [];
  for (const [at, entry] of list.entries()) {
    if (idOf(entry) === idOf(wanted[inPlace])) inPlace++;
    else misplaced.unshift(at);
  }
  // `reflog expire` empties the list and may leave the ref.
  if (list.length === 0 && wanted.length > 0) await run(repo, ["update-ref", "-d", STASH]);
  for (const entry of wanted.slice(inPlace)) {
    // Git does not log a move to the commit that is on top already.
    if (entry.hash === list.at(-1)?.hash) continue;
    await replay(repo, STASH, entry);
    list.push(entry);
  }
  for (const at of misplaced) if (list.filter((entry) => idOf(entry) === idOf(list[at])).length > 1) await drop(at);
  if (repo.hasRefFiles && list.some(({ name, message }) => !(name + message).isWellFormed()))
    writeReflog(repo, STASH, list, scratch);
}
