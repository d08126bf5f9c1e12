import type { Recording } from "../../undo/record.ts";

/** A typed line, or a top-level statement of a script, while it runs. */
export interface Line {
  readonly text: string;
  /** Of its commands that could change something. */
  names?: string[];
  /** A bare `:undo` in it can then mean only its own changes. */
  hasRunCommand?: boolean;
  /** By git directory. */
  recordings?: Map<string, Recording>;
  /** What there is to say of its programs, once they have ended. */
  messages?: string[];
  /** The look after its programs would hold up the prompt. */
  isDear?: boolean;
}
