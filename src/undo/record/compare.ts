import { type Change, differences } from "../change.ts";
import type { Site } from "../site.ts";
import { isOperation } from "../summary.ts";
import { readIndex } from "../things/index.ts";
import { isUnderWay, OPERATION_REFS } from "../things/operation.ts";
import { type Refs, refValues, STASH, splitHead } from "../things/refs.ts";
import { readConfigText, settingsIn } from "../things/settings.ts";
import { compareFiles } from "./changed-files.ts";
import { compareOperation, type Findings } from "./findings.ts";
import { readRefsFor, type Snapshot, type Taken } from "./snapshot.ts";

/** From here on a status means that git died or was killed, perhaps halfway. */
export const DIED = 128;

export interface Comparison extends Findings {
  readonly refs: Refs;
  readonly underWay: boolean;
}

function refChanges({ reach, refs: before, reflogs }: Snapshot, after: Refs): Change[] {
  const covers = (name: string): boolean => reach.refs.some((start) => name.startsWith(start));
  const branches = covers("HEAD") ? [before, after].map(({ head }) => splitHead(head).ref) : [];
  const elsewhere = new Set([...before.elsewhere, ...after.elsewhere]);
  const isOurs = (change: Change): boolean => {
    const { name } = change;
    if (branches.includes(name) || (isOperation(change) && reach.index)) return true;
    if (name.startsWith("refs/remotes/")) return reach.remoteRefs === true;
    return covers(name) && !name.startsWith("refs/prefetch/") && !elsewhere.has(name);
  };
  const logs = new Map(reflogs);
  const starts = [...reach.refs, ...branches, ...OPERATION_REFS, "refs/bisect/", "refs/rewritten/"];
  const moved =
    before.listing === after.listing ? [] : differences("ref", refValues(before, starts), refValues(after, starts));
  const changes = moved.filter(isOurs).map((change): Change => {
    const log = change.after === null || reach.renames ? logs.get(change.name) : undefined;
    return log ? { ...change, logs: { before: log } } : change;
  });
  if (covers("HEAD") && before.head !== after.head)
    changes.push({ kind: "head", name: "HEAD", before: before.head, after: after.head });
  if (covers(STASH) && before.stashes !== after.stashes)
    changes.push({ kind: "stashes", name: STASH, before: before.stashes, after: after.stashes });
  return changes;
}

async function settingChanges(site: Site, { reach, config }: Snapshot): Promise<Change[]> {
  const now = reach.settings ? readConfigText(site) : config;
  if (now === config) return [];
  const [before, after] = await Promise.all([settingsIn(site, config), settingsIn(site, now)]);
  return differences("setting", before, after);
}

/** What has changed within the snapshot's reach, now that its command has ended with `status`. */
export async function compare(site: Site, taken: Taken, status: number): Promise<Comparison> {
  const { snapshot, index: before } = taken;
  const findings: Findings = { changes: [], sources: new Map(), lost: [] };
  const compareLocally = async (): Promise<void> => {
    if (!before) return;
    const after = await readIndex(site);
    findings.changes = before.changesTo(after);
    compareOperation(site, taken, findings);
    const isThorough = snapshot.reach.files === "any" || status >= DIED;
    if (snapshot.reach.files) await compareFiles(site, taken, findings, { before, after }, isThorough);
  };
  const [refs, settings] = await Promise.all([
    readRefsFor(site, snapshot.reach),
    settingChanges(site, snapshot),
    compareLocally(),
  ]);
  const changes = [...refChanges(snapshot, refs), ...settings, ...findings.changes];
  return { ...findings, changes, refs, underWay: isUnderWay(site, refs.listing) };
}
