import type { Git } from "../../git/git.ts";
import { type FileStamp, isSameStamp, stampOf } from "../../process/file-stamp.ts";
import { isSame, namesOf } from "../change.ts";
import type { Effects } from "../effects/effects.ts";
import type { Repo } from "../repo.ts";
import { readIndex } from "../state/index.ts";
import { operationFiles } from "../state/operation.ts";
import { readRefs } from "../state/refs.ts";
import { readConfigText } from "../state/settings.ts";
import { Tree } from "../state/tree.ts";
import { blobOf } from "../values.ts";
import type { Keeper, Means } from "./keeper.ts";
import { isUnder, type SeenFile, type Snapshot, unlistedValue, unseenAt } from "./snapshot.ts";
import { askAll, askForLook, askIncluded, askTracked, looksAtUntracked } from "./status.ts";
import { type IgnoredFiles, type Survey, surveyPaths, surveyStatus } from "./survey.ts";
import { letKeysIn } from "./walk.ts";

/** Editors' swap and lock files. */
const SCRATCH_FILES: RegExp =
  /(^|\/)(\..+\.s[uvw][a-z]|\.sw[a-p]|4913|\.#[^/]+|#[^/]+#|\.~lock\..+#|~\$[^/]+|\..+\.kate-swp|[^/]+___jb_(tmp|old)___)$/;

export function isScratchFile(name: string): boolean {
  return SCRATCH_FILES.test(name);
}

/** What a snapshot is for. */
export interface Taking {
  readonly repo: Repo;
  readonly keeper: Keeper;
  readonly effects: Effects;
  /** Before a command, what is at risk is kept. After it, and in a look, no ignored file is. */
  readonly moment: "before" | "after" | "look";
  /** The snapshots that this one will be compared with, oldest first. */
  readonly earlier: readonly Snapshot[];
  /** Further files to look at. */
  readonly names?: readonly string[];
  /** From the top of the work tree. */
  readonly paths?: readonly string[];
  readonly include: readonly string[];
  /** Where the pathspecs count from. */
  readonly git?: Git;
  readonly began?: number;
  /** A look's, if git has been asked already. */
  readonly status?: Promise<string>;
  readonly mayUseEarlyStatus?: boolean;
}

interface Answers {
  readonly status: string;
  readonly included: readonly string[];
}

async function askGit({
  repo,
  effects,
  include,
  git,
  status: asked,
  mayUseEarlyStatus,
}: Taking): Promise<Answers | undefined> {
  const { looks, files, runsHooks, pathspecs } = effects;
  if (!repo.workTree || !(looks || files || runsHooks)) return undefined;
  const isNarrow = !runsHooks && !looks;
  const [status, included] = await Promise.all([
    looks && !effects.ignoredDirectories
      ? (asked ?? askForLook(repo, mayUseEarlyStatus === true))
      : isNarrow && files === "tracked"
        ? askTracked(repo)
        : askAll(repo, isNarrow ? pathspecs : undefined, git),
    askIncluded(repo, looks ? include : []),
  ]);
  return { status, included };
}

function ignoredToList({ effects, moment, earlier }: Taking): IgnoredFiles {
  const { ignoredDirectories, isProgram, files } = effects;
  if (ignoredDirectories === "emptied" && moment === "before") return () => true;
  if (!files || isProgram) return isProgram && moment === "before" ? "some" : "none";
  if (moment === "before") return "small directories";
  return (name) => ignoredDirectories === "created" && earlier.at(-1)?.unseen.get(name) !== "ignored";
}

function meansFor({ effects, moment }: Taking, name: string, snapshot: Snapshot, isIgnored: boolean): Means {
  if (moment !== "before") return isIgnored ? "hash" : "copy";
  if (isIgnored && effects.isProgram && !isUnder(snapshot.paths, name)) return "bundle";
  // A link changes the file's time, which git would take for a change to a tracked one.
  if (effects.writesInPlace || effects.runsHooks || effects.paths?.length || !effects.files) return "copy";
  if (snapshot.index.entry(name)) return "copy";
  return isIgnored && !snapshot.unseen.has(name) ? "link" : "link if dear";
}

/** What an earlier snapshot of the same command says of a file that has not changed since. */
function unchanged({ earlier, moment }: Taking, name: string, stamp: FileStamp): SeenFile | undefined {
  const known = moment === "after" ? earlier.at(-1)?.files.get(name) : undefined;
  return known && !known.isRacy && isSameStamp(known.stamp, stamp) ? known : undefined;
}

type Listed = "changed" | "clean" | "untracked" | "ignored" | "included";

function see(taking: Taking, snapshot: Snapshot, tree: Tree, name: string, listed: Listed | undefined): SeenFile {
  const { keeper, earlier, effects, moment } = taking;
  const [stamp, entry] = [stampOf(tree.stat(name)), snapshot.index.entry(name)];
  if (!stamp) return { value: null };
  const isClean = listed ? listed === "clean" : snapshot.surveyed !== "none" || snapshot.index.knows(name, stamp);
  if (isClean && blobOf(entry)) return { stamp, value: blobOf(entry) };
  const last = earlier.findLast(({ files }) => files.has(name));
  const included = listed === "included" || (!effects.looks && last?.files.get(name)?.included) || undefined;
  const isHidden = listed ? listed === "ignored" : /ignored|opened|repository/.test(unseenAt(snapshot, name) ?? "");
  const ignored = (!entry && !included && (isHidden || (!listed && last?.files.get(name)?.ignored))) || undefined;
  const flags = { ignored, included };
  const known = unchanged(taking, name, stamp);
  if (known) return { ...known, ...flags };
  const isOfNoInterest =
    !listed && (moment !== "after" || (effects.isProgram && !effects.hasHiddenPaths)) && stamp.size > 0;
  if (ignored && isOfNoInterest) return { stamp, notKept: "ignored", ignored };
  // A command that only changed the index has left the file as the old one had it.
  const old = listed || last ? undefined : earlier.findLast(({ index }) => index.knows(name, stamp));
  if (old && stamp.ctimeMs < old.began && unlistedValue(old, name)) return { stamp, value: unlistedValue(old, name) };
  return { ...keeper.keep(tree, name, meansFor(taking, name, snapshot, ignored === true)), ...flags };
}

async function seeAll(
  taking: Taking,
  snapshot: Snapshot,
  names: ReadonlyMap<string, Listed | undefined>,
): Promise<void> {
  const { repo, effects } = taking;
  if (!repo.workTree) return;
  const tree = new Tree(repo.workTree, [...snapshot.files.keys(), ...names.keys()]);
  const fresh = [...names].filter(([name]) => !snapshot.files.has(name));
  // Where limits are near, small files come first.
  const sizes = new Map<string, number>();
  for (const [name, listed] of effects.looks ? fresh : []) {
    await letKeysIn();
    sizes.set(name, listed === "ignored" ? Number.MAX_SAFE_INTEGER : (tree.stat(name)?.size ?? 0) >> 16);
  }
  for (const [name, listed] of fresh.sort(([a], [b]) => (sizes.get(a) ?? 0) - (sizes.get(b) ?? 0))) {
    await letKeysIn();
    snapshot.files.set(name, see(taking, snapshot, tree, name, listed));
  }
}

function listedIn(survey: Survey): Map<string, Listed | undefined> {
  const names = new Map<string, Listed>();
  for (const kind of ["changed", "clean", "untracked", "ignored"] as const)
    for (const name of survey[kind] ?? []) if (!names.has(name)) names.set(name, kind);
  return names;
}

async function surveyed(
  taking: Taking,
  snapshot: Snapshot,
  { status, included }: Answers,
): Promise<Map<string, Listed | undefined>> {
  const { repo, effects, moment } = taking;
  const isNarrow = !effects.runsHooks && !effects.looks;
  const isTrackedOnly = isNarrow && effects.files === "tracked";
  const how = { ignored: ignoredToList(taking), findsObstacles: isTrackedOnly, isForCommand: moment === "before" };
  const survey = await surveyStatus(repo, status, snapshot.index, how);
  const isWhole = !isNarrow || !(isTrackedOnly || effects.pathspecs);
  snapshot.unseen = new Map([...(isWhole ? [] : snapshot.unseen), ...survey.unseen]);
  snapshot.seesUntracked = !effects.looks || looksAtUntracked(repo);
  if (isWhole || isTrackedOnly) [snapshot.surveyed, snapshot.staged] = [isWhole ? "all" : "tracked", survey.staged];
  const names = listedIn(survey);
  for (const name of included) names.set(name, "included");
  for (const name of effects.looks ? names.keys() : [])
    if (isScratchFile(name) && !snapshot.index.entry(name)) names.delete(name);
  return names;
}

async function addFiles(taking: Taking, snapshot: Snapshot, answers: Answers | undefined): Promise<void> {
  const { repo, earlier, paths = [], names = [] } = taking;
  const listed = answers ? await surveyed(taking, snapshot, answers) : new Map<string, Listed | undefined>();
  const named = paths.length > 0 ? await surveyPaths(repo, paths, snapshot.index) : undefined;
  for (const path of paths) snapshot.paths.add(path);
  for (const [name, reason] of named?.unseen ?? []) snapshot.unseen.set(name, reason);
  for (const [name, kind] of named ? listedIn(named) : []) if (!listed.has(name)) listed.set(name, kind);
  // A rebase can write the file of a skip-worktree entry on its way, and end with the entry as it was.
  const tree = new Tree(repo.root);
  const mayHaveWritten = taking.moment === "after" && !answers && earlier.at(-1)?.surveyed !== "none";
  const sparse = mayHaveWritten ? snapshot.index.unwatched().skipped.filter((name) => tree.stat(name)) : [];
  const compared = earlier.flatMap(({ files, index }) => [
    ...files.keys(),
    ...namesOf(index.changesTo(snapshot.index)),
  ]);
  for (const name of [...compared, ...names, ...sparse]) if (!listed.has(name)) listed.set(name, undefined);
  await seeAll(taking, snapshot, listed);
}

export async function takeSnapshot(taking: Taking): Promise<Snapshot> {
  const { repo, keeper, earlier, began = Date.now() } = taking;
  const [answers, refs, index] = await Promise.all([
    askGit(taking),
    readRefs(repo, earlier.at(-1)?.refs),
    readIndex(repo),
  ]);
  const inGitDir = new Tree(repo.gitDir);
  const last = earlier.at(-1);
  const snapshot: Snapshot = {
    began,
    refs,
    config: readConfigText(repo),
    index,
    operation: new Map(operationFiles(repo).map((name) => [name, keeper.keep(inGitDir, name)])),
    files: new Map(),
    unseen: new Map(last?.unseen),
    paths: new Set(),
    surveyed: "none",
    seesUntracked: last?.seesUntracked ?? false,
    staged: last?.index.id === index.id && isSame(last.refs.head, refs.head) ? last.staged : undefined,
  };
  await addFiles(taking, snapshot, answers);
  return snapshot;
}

/** Adds what another command puts at risk to the snapshot of one that has begun. What it has already stays. */
export async function widenSnapshot(taking: Taking, snapshot: Snapshot): Promise<void> {
  const known = new Set(snapshot.files.keys());
  const wasWhole = snapshot.surveyed === "all";
  const hadSeen = { ...snapshot, unseen: new Map(snapshot.unseen), paths: new Set(snapshot.paths) };
  await addFiles(taking, snapshot, wasWhole && !taking.effects.ignoredDirectories ? undefined : await askGit(taking));
  for (const [name, { stamp }] of snapshot.files) {
    const wasCovered = isUnder(hadSeen.paths, name) || (wasWhole && hadSeen.seesUntracked && !unseenAt(hadSeen, name));
    // A file keeps its times when its directory is moved.
    const isUnlisted = !snapshot.index.entry(name) && unseenAt(hadSeen, name) !== "too many";
    const isNew = !stamp || stamp.ctimeMs >= snapshot.began || isUnlisted;
    // Then it is as the first command has left it.
    if (!known.has(name) && wasCovered && isNew) snapshot.files.delete(name);
  }
}
