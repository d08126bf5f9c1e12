/** What a git command can change, and so what is looked at around it. */
export interface Reach {
  /** Beginnings of names. `HEAD` brings its branch along. */
  readonly refs: readonly string[];
  readonly remoteRefs?: boolean;
  /** The branches that may lose their reflogs. */
  readonly reflogs?: readonly string[] | "all";
  /** A branch that stays may get another's reflog. */
  readonly renames?: boolean;
  readonly settings?: boolean;
  /** With the operation in progress. */
  readonly index?: boolean;
  /**
   * `indexed`: only files that were uncommitted, or whose index entries change too. That saves a second search.
   * `tracked`: and only where HEAD or the index has a file. That saves the search for untracked ones.
   */
  readonly files?: "tracked" | "indexed" | "any";
  /** All that the command acts on, from its own directory. */
  readonly paths?: readonly string[];
  readonly ignoredDirectories?: "emptied" | "created";
  /** Other programs run, which may write into a file where git would replace it. */
  readonly writesInPlace?: boolean;
  readonly discards?: boolean;
  /** If an operation ends here, it was completed and not given up. */
  readonly completes?: "surely" | "perhaps";
  readonly pushes?: boolean;
  /** What it destroys beyond undo's sight. */
  readonly destroys?: string;
}
