import type { Context, SubShellResult } from "../expansion/context.ts";
import type { Scope } from "../expansion/scope.ts";
import type { Config } from "../git/config.ts";
import type { Git } from "../git/git.ts";
import type { Splice, Substitution } from "../syntax/tree.ts";
import { currentConfig, gitWithoutOverrides, requireRecentGit } from "./git/choose.ts";
import type { Shell } from "./shell.ts";
import { runSubShell } from "./subshell.ts";

class ShellContext implements Context {
  constructor(private readonly shell: Shell) {}

  get scope(): Scope {
    return this.shell.scope;
  }

  get isStrict(): boolean {
    return this.shell.session.errexit;
  }

  git(): Promise<Git> {
    return gitWithoutOverrides(this.shell);
  }

  async config(): Promise<Config> {
    const config = await currentConfig(this.shell);
    if (!config.complete) await requireRecentGit(this.shell, config);
    return config;
  }

  sourceOf(part: Substitution | Splice): string {
    return this.shell.origin?.source.slice(part.start, part.end) ?? "";
  }

  async run(part: Substitution | Splice): Promise<SubShellResult | undefined> {
    return this.shell.session.dryRun ? undefined : runSubShell(this.shell, part);
  }
}

/** The shell as expansion sees it. */
export function contextOf(shell: Shell): Context {
  return new ShellContext(shell);
}
