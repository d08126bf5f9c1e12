import type { Config } from "../git/config.ts";
import type { Git } from "../git/git.ts";
import type { Splice, Substitution } from "../syntax/tree.ts";
import type { Scope } from "./scope.ts";

export interface SubShellResult {
  readonly output: string;
  readonly status: number;
}

/** What expansion needs from the shell that it expands for. */
export interface Context {
  readonly scope: Scope;
  /** Under `-e`, a sub-shell that fails does so whatever it printed. */
  readonly isStrict: boolean;
  /** The git in use, without the scope's overrides. */
  git(): Promise<Git>;
  /** Fails if this git is too old to list it. */
  config(): Promise<Config>;
  sourceOf(part: Substitution | Splice): string;
  /** Undefined in a dry run. */
  run(part: Substitution | Splice): Promise<SubShellResult | undefined>;
}
