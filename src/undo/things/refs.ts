import { keepsRefsInFiles } from "../../git/head.ts";
import { readOperation } from "../../git/operation.ts";
import { readGitFile } from "../../git/trust/discovery.ts";
import { physicalPath, statOf } from "../../process/lookup.ts";
import type { Value } from "../change.ts";
import { run, type Site, terminated } from "../site.ts";
import { lstatOf, namesIn } from "./disk.ts";
import { OPERATION_REFS } from "./operation.ts";
import { showRefs } from "./ref-listing.ts";
import { readReflogs } from "./reflogs.ts";

export const STASH = "refs/stash";

export interface Refs {
  /** A line of `VALUE NAME` for each. A later line outranks an earlier one. */
  readonly listing: string;
  /** The branch, or `HEAD` if it is detached, and then the commit unless it is unborn. */
  readonly head: string;
  readonly stashes: Value;
  /** The branches that other work trees have checked out. */
  readonly elsewhere: readonly string[];
  /** Changes with HEAD, the stashes and this work tree's local refs. */
  readonly fingerprint: string;
}

async function branchOf(site: Site, gitDir: string): Promise<string | undefined> {
  if (keepsRefsInFiles(gitDir) && lstatOf(`${gitDir}/HEAD`)?.isFile())
    return /^ref: (.*)/.exec(readGitFile(`${gitDir}/HEAD`) ?? "")?.[1];
  return (
    (await run(site, ["symbolic-ref", "-q", "HEAD"], { env: { GIT_DIR: gitDir }, allowed: 1 })).trim() || undefined
  );
}

async function branchesElsewhere(site: Site): Promise<string[]> {
  const linked = `${site.commonDir}/worktrees`;
  if (!statOf(linked)) return [];
  const gitDirs = namesIn(linked).map((name) => `${linked}/${name}`);
  // A bare repository's HEAD names a branch without having it checked out.
  if (!/^\s*bare\s*=\s*true/m.test(readGitFile(`${site.commonDir}/config`) ?? "")) gitDirs.push(site.commonDir);
  const others = gitDirs.filter((each) => statOf(`${each}/HEAD`) && physicalPath(each) !== physicalPath(site.gitDir));
  const branches = await Promise.all(others.map((gitDir) => branchOf(site, gitDir)));
  const rebased = others.flatMap((gitDir) => readOperation(gitDir)?.branch ?? []).map((name) => `refs/heads/${name}`);
  return [...branches.filter((name) => name !== undefined), ...rebased];
}

async function operationRefs(site: Site): Promise<string> {
  if (keepsRefsInFiles(site.gitDir)) return "";
  const answers = await run(site, ["cat-file", "--batch-check=%(objectname) %(rest)"], {
    input: terminated(
      OPERATION_REFS.map((name) => `${name} ${name}`),
      "\n",
    ),
  });
  return answers.replace(/^.* missing\n/gm, "");
}

/** Telling symbolic refs from the rest takes three times as long as listing them all. */
export async function readRefs(site: Site, withSymbolic: boolean): Promise<Refs> {
  const format = "--format=%(if)%(symref)%(then)ref:%(symref) %(refname)%(end)";
  const [shown, symbolic, special, branch, elsewhere] = await Promise.all([
    showRefs(site),
    withSymbolic ? run(site, ["for-each-ref", format]) : "",
    operationRefs(site),
    branchOf(site, site.gitDir),
    branchesElsewhere(site),
  ]);
  const [headLine = "", commit] = /^(\w+) HEAD\n/.exec(shown) ?? [];
  const head = [branch ?? "HEAD", commit ?? []].flat().join(" ");
  const stashes = shown.includes(` ${STASH}\n`) ? ((await readReflogs(site, [STASH])).get(STASH) ?? null) : null;
  let local = /refs\/(remotes|prefetch)\//.test(shown)
    ? shown.replace(/^\w+ refs\/(remotes|prefetch)\/.*\n/gm, "")
    : shown;
  for (const name of elsewhere) {
    const at = local.indexOf(` ${name}\n`);
    if (at >= 0) local = local.slice(0, at - 2 * site.hashBytes) + local.slice(at + name.length + 2);
  }
  return {
    listing: shown.slice(headLine.length) + symbolic.replace(/^\n/gm, "") + special,
    head,
    stashes,
    elsewhere,
    fingerprint: Bun.hash(`${head}\n${stashes}\n${local}`).toString(16),
  };
}

/** All of them, or those whose names begin in one of these ways. */
export function refValues({ listing }: Refs, starts: readonly string[] = [""]): Map<string, string> {
  const values = new Map<string, string>();
  for (const start of starts) {
    for (let at = listing.indexOf(` ${start}`); at >= 0; at = listing.indexOf(` ${start}`, at + 1)) {
      const end = listing.indexOf("\n", at);
      values.set(listing.slice(at + 1, end), listing.slice(listing.lastIndexOf("\n", at) + 1, at));
    }
  }
  values.delete(STASH);
  return values;
}

export function splitHead(head: Value): { ref: string; commit: Value } {
  const [ref = "HEAD", commit = null] = head?.split(" ") ?? [];
  return { ref, commit };
}

export function isSymbolic(value: Value): value is `ref:${string}` {
  return value?.startsWith("ref:") === true;
}
