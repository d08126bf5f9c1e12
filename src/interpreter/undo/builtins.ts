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
    parameters: "[-n] [form] [step] [-- path...]",
    summary: "Take back what a line did, uncommitted work included",
    details: `A step is what one line changed, or what changed elsewhere between two looks.
With none named, the newest typed one that is not undone. If later work would
be overwritten, nothing is changed.
  -n, --dry-run            only say what would change
  [step] -- path...        take back only these files
  --to step [-- path...]   go back to just before it, across all later steps
  --list [-- path...]      show the steps, or those that hold these files
  --show [step]            show what it changed, as a diff
  --into directory [step]  write the files that it destroyed to a new directory
  --forget [-- path...]    delete all that is kept, or all of these files`,
    run: async (shell, args) => (await import("./commands.ts")).runUndo(shell, args),
  },
};

/** For Tab, newest first. None if they cannot be read. */
export async function undoSteps(shell: Shell): Promise<Described[]> {
  return (await import("./commands.ts")).stepsToOffer(shell);
}
