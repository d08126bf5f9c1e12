import type { Described } from "../../git/listings/records.ts";
import type { Builtin } from "../builtins/builtin.ts";
import type { Shell } from "../shell.ts";

export const UNDO_BUILTINS: Readonly<Record<string, Builtin>> = {
  redo: {
    parameters: "[-n] [step]",
    summary: "Do again what :undo took back",
    details: "With no step, the one that was undone last. -n (--dry-run) only says what would change.",
    run: async (shell, args) => (await import("./commands.ts")).runRedo(shell, args),
  },
  undo: {
    parameters: "[-n] [step] [-- path...] | --list | --into directory [step] | --forget",
    summary: "Take back what a git command did, uncommitted work included",
    details: `A step is what the git commands of one line changed. With none named, the newest
that is not undone. If later work would be overwritten, nothing is changed.
  -n, --dry-run  only say what would change
  -- path...     take back only these files
  --list         show the steps, newest first
  --into         write the files that a step destroyed to a new directory
  --forget       delete all that is kept for this work tree`,
    run: async (shell, args) => (await import("./commands.ts")).runUndo(shell, args),
  },
};

/** For Tab, newest first. None if they cannot be read. */
export async function undoSteps(shell: Shell): Promise<Described[]> {
  return (await import("./commands.ts")).stepsToOffer(shell);
}
