import type { Git } from "../../git/git.ts";
import { askHead, exactTag, type Head, readHead } from "../../git/head.ts";
import { hasLargeIndex, hasUntrackedCache, indexMark } from "../../git/index-file.ts";
import { askOperation, type Operation, readOperation } from "../../git/operation.ts";
import { type Overrides, overriding } from "../../git/overrides.ts";
import { divergenceFromUpstream, stashCount } from "../../git/status.ts";
import { discover } from "../../git/trust/discovery.ts";
import { locate, type Repository } from "../../git/trust/location.ts";
import { workTreeState } from "../../git/work-tree-state.ts";
import { statOf } from "../../process/lookup.ts";
import type { RepositoryFacts } from "./format.ts";

const OUTSIDE: RepositoryFacts = { state: "uninitialized", head: "uninitialized", operation: undefined };

export interface ProbeRequest {
  readonly git: Git;
  /** Apart from `git`, so that changing them does not outdate what is known of the repository. */
  readonly overrides: Overrides;
  readonly trusted: boolean;
  readonly wants: { readonly state: boolean; readonly divergence: boolean; readonly stashes: boolean };
  readonly signal: AbortSignal;
  /** Called with each fact as it is learned. */
  learn(facts: Partial<RepositoryFacts>): void;
}

function nameOf(head: Head | undefined, operation: Operation | undefined): string {
  if (head && "branch" in head) return head.branch;
  return operation?.branch ?? (head ? `${head.commit.slice(0, 7)}...` : "");
}

/** What can be drawn before git has been asked. */
export function firstImpression(git: Git): RepositoryFacts {
  const found = statOf(git.cwd) && discover(git);
  if (!found) return OUTSIDE;
  const operation = readOperation(found.gitDir);
  return { state: "unknown", head: nameOf(readHead(found.gitDir), operation), operation };
}

async function probeHead({ git, signal, learn }: ProbeRequest, { gitDir }: Repository): Promise<void> {
  const [head, operation] = await Promise.all([
    readHead(gitDir) ?? askHead(git, signal),
    askOperation(git, gitDir, signal),
  ]);
  learn({ head: nameOf(head, operation), operation });
  const tag = head && "commit" in head && !operation?.branch ? await exactTag(git, signal) : undefined;
  if (tag) learn({ head: tag });
}

async function probeState(
  { git, overrides, trusted, signal, learn }: ProbeRequest,
  { workTree, gitDir }: Repository,
): Promise<void> {
  const isLarge = hasLargeIndex(gitDir) && !(await hasUntrackedCache(gitDir));
  const query = { overrides, trusted, isLarge, index: isLarge ? indexMark(gitDir) : undefined, signal };
  const state = workTree === undefined ? "clean" : await workTreeState(git, { workTree, ...query });
  learn({ state: state ?? "unknown" });
}

export async function probe(request: ProbeRequest): Promise<void> {
  const { git, overrides, wants, signal, learn } = request;
  const location = await locate(git);
  if (location === "none") learn(OUTSIDE);
  if (typeof location === "string" || signal.aborted) return;
  learn({ state: "unknown" });
  await Promise.all([
    wants.state && probeState(request, location),
    probeHead(request, location),
    wants.divergence &&
      divergenceFromUpstream(overriding(git, overrides), signal).then((divergence) => learn({ divergence })),
    wants.stashes && stashCount(git, signal).then((stashes) => learn({ stashes })),
  ]);
}
