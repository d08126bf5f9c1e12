import type { Invocation } from "../commands/invocation.ts";
import type { Reach } from "../commands/reach.ts";
import type { Site } from "../site.ts";
import { Look, lstatOf } from "../things/disk.ts";
import { readIndex } from "../things/index.ts";
import type { IndexFile } from "../things/index-file.ts";
import { holdsAutostash, isUnderWay, operationFiles } from "../things/operation.ts";
import { readReflogs } from "../things/reflogs.ts";
import { type Refs, readRefs, refValues, splitHead } from "../things/refs.ts";
import { readConfigText } from "../things/settings.ts";
import type { Held, Holder } from "./hold.ts";
import { askStatus, type Survey, surveyFiles } from "./survey.ts";

/** For a command that does not name the branches it may delete. */
const MOST_REFLOGS = 200;

/** How things stood just before a command, as far as its reach. */
export interface Snapshot {
  readonly line: string;
  /** By the file system's clock. */
  readonly began: number;
  /** Steps touched after this were recorded while the command ran. */
  readonly lastTouched: number;
  readonly reach: Reach;
  readonly refs: Refs;
  readonly reflogs: [string, string][];
  readonly config: string;
  readonly underWay: boolean;
  readonly operation: Held[];
  /** In the order in which they deserve to be kept. */
  readonly files: Held[];
  readonly staged: string[];
  readonly closed: string[];
  readonly nested: string[];
}

export interface Taken {
  readonly snapshot: Snapshot;
  readonly index: IndexFile | undefined;
  /** Where the held files are. */
  readonly directory: string | undefined;
}

export function readRefsFor(site: Site, reach: Reach): Promise<Refs> {
  return readRefs(site, reach.refs.includes("refs/"));
}

function reflogsAtRisk({ reflogs, renames }: Reach, refs: Refs): string[] {
  if (!reflogs) return [];
  const branches = [...refValues(refs, ["refs/heads/"]).keys()];
  const named = new Set(renames || reflogs === "all" ? [splitHead(refs.head).ref] : []);
  for (const name of reflogs === "all" ? branches.slice(0, MOST_REFLOGS) : reflogs)
    named.add(name).add(`refs/heads/${name}`);
  return branches.filter((name) => named.has(name));
}

function holdFiles(look: Look, survey: Survey, reach: Reach, holder: Holder): Held[] {
  const tracked = new Set(survey.changed);
  const others = (names: readonly string[]): Held[] =>
    names.filter((name) => !tracked.has(name)).map((name) => holder.hold(look, name, !reach.writesInPlace));
  return [
    ...Array.from(tracked, (name) => holder.hold(look, name, false)),
    ...others(survey.untracked),
    ...others(survey.ignored).map((held) => ({ ...held, ignored: true })),
  ];
}

export async function takeSnapshot(
  site: Site,
  { git, reach: given }: Invocation,
  {
    line,
    lastTouched,
    directory,
    holder,
  }: { line: string; lastTouched: number; directory: string | undefined; holder: Holder },
): Promise<Taken> {
  const began = (directory && lstatOf(directory)?.ctimeMs) || Date.now();
  const look = new Look(site.workTree ?? site.gitDir);
  const [refs, early, index] = await Promise.all([
    readRefsFor(site, given),
    given.files && site.workTree && askStatus(site, given, git.cwd),
    given.index ? readIndex(site) : undefined,
  ]);
  const isOtherIndex = given.files && git.env.GIT_INDEX_FILE !== undefined;
  const mayPop = given.index && given.refs.includes("HEAD") && holdsAutostash(site, refs.listing);
  const reach: Reach = {
    ...given,
    files: site.workTree === undefined ? undefined : isOtherIndex || mayPop ? "any" : given.files,
  };
  const opens = (): boolean => reach.ignoredDirectories === "emptied";
  const isAnswered = early !== undefined && reach.files === given.files;
  const survey =
    reach.files &&
    index &&
    surveyFiles(look, reach, isAnswered ? early : await askStatus(site, reach, git.cwd), index, opens);

  const inGitDir = new Look(site.gitDir);
  const snapshot: Snapshot = {
    line,
    began,
    lastTouched,
    reach,
    refs,
    reflogs: [...(await readReflogs(site, reflogsAtRisk(reach, refs)))],
    config: reach.settings ? readConfigText(site) : "",
    underWay: isUnderWay(site, refs.listing),
    operation: reach.index ? operationFiles(site).map((name) => holder.hold(inGitDir, name, false)) : [],
    files: survey ? holdFiles(look, survey, reach, holder) : [],
    staged: survey?.staged ?? [],
    closed: survey?.closed ?? [],
    nested: survey?.nested ?? [],
  };
  return { snapshot, index, directory };
}
