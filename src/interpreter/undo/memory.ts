import type { Git } from "../../git/git.ts";
import type { GitCall } from "../git/call.ts";
import type { Session } from "../shell.ts";

/** What a session has to remember for `:undo`. */
export interface Memory {
  /** The git commands that ran unrecorded since the last step or undo, each only once. They are judged when it matters. */
  readonly unrecorded: Map<string, GitCall>;
  /** The steps that this shell has made, by git directory. */
  readonly steps: Map<string, number[]>;
  /** The git of the last recorded command, if `-C` or the like steered it, and where the shell stood. */
  steered?: { readonly git: Git; readonly cwd: string; readonly isUndone?: boolean };
  /** The look after the last line's programs, if it went on behind the prompt. */
  behind?: Promise<unknown>;
  /** The losses that it has told of. */
  readonly told: Set<string>;
  readonly began: number;
}

const memories: WeakMap<Session, Memory> = new WeakMap();

export function memoryOf(session: Session): Memory {
  const memory = memories.get(session) ?? {
    unrecorded: new Map(),
    steps: new Map(),
    told: new Set(),
    began: Date.now(),
  };
  memories.set(session, memory);
  return memory;
}

/** Past this many, some are taken to have changed things. */
export const MOST_REMEMBERED = 1000;

export function rememberUnrecorded(call: GitCall): void {
  const { unrecorded } = memoryOf(call.shell.session);
  if (unrecorded.size < MOST_REMEMBERED) unrecorded.set(`${call.git.cwd}\0${call.args.join("\0")}`, call);
}
