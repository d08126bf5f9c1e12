import { closeSync, constants, openSync } from "node:fs";
import { stopCaptures } from "./capture.ts";
import { commandsEnded, signalCommands } from "./executor.ts";
import { ignoresHangup } from "./inherited.ts";
import { libc } from "./libc.ts";

export type FatalSignal = "SIGINT" | "SIGTERM" | "SIGHUP";

/** How long a command has to tidy up after SIGTERM or SIGHUP. */
const GRACE_MS = 2000;

/** Then Ctrl-C has reached the commands too, and a second copy could cut their tidying short. */
function isInForeground(): boolean {
  try {
    const terminal = openSync("/dev/tty", constants.O_RDONLY | constants.O_NONBLOCK);
    const foreground = libc().tcgetpgrp(terminal) === libc().getpgrp();
    closeSync(terminal);
    return foreground;
  } catch {
    return false;
  }
}

/** Listens for each that gitsh was not started to ignore. */
export function onFatalSignals(signals: readonly FatalSignal[], listener: (signal: FatalSignal) => void): void {
  const heeded = ignoresHangup() ? signals.filter((signal) => signal !== "SIGHUP") : signals;
  for (const signal of heeded) process.on(signal, () => listener(signal));
}

/** Runs with a controller that the next Ctrl-C aborts. */
export function untilCtrlC<T>(run: (interruption: AbortController) => Promise<T>): Promise<T> {
  const interruption = new AbortController();
  const abort = (): void => interruption.abort();
  process.on("SIGINT", abort);
  return run(interruption).finally(() => void process.off("SIGINT", abort));
}

const received: Set<FatalSignal> = new Set();

export function isDying(): boolean {
  return received.size > 0;
}

const unfinished: Set<Promise<unknown>> = new Set();

/** For work that tidies up after itself when it is interrupted: a fatal signal waits for that. */
export function beforeDying<T>(work: Promise<T>): Promise<T> {
  unfinished.add(work);
  return work.finally(() => unfinished.delete(work));
}

/** Passes the signal on, waits for the commands, and then dies of it, which is how a calling shell learns to stop. */
export async function dieOf(signal: FatalSignal, tidy: () => Promise<void>): Promise<never> {
  // A closing terminal, and `timeout`, send theirs twice: the second must not end the commands that tidy up.
  if (signal !== "SIGINT" && received.has(signal)) return new Promise(() => {});
  received.add(signal);
  if (signal !== "SIGINT" || !isInForeground()) signalCommands(signal);
  stopCaptures();
  // A pager survives Ctrl-C, and keeps the terminal until it is closed.
  const ended = Promise.allSettled([commandsEnded(), ...unfinished]);
  await (signal === "SIGINT" ? ended : Promise.race([ended, Bun.sleep(GRACE_MS)]));
  await tidy();
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
  // The first process of a container is deaf to signals that it does not handle.
  return process.exit(128 + { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 }[signal]);
}
