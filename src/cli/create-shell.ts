import { Scope } from "../expansion/scope.ts";
import { Trust } from "../git/trust/trust.ts";
import { runBody } from "../interpreter/execute.ts";
import { runGit } from "../interpreter/git/command.ts";
import type { Services, Shell } from "../interpreter/shell.ts";
import { STANDARD_STREAMS } from "../process/command.ts";
import { realExecutor, recordingExecutor } from "../process/executor.ts";
import { statOf } from "../process/lookup.ts";
import type { Options } from "./options.ts";

// Loaded on demand, so that a script pays for none.
const SCRIPT_SERVICES: Services = {
  history: async (shell) => (await import("../interactive/history/history.ts")).storedHistory(shell),
  picker: async (shell) => (await import("../interactive/pick/script-picker.ts")).scriptPicker(shell),
  questioner: async (shell) => (await import("../interactive/ask/questioner.ts")).scriptQuestioner(shell),
};

function startingScope(): Scope {
  const cwd = process.cwd();
  const env: Record<string, string> = {};
  for (const [name, value] of Object.entries(process.env)) if (value !== undefined) env[name] = value;
  // An inherited PWD may spell the directory through a symbolic link, or be left over from a parent that moved.
  const [here, named] = [statOf(cwd), statOf(env.PWD ?? "")];
  if (here?.ino !== named?.ino || here?.dev !== named?.dev) env.PWD = cwd;
  return new Scope(cwd, env);
}

export function createShell(options: Options, interactive: boolean): Shell {
  const { task, errexit, trace, dryRun } = options;
  const scope = startingScope();
  scope.args = [task.kind === "file" ? task.path : "gitsh", ...options.args];
  return {
    session: {
      executor: dryRun ? recordingExecutor(1) : realExecutor,
      evaluate: runBody,
      runGit,
      errexit,
      trace,
      dryRun,
      interactive,
      trust: new Trust(!interactive && task.kind !== "complete" && task.kind !== "checkpoint"),
      gitOption: options.git,
      startDirectory: scope.cwd,
      warned: new Set(),
      services: SCRIPT_SERVICES,
      interruption: new AbortController(),
    },
    scope,
    streams: STANDARD_STREAMS,
    origin: undefined,
    offset: 0,
    within: {
      tested: false,
      rescued: false,
      asking: false,
      looping: false,
      mayBreak: false,
      sourceDepth: 0,
      callDepth: 0,
      call: undefined,
    },
    unbidden: false,
  };
}
