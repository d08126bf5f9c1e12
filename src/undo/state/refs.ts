import { parseBoolean } from "../../git/config.ts";
import { readConfig } from "../../git/config-cache.ts";
import { readOperation } from "../../git/operation.ts";
import { readGitFile } from "../../git/trust/discovery.ts";
import { physicalPath, statOf } from "../../process/lookup.ts";
import { type Change, isReal } from "../change.ts";
import { type Repo, run, terminated } from "../repo.ts";
import { HEAD_CODEC, type Head, REFLOG_CODEC, type Reflog } from "../values.ts";
import { lstatOf, namesIn } from "./disk.ts";
import { isInOperation, OPERATION_REFS } from "./operation.ts";
import { listRefs, refChanges, refValue } from "./ref-listing.ts";
import { readReflogs } from "./reflogs.ts";
import { STASH } from "./stashes.ts";
import { folded } from "./tree.ts";

export interface Refs {
  /** See ref-listing.ts. */
  readonly listing: string;
  readonly mark?: string;
  readonly head: Head;
  readonly stashes: Reflog | null;
  /** The branches that other work trees have checked out. */
  readonly elsewhere: readonly string[];
  /** A merge, rebase, cherry-pick, revert or `am` is in progress. */
  readonly inOperation: boolean;
}

async function branchOf(repo: Repo, gitDir: string): Promise<string | null> {
  if (repo.hasRefFiles && lstatOf(`${gitDir}/HEAD`)?.isFile())
    return /^ref: (.*)/.exec(readGitFile(`${gitDir}/HEAD`) ?? "")?.[1] ?? null;
  return (await run(repo, ["symbolic-ref", "-q", "HEAD"], { env: { GIT_DIR: gitDir }, allowed: 1 })).trim() || null;
}

/** A bare repository's HEAD names a branch without having it checked out. */
async function isMainBare({ git, commonDir }: Repo): Promise<boolean> {
  const bare = (await readConfig({ ...git, env: { ...git.env, GIT_DIR: commonDir } })).last("core.bare");
  return bare !== undefined && parseBoolean(bare.value) === true;
}

async function branchesElsewhere(repo: Repo): Promise<string[]> {
  const linked = `${repo.commonDir}/worktrees`;
  if (!statOf(linked)) return [];
  const gitDirs = namesIn(linked).map((name) => `${linked}/${name}`);
  if (repo.commonDir !== repo.gitDir && !(await isMainBare(repo))) gitDirs.push(repo.commonDir);
  const others = gitDirs.filter((each) => statOf(`${each}/HEAD`) && physicalPath(each) !== physicalPath(repo.gitDir));
  const branches = await Promise.all(others.map((gitDir) => branchOf(repo, gitDir)));
  const rebased = others.flatMap((gitDir) => readOperation(gitDir)?.branch ?? []).map((name) => `refs/heads/${name}`);
  return [...branches.filter((name) => name !== null), ...rebased];
}

async function operationRefs(repo: Repo): Promise<string> {
  if (repo.hasRefFiles) return "";
  const questions = OPERATION_REFS.map((name) => `${name} ${name}`);
  const answers = await run(repo, ["cat-file", "--batch-check=%(objectname) %(rest)"], {
    input: terminated(questions, "\n"),
  });
  return answers.replace(/^.* missing\n/gm, "");
}

/** Where names fold, `switch Topic` makes HEAD name `topic` in another spelling. */
function asListed(repo: Repo, listing: string, branch: string | null): string | null {
  if (!branch || !repo.ignoresCase || !repo.hasRefFiles || refValue(listing, branch)) return branch;
  return listing.match(/(?<= )refs\/heads\/.*/g)?.find((name) => folded(name) === folded(branch)) ?? branch;
}

/** `earlier` saves asking git if nothing has changed since. */
export async function readRefs(repo: Repo, earlier?: Refs): Promise<Refs> {
  const [{ listing, headCommit, mark }, special, branch, elsewhere] = await Promise.all([
    listRefs(repo, earlier && { ...earlier, headCommit: earlier.head.commit }),
    operationRefs(repo),
    branchOf(repo, repo.gitDir),
    branchesElsewhere(repo),
  ]);
  const stashes = refValue(listing, STASH) && (await readReflogs(repo, [STASH])).get(STASH);
  return {
    listing: listing + special,
    mark,
    head: { branch: headCommit ? asListed(repo, listing, branch) : branch, commit: headCommit },
    stashes: stashes ?? null,
    elsewhere,
    inOperation: isInOperation(repo, (name) => refValue(special, name) !== null),
  };
}

/** Of HEAD, the stash list and every ref. */
export function changesOfRefs(before: Refs, after: Refs): Change[] {
  const others: Change[] = [
    { kind: "head", name: "HEAD", before: before.head, after: after.head },
    { kind: "stashes", name: STASH, before: before.stashes, after: after.stashes },
  ];
  return [...refChanges(before.listing, after.listing).filter(({ name }) => name !== STASH), ...others.filter(isReal)];
}

/** Of HEAD, the stashes and these lines of the listing, but for the branches of other work trees. */
export function fingerprintWith({ head, stashes, elsewhere }: Refs, lines: string): string {
  const own = elsewhere.reduce(
    (text, name) => text.replace(new RegExp(`^\\S+ ${RegExp.escape(name)}\n`, "m"), ""),
    lines,
  );
  return Bun.hash(`${HEAD_CODEC.write(head)}\n${stashes && REFLOG_CODEC.write(stashes)}\n${own}`).toString(16);
}

/** The lines of the local branches, which git lists together. */
export function branchLines({ listing }: Refs): string {
  const [first, last] = [listing.indexOf(" refs/heads/"), listing.lastIndexOf(" refs/heads/")];
  return first < 0 ? "" : listing.slice(listing.lastIndexOf("\n", first) + 1, listing.indexOf("\n", last) + 1);
}

/** Changes with HEAD, the stashes and the local branches. */
export function fingerprintOf(refs: Refs): string {
  return fingerprintWith(refs, branchLines(refs));
}
