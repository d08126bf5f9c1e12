import type { Config } from "../../git/config.ts";
import { readConfig } from "../../git/config-cache.ts";
import type { GitCall, Stage } from "../git/call.ts";
import type { Prepared } from "../prepared.ts";
import { noteProgramsRun } from "../program-directories.ts";
import type { Shell } from "../shell.ts";
import { type Line, memoryOf, rememberUnrecorded } from "./line.ts";
import { isRecording } from "./settings.ts";

/** Runs a typed line, or a top-level statement of a script. */
export async function inStep(shell: Shell, text: string, run: Prepared): Promise<number> {
  const memory = memoryOf(shell.session);
  const line: Line = { text };
  memory.line = line;
  try {
    return await run(shell);
  } finally {
    memory.line = undefined;
    for (const recording of line.recordings?.values() ?? []) await recording.close();
  }
}

/** A script asks the git that `--git` names nothing but its own commands, so PATH's git says whether to record. */
async function configFor(call: GitCall): Promise<Config> {
  const { session, scope } = call.shell;
  if (session.interactive || session.gitOption === undefined) return call.config();
  return (await readConfig({ argv: ["git"], env: scope.env, cwd: scope.cwd })).with(scope.overrides);
}

export const recorded: Stage = async (call, next) => {
  const { session } = call.shell;
  const { line } = memoryOf(session);
  if (!line || session.dryRun) return next(call);
  line.hasRunGit = true;
  if (isRecording(call.shell, await configFor(call))) return (await import("./watch.ts")).watch(call, line, next);
  rememberUnrecorded(call);
  return next(call);
};

/** What is about to run, apart from the git commands that gitsh runs itself. */
export interface Programs {
  /** The arguments of each command. An empty list stands for a command whose words are not known. */
  readonly commands: readonly (readonly string[])[];
  /** The targets of `>` and `>>`. */
  readonly writes: readonly string[];
}

/** A program that changes no file, whatever its arguments. */
export function isReader([name = ""]: readonly string[]): boolean {
  return /^(cat|echo|grep|head|less|ls|pwd|tail|wc)$/.test(name);
}

/** Makes what they change a part of the line's step. */
export function recordPrograms(shell: Shell, programs: Programs, run: Prepared): Promise<number> {
  if (!programs.commands.every(isReader)) noteProgramsRun(shell);
  return run(shell);
}
