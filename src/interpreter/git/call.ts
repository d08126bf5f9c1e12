import type { Config } from "../../git/config.ts";
import type { Git } from "../../git/git.ts";
import type { Shell } from "../shell.ts";

/** A git command on its way through the stages. */
export interface GitCall {
  readonly shell: Shell;
  readonly git: Git;
  readonly args: readonly string[];
  config(): Promise<Config>;
  /** Of git's executable, if it has been looked up already. */
  readonly path?: string;
}

/** Does its part before or after `next`, which may get an altered call, and gives the command's status. */
export type Stage = (call: GitCall, next: (call: GitCall) => Promise<number>) => Promise<number>;
