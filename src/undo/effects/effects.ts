/** A file or directory that a command names, and may replace or remove, edit in place, or only add to. */
export interface NamedPath {
  readonly path: string;
  readonly use: "replaces" | "edits" | "appends";
}

/** What a command can change, and so what is kept before it runs and counted as its doing afterwards. */
export interface Effects {
  /** Full names, or beginnings that end in a slash. `HEAD` brings along the branch that it ends on. */
  readonly refs?: readonly string[];
  /** Also any ref whose reflog's newest message begins in one of these ways. */
  readonly refsLogged?: readonly string[];
  /** Also the tags that FETCH_HEAD lists afterwards, and any that it prunes. */
  readonly fetches?: boolean;
  readonly remoteRefs?: boolean;
  /** Its branches may lose their reflogs. */
  readonly dropsReflogs?: boolean;
  /** The current branch may get another name, and a branch that stays another's reflog. */
  readonly renames?: boolean;
  readonly stashes?: readonly ("adds" | "drops" | "autostash" | "any")[];
  readonly settings?: boolean;
  /** With the operation in progress. */
  readonly index?: boolean;
  /** But it changes no entry, unless a hook or an autostash does. */
  readonly keepsEntries?: boolean;
  /**
   * `indexed`: only files that were uncommitted, or whose index entries change too. That saves a second search.
   * `tracked`: and only where HEAD or the index has a file. That saves the search for untracked ones.
   */
  readonly files?: "tracked" | "indexed" | "any";
  /** All that `files` applies to, from the command's own directory. */
  readonly pathspecs?: readonly string[];
  readonly paths?: readonly NamedPath[];
  readonly ignoredDirectories?: "emptied" | "created";
  /** It may write into a file where git would replace it. */
  readonly writesInPlace?: boolean;
  /** Throwing work away is its job, so the user hears what is kept. */
  readonly discards?: boolean;
  /** If an operation ends here, it was completed and not given up. */
  readonly completes?: "surely" | "perhaps";
  readonly commits?: "staged" | "any" | "amend";
  readonly pushes?: boolean;
  /** The hooks that it runs, if they exist. */
  readonly hooks?: readonly string[];
  /** One of them does, or it has an `--exec`. */
  readonly runsHooks?: boolean;
  /** It can change the files in submodules, or does so under `submodule.recurse`. */
  readonly submodules?: "surely" | "if set";
  /** Paths under which it may remove submodules, as it names them. */
  readonly removesSubmodules?: readonly string[];
  /** Work trees that it may remove, as it names them. */
  readonly workTrees?: readonly string[];
  /** Nobody knows what it does. */
  readonly isUnknown?: boolean;
  /** A full look is taken before and after it. */
  readonly looks?: boolean;
  /** Of the ignored files, only those that it removes or empties count. */
  readonly isProgram?: boolean;
  /** But it writes to a path that only bash will know, so those that it overwrites count too. */
  readonly hasHiddenPaths?: boolean;
  /** What changes while it runs is someone's typing. */
  readonly isEditor?: boolean;
}

export const ANYTHING: Effects = {
  refs: ["HEAD", "refs/"],
  dropsReflogs: true,
  stashes: ["any"],
  settings: true,
  index: true,
  files: "any",
  writesInPlace: true,
  discards: true,
  completes: "perhaps",
  submodules: "surely",
  isUnknown: true,
};

/** For commands that run at the same time. */
export function combined(one: Effects, other: Effects): Effects {
  const all: Record<string, unknown> = { ...one };
  for (const [name, value] of Object.entries(other)) {
    const known = all[name];
    all[name] = Array.isArray(known) && Array.isArray(value) ? [...new Set([...known, ...value])] : value || known;
  }
  return one.files && other.files ? { ...all, files: "any", pathspecs: undefined } : all;
}
