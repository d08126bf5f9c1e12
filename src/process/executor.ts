import { closeSync } from "node:fs";
import { type Command, commandLine } from "./command.ts";
import { writeAll } from "./descriptors.ts";
import { ignoresHangup, withInheritedLimit } from "./inherited.ts";
import { libc } from "./libc.ts";
import { findProgram, statOf } from "./lookup.ts";
import { describeError, errorCode } from "./system-error.ts";

export type Outcome =
  | { readonly started: true; readonly status: number; readonly signal: string | undefined }
  | { readonly started: false; readonly status: 126 | 127; readonly cause: string };

export interface Executor {
  run(command: Command): Promise<Outcome>;
}

const running: Set<Bun.Subprocess> = new Set();

/** Sends a signal to every command that is running. */
export function signalCommands(signal: NodeJS.Signals): void {
  for (const child of running) child.kill(signal);
}

export function commandIds(): number[] {
  return Array.from(running, (child) => child.pid);
}

export async function commandsEnded(): Promise<void> {
  await Promise.all([...running].map((child) => child.exited));
}

function spawn(path: string, { argv, env, cwd, streams }: Command): Bun.Subprocess {
  // Bun fills 0, 1 and 2 in turn, so in `2>&1 >file` descriptor 1 would be replaced before it is copied.
  const copies = streams.map((fd, slot) => (fd <= 2 && fd !== slot ? libc().dup(fd) : fd));
  const [stdin = 0, stdout = 1, stderr = 2] = copies;
  const options = { env, cwd, stdin, stdout, stderr };
  try {
    // Bun gives every signal its default action in a child.
    if (ignoresHangup())
      return Bun.spawn(["/bin/sh", "-c", 'trap "" HUP; exec "$0" "$@"', path, ...argv.slice(1)], options);
    return Bun.spawn([path, ...argv.slice(1)], { ...options, argv0: argv[0] });
  } catch (error) {
    if (errorCode(error) !== "ENOEXEC") throw error;
    return Bun.spawn(["/bin/sh", path, ...argv.slice(1)], options);
  } finally {
    for (const copy of copies) if (!streams.includes(copy)) closeSync(copy);
  }
}

function causeOfFailure(error: unknown, command: Command): string {
  if (!statOf(command.cwd)) return `the working directory is gone: ${command.cwd}`;
  return errorCode(error) === "ENOENT" ? "the interpreter that it names is missing" : describeError(error);
}

export const realExecutor: Executor = {
  async run(command: Command): Promise<Outcome> {
    const { path, argv, env, cwd } = command;
    const program = path === undefined ? findProgram(argv[0] ?? "", env, cwd) : { path, executable: true };
    if (!program) return { started: false, status: 127, cause: "command not found" };
    if (!program.executable) {
      const cause = statOf(program.path)?.isDirectory() ? "Is a directory" : "Permission denied";
      return { started: false, status: 126, cause };
    }
    let child: Bun.Subprocess;
    try {
      child = withInheritedLimit(() => spawn(program.path, command));
    } catch (error) {
      return { started: false, status: 126, cause: causeOfFailure(error, command) };
    }
    running.add(child);
    const status = await child.exited;
    running.delete(child);
    return { started: true, status, signal: child.signalCode?.toString() };
  },
};

/** Starts nothing: writes each command to `fd` and counts it a success. */
export function recordingExecutor(fd: number): Executor {
  return {
    async run(command: Command): Promise<Outcome> {
      await writeAll(fd, `${commandLine(command.argv)}\n`);
      return { started: true, status: 0, signal: undefined };
    },
  };
}
