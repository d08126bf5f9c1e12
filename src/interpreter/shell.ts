import type { Scope } from "../expansion/scope.ts";
import type { Trust } from "../git/trust/trust.ts";
import type { Streams } from "../process/command.ts";
import type { Executor } from "../process/executor.ts";
import type { Origin } from "../syntax/origin.ts";
import type { Body } from "../syntax/tree.ts";
import type { Picker } from "./builtins/pick-request.ts";
import type { Questioner } from "./builtins/question.ts";
import type { Line } from "./undo/line.ts";

/** What the interpreter needs from the layers above it. */
export interface Services {
  history(shell: Shell): Promise<readonly string[]>;
  /** Undefined without a terminal. */
  picker(shell: Shell): Promise<Picker | undefined>;
  /** Undefined without a terminal. */
  questioner(shell: Shell): Promise<Questioner | undefined>;
}

/** What lasts from start to exit. */
export interface Session {
  readonly executor: Executor;
  /** The way back into the evaluator, for what it calls itself: blocks, sub-shells and sourced files. */
  evaluate(shell: Shell, body: Body, piped?: boolean): Promise<number>;
  /** The same for a built-in that runs git commands as if they had been typed. */
  runGit(shell: Shell, args: readonly string[]): Promise<number>;
  readonly errexit: boolean;
  readonly trace: boolean;
  readonly dryRun: boolean;
  readonly interactive: boolean;
  /** `--git` */
  readonly gitOption: string | undefined;
  readonly startDirectory: string;
  readonly trust: Trust;
  /** Warnings that are given only once. */
  readonly warned: Set<string>;
  services: Services;
  /** Aborted by Ctrl-C. */
  interruption: AbortController;
}

/** What encloses a command. Each is false or 0 at the top. */
export interface Enclosure {
  /** The left side of `&&` or `||`, or a condition: `-e` lets failures pass. */
  readonly tested: boolean;
  /** The left side of `||`, or a condition: the user has provided for a failure. */
  readonly rescued: boolean;
  /** A condition, which a command that cannot start leaves unanswered. */
  readonly asking: boolean;
  /** A loop, however far out. */
  readonly looping: boolean;
  /** A loop with no function, file, sub-shell or pipeline in between. */
  readonly mayBreak: boolean;
  readonly sourceDepth: number;
  readonly callDepth: number;
  readonly call: Call | undefined;
  /** What runs when the nearest function, sourced file, sub-shell or script ends. */
  readonly deferred?: Deferred[];
}

/** The block of a `:defer`. */
export interface Deferred {
  readonly body: Body;
  readonly origin: Origin | undefined;
  readonly cwd: string;
}

/** A function that is running. */
export interface Call {
  readonly name: string;
  /** Each takes back a `:local`. */
  readonly restores: (() => void)[];
}

/** Where a command runs. A nested command gets an altered copy. */
export interface Shell {
  readonly session: Session;
  readonly scope: Scope;
  readonly streams: Streams;
  readonly origin: Origin | undefined;
  /** Of the running command in `origin`. */
  readonly offset: number;
  readonly within: Enclosure;
  /** gitsh runs this of its own accord (`.gitshrc`, the default command), so it shows no trust in the repository. */
  readonly unbidden: boolean;
  /** The line whose step the command is part of. */
  readonly line?: Line;
  /** Lets the next stage of a traced pipeline start. */
  readonly onTraced?: () => void;
}

export function enclosed(shell: Shell, changes: Partial<Enclosure>): Shell {
  return { ...shell, within: { ...shell.within, ...changes } };
}

export function inDirectory(shell: Shell, cwd: string): Shell {
  return cwd === shell.scope.cwd ? shell : { ...shell, scope: Object.assign(shell.scope.copy(), { cwd }) };
}
