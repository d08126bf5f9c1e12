import { Failure } from "../../process/failure.ts";
import type { Log } from "../store/format.ts";
import type { Store } from "../store/store.ts";

/** What every form of `:undo` and `:redo` works with. */
export interface Acting {
  readonly store: Store;
  readonly log: Log;
  readonly isDryRun: boolean;
  /** The shell's. */
  readonly cwd: string;
}

/** A failure with more lines to say. */
export class Refusal extends Failure {
  constructor(
    message: string,
    readonly details: readonly string[],
  ) {
    super(message);
  }
}
