import { relative } from "node:path";
import { type Choice, listBranches, listChanges, listTags, listTracked } from "../../git/listings/choices.ts";
import { ALL_BRANCHES, listCommits, listStashes, namesRevision } from "../../git/listings/history.ts";
import { unmistakable } from "../../git/listings/paths.ts";
import { type Preview, previewCommit, previewFile, previewRef, previewStash } from "../../git/listings/previews.ts";
import type { Asker } from "../../git/listings/records.ts";
import { listRemotes } from "../../git/listings/refs.ts";
import { repositoryOf } from "../../git/trust/location.ts";
import { excerpt, Failure } from "../../process/failure.ts";
import { currentConfig, gitAlwaysGuarded, gitWithoutOverrides, isTrusted, withScopeOverrides } from "../git/choose.ts";
import type { Shell } from "../shell.ts";
import type { Choices } from "./pick-request.ts";

export const LISTS = ["branch", "tag", "commit", "stash", "file", "remote", "step"] as const;

type List = (typeof LISTS)[number];

export interface ListOptions {
  /** For commits: those of all branches, and those of these revisions. With neither, those of HEAD. */
  readonly all?: boolean;
  readonly revisions?: readonly string[];
  /** For files. */
  readonly onlyChanged?: boolean;
}

/** The first page is on the screen while git walks on. */
const COMMIT_PAGES: readonly number[] = [500, 9_500, 90_000];

const PREVIEWS: Readonly<Partial<Record<List, Preview>>> = {
  branch: previewRef,
  tag: previewRef,
  commit: previewCommit,
  stash: previewStash,
  file: previewFile,
};

async function* commits(asker: Asker, { all, revisions = [] }: ListOptions): AsyncIterable<Choice[]> {
  const starts = all || revisions.length > 0 ? [...(all ? ALL_BRANCHES : []), ...revisions] : ["HEAD"];
  let skip = 0;
  for (const count of COMMIT_PAGES) {
    const page = await listCommits(asker, count, [`--skip=${skip}`, ...starts]);
    yield page;
    if (page.length < count) return;
    skip += count;
  }
}

async function* files(asker: Asker, here: string, { onlyChanged }: ListOptions): AsyncIterable<Choice[]> {
  const fromHere = ({ name, description }: Choice): Choice => ({
    name: unmistakable(here === "" ? name : relative(`/${here}`, `/${name}`)),
    description,
  });
  const tracked = onlyChanged ? [] : listTracked(asker);
  const changes = await listChanges(asker);
  yield changes.map(fromHere);
  const changed = new Set(changes.map(({ name }) => name));
  yield (await tracked).filter(({ name }) => !changed.has(name)).map(fromHere);
}

export async function gitChoices(shell: Shell, list: List, options: ListOptions): Promise<Choices> {
  if (list === "step") return (await import("../undo/commands.ts")).stepChoices(shell);
  const plain = await gitWithoutOverrides(shell);
  const config = await currentConfig(shell);
  const [repository, guarded] = await Promise.all([repositoryOf(plain), gitAlwaysGuarded(shell, plain, config)]);
  const git = (await isTrusted(shell)) ? withScopeOverrides(shell, plain) : guarded;
  if (!repository || !git) throw new Failure("pick: Not a Git repository");
  for (const revision of options.revisions ?? []) {
    const isKnown = await namesRevision({ git, signal: shell.session.interruption.signal }, revision);
    if (!isKnown) throw new Failure(`pick: unknown revision: ${excerpt(revision)}`);
  }
  const remotes = listRemotes(config);
  // From outside the work tree, git counts paths from its top.
  const here = relative(repository.workTree ?? git.cwd, git.cwd).replace(/^\.\.(\/.*)?$/s, "");
  const preview = PREVIEWS[list];
  return {
    areHashes: list === "commit",
    async *read(signal: AbortSignal): AsyncIterable<Choice[]> {
      const asker = { git, signal };
      if (list === "commit") yield* commits(asker, options);
      else if (list === "file") yield* files(asker, here, options);
      else if (list === "branch") yield await listBranches(asker, remotes);
      else if (list === "tag") yield await listTags(asker);
      else yield list === "stash" ? await listStashes(asker) : remotes;
    },
    preview: preview && (async (choice, signal) => (guarded ? preview({ git: guarded, signal }, choice) : [])),
  };
}
