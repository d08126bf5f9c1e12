// Where the rest of the shell calls on undo. Nothing of it is loaded until something is to be recorded.

import type { Config } from "../../git/config.ts";
import { readConfig } from "../../git/config-cache.ts";
import type { Stage } from "../git/call.ts";
import { currentConfig } from "../git/choose.ts";
import type { Prepared } from "../prepared.ts";
import type { Shell } from "../shell.ts";
import type { Line } from "./line.ts";
import { rememberUnrecorded } from "./memory.ts";
import { isRecording } from "./settings.ts";
import type { Programs } from "./watch.ts";

export type { Programs };

/** Runs a typed line, or a top-level statement of a script. */
export async function inStep(shell: Shell, text: string, run: Prepared): Promise<number> {
  const line: Line = { text };
  try {
    return await run({ ...shell, line });
  } finally {
    if (line.recordings) await (await import("./watch.ts")).endLine(shell, line);
  }
}

/** A script asks the git that `--git` names nothing but its own commands, so PATH's git says whether to record. */
async function configFor({ session, scope }: Shell, usual: () => Promise<Config>): Promise<Config> {
  if (session.interactive || session.gitOption === undefined) return usual();
  return (await readConfig({ argv: ["git"], env: scope.env, cwd: scope.cwd })).with(scope.overrides);
}

export const recorded: Stage = async (call, next) => {
  const { shell } = call;
  const { line, session } = shell;
  if (!line || session.dryRun) return next(call);
  line.hasRunCommand = true;
  if (isRecording(shell, await configFor(shell, call.config)))
    return (await import("./watch.ts")).watchGit(call, line, next);
  rememberUnrecorded(call);
  return next(call);
};

/** Makes what they change a part of the line's step. */
export async function recordPrograms(shell: Shell, programs: Programs, run: Prepared): Promise<number> {
  const { line, session, within } = shell;
  if (!line || session.dryRun) return run(shell);
  const isOn = isRecording(shell, await configFor(shell, () => currentConfig(shell)));
  // `./migrate || :undo` must not take back some other step.
  if (within.rescued && programs.commands.length > 0) line.hasRunCommand = true;
  return isOn || session.interactive
    ? (await import("./watch.ts")).watchPrograms(shell, isOn ? line : undefined, programs, run)
    : run(shell);
}
