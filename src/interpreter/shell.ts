import type { Scope } from "../expansion/scope.ts";
import type { Trust } from "../git/trust/trust.ts";
import type { Streams } from "../process/command.ts";
import type { Executor } from "../process/executor.ts";
import type { Body } from "../syntax/tree.ts";
import type { Picker } from "./builtins/pick-request.ts";

/** What the interpreter needs from the layers above it. */
export interface Services {
  history(shell: Shell): Promise<readonly string[]>;
  /** Undefined without a terminal. */
  picker(shell: Shell): Promise<Picker | undefined>;
  /** Whether git's arguments were meant for another shell, as `cd src` is. */
  isSlip?(shell: Shell, args: readonly string[]): Promise<boolean>;
  afterGitFailure?(shell: Shell, args: readonly string[]): Promise<void>;
}

/** What lasts from start to exit. */
export interface Session {
  readonly executor: Executor;
  /** The way back into the evaluator, for what it calls itself: sub-shells and sourced files. */
  evaluate(shell: Shell, body: Body): Promise<number>;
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

export interface Origin {
  readonly file: string | undefined;
  readonly source: string;
  lineAt(offset: number): number;
}

/** Where a command runs. A nested command gets an altered copy. */
export interface Shell {
  readonly session: Session;
  readonly scope: Scope;
  readonly streams: Streams;
  readonly origin: Origin | undefined;
  /** Of the running command in `origin`. */
  readonly offset: number;
  /** Within the left side of `&&` or `||`, where `-e` lets failures pass. */
  readonly tested: boolean;
  /** gitsh runs this of its own accord (`.gitshrc`, the default command), so it shows no trust in the repository. */
  readonly unbidden: boolean;
  readonly sourceDepth: number;
  /** Lets the next stage of a traced pipeline start. */
  readonly onTraced?: () => void;
}
