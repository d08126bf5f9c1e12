import type { Recording } from "../../undo/record/recording.ts";
import type { GitCall } from "../git/call.ts";
import type { Session } from "../shell.ts";

/** A typed line, or a top-level statement of a script, while it runs. */
export interface Line {
  readonly text: string;
  /** Of its git commands that could change something. */
  names?: string[];
  hasRunGit?: boolean;
  /** By git directory. */
  recordings?: Map<string, Recording>;
}

/** What a session has to remember for `:undo`. */
export interface Memory {
  line: Line | undefined;
  /** The git commands that ran unrecorded since the last step or undo, each only once. They are judged when it matters. */
  readonly unrecorded: Map<string, GitCall>;
}

const memories: WeakMap<Session, Memory> = new WeakMap();

export function memoryOf(session: Session): Memory {
  let memory = memories.get(session);
  if (!memory) {
    memory = { line: undefined, unrecorded: new Map() };
    memories.set(session, memory);
  }
  return memory;
}

/** Past this many, some are taken to have changed things. */
export const MOST_REMEMBERED = 1000;

export function rememberUnrecorded(call: GitCall): void {
  const { unrecorded } = memoryOf(call.shell.session);
  if (unrecorded.size < MOST_REMEMBERED) unrecorded.set(`${call.git.cwd}\0${call.args.join("\0")}`, call);
}
