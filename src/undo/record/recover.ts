// Ending the commands that no shell is waiting for: named steps, and those whose shell was killed.

import { remove } from "../state/disk.ts";
import type { Log } from "../store/format.ts";
import type { Store } from "../store/store.ts";
import { DIED } from "./ending.ts";
import { endOf } from "./finish.ts";
import { ageOf, claim, kindOf, LONGEST_PROGRAM_MS, openNames, readBegun } from "./open.ts";
import { type Outcome, save } from "./save.ts";

/** Under the log's lock. Gives an outcome for each named step that it ended. */
export async function settleOpenCommands(
  store: Store,
  log: Log,
  { endsNamed }: { endsNamed: boolean },
): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const name of openNames(store)) {
    const isNamed = kindOf(name) === "named";
    if (isNamed && !endsNamed && ageOf(name) < LONGEST_PROGRAM_MS) continue;
    using lock = await claim(store, name);
    if (!lock) continue;
    const begun = await readBegun(store, name);
    if (!begun) {
      remove(store.directory(name, false));
      continue;
    }
    const ended = await endOf(store, log, begun, { name, status: isNamed ? 0 : DIED });
    const changes = [...ended.changes, ...begun.atRisk];
    const outcome = await save(store, log, { ...ended, changes }, { name, isKilled: !isNamed });
    if (isNamed) outcomes.push(outcome);
  }
  return outcomes;
}

/** For those who only read, or can do without. */
export async function settleIfFree(store: Store): Promise<void> {
  if (openNames(store).length === 0) return;
  try {
    using locked = await store.lockLog(0);
    await settleOpenCommands(store, locked.log, { endsNamed: false });
  } catch {
    // Only a bare `:undo` depends on this, and it reports what is wrong.
  }
}
