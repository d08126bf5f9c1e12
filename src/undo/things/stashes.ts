import type { Value } from "../change.ts";
import { recordsOf, run, type Site } from "../site.ts";
import { hashOf, replay } from "./reflogs.ts";
import { STASH } from "./refs.ts";

/** The entries that only the first list has. */
export function stashesOnlyIn(list: Value, other: Value): string[] {
  const others = new Set(recordsOf(other, "\n"));
  return recordsOf(list, "\n").filter((entry) => !others.has(entry));
}

/** The present list with a step's own entries added and removed. Each goes on top of the one that it lay on. */
export function stashesWanted(present: Value, from: Value, to: Value): string[] {
  const target = recordsOf(to, "\n");
  if (present === from || present === to) return target;
  const added = stashesOnlyIn(to, from);
  const ours = new Set([...added, ...stashesOnlyIn(from, to)]);
  const wanted = [...new Set(recordsOf(present, "\n"))].filter((entry) => !ours.has(entry));
  for (const entry of added) {
    const beneath = target.slice(0, target.indexOf(entry)).findLast((each) => wanted.includes(each));
    wanted.splice(beneath ? wanted.indexOf(beneath) + 1 : 0, 0, entry);
  }
  return wanted;
}

/** Git can only add at the top. An entry that must move is added anew before it is dropped, so that none is ever missing. */
export async function setStashes(site: Site, present: Value, wanted: readonly string[]): Promise<void> {
  const list = recordsOf(present, "\n");
  const drop = async (at: number): Promise<void> => {
    const args = ["reflog", "delete", "--updateref", "--rewrite", `${STASH}@{${list.length - 1 - at}}`];
    await run(site, list.length > 1 ? args : ["update-ref", "-d", STASH]);
    list.splice(at, 1);
  };
  for (let at = list.length - 1; at >= 0; at--) if (!wanted.includes(list[at] ?? "")) await drop(at);
  let inPlace = 0;
  const misplaced: number[] = [];
  for (const [at, entry] of list.entries()) {
    if (entry === wanted[inPlace]) inPlace++;
    else misplaced.unshift(at);
  }
  for (const entry of wanted.slice(inPlace)) {
    // Git does not log a move to the commit that is on top already.
    if (hashOf(entry) === hashOf(list.at(-1) ?? "")) continue;
    await replay(site, STASH, entry);
    list.push(entry);
  }
  for (const at of misplaced) if (list.filter((entry) => entry === list[at]).length > 1) await drop(at);
}
