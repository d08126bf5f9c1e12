import { listAuthors, listCommits, listStashes } from "../../git/listings/history.ts";
import type { Described, Looking } from "../../git/listings/looking.ts";
import { listRemotes } from "../../git/listings/refs.ts";
import { builtinNames, commands, gitCommands, programs, subcommands } from "./commands.ts";
import { directories, files } from "./files.ts";
import { committedDirectories, pathsThatAre, revisionPaths } from "./git-paths.ts";
import { objects, refsIn, remoteBranches, revisions } from "./refs.ts";
import { configKeys, configSections, configuredKeys, namesInSection } from "./settings.ts";
import { askingGit, describedBatch, type Query, type Source, sortedBatch } from "./source.ts";
import { environmentVariables, setVariables } from "./variables.ts";
import { worktrees } from "./worktrees.ts";

const COMMITS_SHOWN = 50;
const COMMITS_SEARCHED = 1000;

function listing(list: (looking: Looking, query: Query) => Promise<Described[]>): Source {
  return askingGit(async (looking, query) => [describedBatch(await list(looking, query))]);
}

async function listAddresses(looking: Looking): Promise<Described[]> {
  return (await listAuthors(looking)).map(({ name, description }) => ({ name: description, description: name }));
}

/** The rule language's variables, but for `$opt` and `$options`. */
export const SOURCES = {
  anything: () => [],

  command: commands,
  git_command: gitCommands,
  subcommand: askingGit(subcommands),
  builtin: ({ typed }) => [builtinNames(typed.startsWith(":") ? ":" : "")],
  program: programs,

  path: files,
  directory: directories,
  changed_path: pathsThatAre("modified", "untracked"),
  modified_path: pathsThatAre("modified"),
  untracked_path: pathsThatAre("untracked"),
  ignored_path: pathsThatAre("ignored"),
  staged_path: pathsThatAre("staged"),
  conflicted_path: pathsThatAre("conflicted"),
  tracked_path: pathsThatAre("tracked"),
  submodule: pathsThatAre("submodule"),
  revision_path: askingGit(revisionPaths),
  committed_directory: askingGit(committedDirectories),

  branch: refsIn("refs/heads/"),
  tracking_branch: refsIn("refs/remotes/"),
  remote_branch: askingGit(remoteBranches),
  tag: refsIn("refs/tags/"),
  notes_ref: refsIn("refs/notes/"),
  revision: askingGit(revisions),
  object: askingGit(objects),
  commit: listing((looking, { typed }) => listCommits(looking, typed === "" ? COMMITS_SHOWN : COMMITS_SEARCHED)),
  stash: listing(listStashes),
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

export function isSourceName(name: string): name is SourceName {
  return Object.hasOwn(SOURCES, name);
}
