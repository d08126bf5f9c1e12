import { openSync } from "node:fs";
import { version } from "../../package.json";
import { printable } from "../editor/printable.ts";
import { Checker } from "../interpreter/check.ts";
import { runAllDeferred } from "../interpreter/control/defer.ts";
import { reportFailure, Stop } from "../interpreter/failure.ts";
import { currentConfig, gitForConfig, requireExecutable } from "../interpreter/git/choose.ts";
import { print } from "../interpreter/output.ts";
import type { ScriptOptions } from "../interpreter/script.ts";
import { runDescriptor, runFile, runScript } from "../interpreter/script.ts";
import type { Shell } from "../interpreter/shell.ts";
import { writeMessage } from "../process/descriptors.ts";
import { STATUS } from "../process/failure.ts";
import { isTerminal } from "../process/libc.ts";
import { dieOf, onFatalSignals } from "../process/signals.ts";
import { describeError } from "../process/system-error.ts";
import { linesOf } from "../syntax/statements.ts";
import { createShell } from "./create-shell.ts";
import type { Task } from "./options.ts";
import { HELP, type Options, parseOptions, USAGE } from "./options.ts";

function runScriptTask(shell: Shell, { task, check }: Options): Promise<number> {
  const checker = check ? new Checker(shell) : undefined;
  const options: ScriptOptions = { check: checker?.check.bind(checker) };
  return runTask(shell, task, options).finally(() => checker?.warn());
}

function runTask(shell: Shell, task: Task, options: ScriptOptions): Promise<number> {
  if (task.kind === "commands") return runScript(shell, linesOf(task.text), options);
  if (task.kind === "file") return runFile(shell, task.path, options);
  // Commands must not eat the rest of the script.
  return runDescriptor({ ...shell, streams: [openSync("/dev/null", "r"), 1, 2] }, 0, options);
}

async function runUntilSignalled(shell: Shell, options: Options): Promise<number> {
  let dying: Promise<never> | undefined;
  onFatalSignals(["SIGINT", "SIGTERM", "SIGHUP"], (signal) => {
    shell.session.interruption.abort();
    dying = dieOf(signal, runAllDeferred);
  });
  try {
    return await runScriptTask(shell, options);
  } finally {
    await dying;
  }
}

async function perform(shell: Shell, options: Options): Promise<number> {
  const { task } = options;
  if (task.kind === "help" || task.kind === "version") {
    await print(shell, task.kind === "help" ? HELP : `${version}\n`);
    return 0;
  }
  if (task.kind === "checkpoint") {
    if (options.dryRun) return 0;
    // Git works on its answer while undo loads.
    currentConfig(shell).catch(() => {});
    return (await import("../interpreter/undo/looks.ts")).runCheckpoint(shell, task.name, task.showsNotices);
  }
  if (task.kind === "init") {
    await print(shell, (await import("./init.ts")).initScript(task.shell));
    return 0;
  }
  if (!options.check && !options.dryRun) requireExecutable(gitForConfig(shell));
  if (task.kind === "complete") return (await import("../completion/print.ts")).printCompletions(shell, task.line);
  if (!shell.session.interactive) return runUntilSignalled(shell, options);
  // Git works on its answer while the editor loads.
  void currentConfig(shell);
  return (await import("../interactive/loop.ts")).runInteractively(shell, version);
}

export async function main(argv: readonly string[]): Promise<number> {
  const options = parseOptions(argv);
  if (typeof options === "string") {
    await writeMessage(2, `gitsh: ${printable(options)}\n${USAGE}`);
    return STATUS.usage;
  }
  try {
    const shell = createShell(options, options.task.kind === "default" && !options.check && isTerminal(0));
    return await perform(shell, options).catch(async (error: unknown) => {
      if (!(error instanceof Stop)) return reportFailure(shell, error);
      if (error.notice) await writeMessage(2, error.notice);
      return error.status;
    });
  } catch (error) {
    await writeMessage(2, `gitsh: ${printable(describeError(error))}\n`);
    return STATUS.failure;
  }
}
