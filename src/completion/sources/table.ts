import { ALL_BRANCHES, listAuthors, listStashes, NOT_IN_HEAD } from "../../git/listings/history.ts";
import type { Asker, Described } from "../../git/listings/records.ts";
import { listRemotes } from "../../git/listings/refs.ts";
import { manualTopics } from "../../interpreter/builtins/help.ts";
import { undoSteps } from "../../interpreter/undo/builtins.ts";
import { KEYWORDS } from "../../syntax/keywords.ts";
import { builtinNames, commands, gitCommands, otherCommands, programs, subcommands } from "./commands.ts";
import { commitsByHash, commitsBySubject, recentCommits } from "./commits.ts";
import { directories, files } from "./files.ts";
import { committedDirectories, pathsThatAre, revisionPaths } from "./git-paths.ts";
import { objects, refsIn, remoteBranches, revisions } from "./refs.ts";
import { configKeys, configSections, configuredKeys, namesInSection } from "./settings.ts";
import { askingGit, type Batch, describedBatch, hasNames, type Query, type Source, sortedBatch } from "./source.ts";
import { environmentVariables, setVariables } from "./variables.ts";
import { worktrees } from "./worktrees.ts";

function listing(list: (asker: Asker, query: Query) => Promise<Described[]>): Source {
  return askingGit(async (asker, query) => [describedBatch(await list(asker, query))]);
}

async function listAddresses(asker: Asker): Promise<Described[]> {
  return (await listAuthors(asker)).map(({ name, description }) => ({ name: description, description: name }));
}

const unmergedCommits: Source = recentCommits(NOT_IN_HEAD);

/** Once something is typed, a hash must not get in the way of a name. */
async function unmergedRevisions(asker: Asker, query: Query): Promise<Batch[]> {
  return (await Promise.all([query.typed === "" ? unmergedCommits(query) : [], revisions(asker, query)])).flat();
}

async function subcommandsOrPaths(query: Query): Promise<Batch[]> {
  const batches = /^\w/.test(query.command ?? "") ? await askingGit(subcommands)(query) : [];
  return hasNames(batches) ? batches : files(query);
}

/** The rule language's variables, but for `$opt` and `$options`. */
export const SOURCES = {
  anything: () => [],

  command: commands,
  git_command: gitCommands,
  subcommand: askingGit(subcommands),
  subcommand_or_path: subcommandsOrPaths,
  builtin: builtinNames,
  help_topic: async () => [{ names: [...(await manualTopics()).keys(), ...KEYWORDS.keys()] }],
  program: programs,
  alias: ({ shell }) => [{ names: [...shell.scope.aliases.keys()].sort() }],

  path: files,
  directory: directories,
  changed_path: pathsThatAre(["modified", "untracked"]),
  modified_path: pathsThatAre(["modified"]),
  unconflicted_path: pathsThatAre(["modified"], ["conflicted"]),
  untracked_path: pathsThatAre(["untracked"]),
  ignored_path: pathsThatAre(["ignored"]),
  staged_path: pathsThatAre(["staged"]),
  conflicted_path: pathsThatAre(["conflicted"]),
  tracked_path: pathsThatAre(["tracked"]),
  submodule: pathsThatAre(["submodule"]),
  revision_path: askingGit(revisionPaths),
  committed_directory: askingGit(committedDirectories),

  branch: refsIn("refs/heads/"),
  tracking_branch: refsIn("refs/remotes/"),
  remote_branch: askingGit(remoteBranches),
  tag: refsIn("refs/tags/"),
  notes_ref: refsIn("refs/notes/"),
  revision: askingGit(revisions),
  object: askingGit(objects),
  unmerged_revision: askingGit(unmergedRevisions),
  commit: recentCommits(["HEAD"]),
  stash: listing(listStashes),
  undo_step: async ({ shell }) => [describedBatch(await undoSteps(shell))],
  worktree: askingGit(worktrees),
  author: listing(listAuthors),
  email: listing(listAddresses),

  remote: ({ config }) => [sortedBatch(listRemotes(config))],
  remote_group: namesInSection("remotes"),
  pretty_alias: namesInSection("pretty"),
  config_key: askingGit(configKeys),
  configured_key: configuredKeys,
  config_section: configSections,
  variable: ({ shell }) => [sortedBatch(setVariables(shell.scope))],
  environment: ({ shell }) => [sortedBatch(environmentVariables(shell.scope))],
} satisfies Record<string, Source>;

export type SourceName = keyof typeof SOURCES;

export type Sources = Partial<Record<SourceName, Source>>;

/** What a variable offers by prefix only when nothing else matches by prefix. */
export const RESERVES: Sources = {
  command: otherCommands,
  revision: commitsByHash,
  object: commitsByHash,
  unmerged_revision: unmergedCommits,
};

/** What it offers when no name holds what is typed. */
export const BY_SUBJECT: Sources = {
  revision: commitsBySubject(ALL_BRANCHES),
  object: commitsBySubject(ALL_BRANCHES),
  unmerged_revision: commitsBySubject(NOT_IN_HEAD),
  commit: commitsBySubject(["HEAD"]),
};

export function isSourceName(name: string): name is SourceName {
  return Object.hasOwn(SOURCES, name);
}
