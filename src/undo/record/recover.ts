import { basename } from "node:path";
import { isCount, isFlag, isPath, isText, listOf, optional, shaped } from "../store/format.ts";
import type { Limits } from "../store/limits.ts";
import type { Store } from "../store/store.ts";
import { linkOrCopy, lstatOf, namesIn, remove } from "../things/disk.ts";
import { readIndex } from "../things/index.ts";
import { compare, DIED } from "./compare.ts";
import { save } from "./save.ts";
import type { Snapshot, Taken } from "./snapshot.ts";

const SNAPSHOT_FILE = "before.json";

const areHeld = listOf(
  shaped({ name: isPath, stamp: isText, mode: isCount, slot: optional(isCount), cause: optional(isText) }),
);

const isSnapshot: (value: unknown) => boolean = shaped({
  line: isText,
  began: (time) => typeof time === "number" && isCount(Math.floor(time)),
  lastTouched: isCount,
  reach: shaped({ refs: listOf(isText) }),
  refs: shaped({ listing: isText, head: isText, elsewhere: listOf(isText), fingerprint: isText }),
  reflogs: listOf(listOf(isText)),
  config: isText,
  underWay: isFlag,
  operation: areHeld,
  files: areHeld,
  closed: listOf(isText),
  nested: listOf(isText),
});

export function writeDown(store: Store, { snapshot, index, directory }: Taken): void {
  if (!directory) return;
  const indexFile = `${store.site.gitDir}/index`;
  try {
    if (index && lstatOf(indexFile)) linkOrCopy(indexFile, `${directory}/index`);
    store.writeJson(`open/${basename(directory)}/${SNAPSHOT_FILE}`, snapshot);
  } catch {
    // These are only read if the shell is killed, and there may be room again once the command has run.
  }
}

function hasOpenCommands(store: Store): boolean {
  const open = store.directory("open", false);
  return lstatOf(open) !== undefined && namesIn(open).length > 0;
}

/** Makes steps of the commands whose shells were killed. Only for one who knows that no shell is recording. */
export async function recover(store: Store, limits: Limits): Promise<void> {
  if (!hasOpenCommands(store)) return;
  // A damaged or newer store is left alone.
  store.readLog();
  for (const name of namesIn(store.directory("open")).sort()) {
    const directory = store.directory(`open/${name}`);
    // Without this file the command never began.
    if (lstatOf(`${directory}/${SNAPSHOT_FILE}`)) {
      const snapshot = store.readJson(`open/${name}/${SNAPSHOT_FILE}`) as Snapshot;
      if (!isSnapshot(snapshot)) throw store.damaged(`open/${name}/${SNAPSHOT_FILE}`);
      const index = snapshot.reach.index ? await readIndex(store.site, `${directory}/index`) : undefined;
      const found = await compare(store.site, { snapshot, index, directory }, DIED);
      await save(store, { snapshot, found, scratch: directory, limits, killed: true });
    }
    remove(directory);
  }
}

/** For those who can do without. Only a bare `:undo` cannot, and it reports what is wrong. */
export async function recoverIfAlone(store: Store, limits: Limits): Promise<void> {
  const release = hasOpenCommands(store) ? await store.lock("use", "exclusive", 0).catch(() => undefined) : undefined;
  if (release) await recover(store, limits).then(release, release);
}
