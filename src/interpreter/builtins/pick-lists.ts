import { relative } from "node:path";
import { listDescribedRefs, listFiles } from "../../git/listings/choices.ts";
import { listCommits, listStashes } from "../../git/listings/history.ts";
import type { Described } from "../../git/listings/looking.ts";
import { listRemotes } from "../../git/listings/refs.ts";
import { repositoryOf } from "../../git/trust/location.ts";
import { Failure } from "../../process/failure.ts";
import { currentConfig, lookingGit, plainGit } from "../git/choose.ts";
import type { Shell } from "../shell.ts";

export const LISTS = ["branch", "tag", "commit", "stash", "file", "remote"] as const;

const MOST_COMMITS = 10_000;

export async function listChoices(shell: Shell, list: (typeof LISTS)[number]): Promise<Described[]> {
  const [repository, git] = await Promise.all([plainGit(shell).then(repositoryOf), lookingGit(shell)]);
  if (!repository || !git) throw new Failure("pick: Not a Git repository");
  const looking = { git, signal: shell.session.interruption.signal };
  if (list === "branch" || list === "tag") return listDescribedRefs(looking, list === "tag" ? "tags" : "heads");
  if (list === "commit") return listCommits(looking, MOST_COMMITS);
  if (list === "stash") return listStashes(looking);
  if (list === "remote") return listRemotes(await currentConfig(shell));

  const here = relative(repository.workTree ?? git.cwd, git.cwd);
  return (await listFiles(looking)).map(({ name, description }) => {
    const path = here === "" ? name : relative(`/${here}`, `/${name}`);
    // Or git would take it for an option, or for a pathspec's magic.
    return { name: /^[-:]/.test(path) ? `./${path}` : path, description };
  });
}
