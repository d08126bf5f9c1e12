import type { Command } from "./command.ts";
import { decodeUtf8 } from "./decode.ts";
import { findProgram } from "./lookup.ts";

export interface Captured {
  readonly status: number;
  readonly stdout: string;
  /** Empty unless it was asked for. */
  readonly stderr: string;
}

export interface CaptureOptions {
  readonly keepStderr?: boolean;
  readonly input?: Uint8Array;
  /** Aborting ends the program and all that it started. */
  readonly signal?: AbortSignal;
}

const running: Set<Bun.Subprocess> = new Set();

function stop(child: Bun.Subprocess): void {
  try {
    process.kill(-child.pid, "SIGTERM");
  } catch {
    // It has ended already.
  }
}

export function stopCaptures(): void {
  for (const child of running) stop(child);
}

async function textOf(stream: unknown): Promise<string> {
  return stream instanceof ReadableStream
    ? decodeUtf8(new Uint8Array(await Bun.readableStreamToArrayBuffer(stream)))
    : "";
}

/**
 * Runs a program on gitsh's own behalf, in a session of its own, out of reach of the terminal and its signals.
 * Undefined if it could not start or was aborted.
 */
export async function capture(
  { argv, env, cwd }: Omit<Command, "streams">,
  { keepStderr, input, signal }: CaptureOptions = {},
): Promise<Captured | undefined> {
  const program = findProgram(argv[0] ?? "", env, cwd);
  if (!program?.executable || signal?.aborted) return undefined;
  let child: Bun.Subprocess;
  try {
    child = Bun.spawn([program.path, ...argv.slice(1)], {
      env,
      cwd,
      detached: true,
      stdin: input ?? "ignore",
      stdout: "pipe",
      stderr: keepStderr ? "pipe" : "ignore",
    });
  } catch {
    return undefined;
  }
  const aborted = Promise.withResolvers<undefined>();
  const abort = (): void => {
    stop(child);
    aborted.resolve(undefined);
  };
  signal?.addEventListener("abort", abort);
  running.add(child);
  const finished = Promise.all([child.exited, textOf(child.stdout), textOf(child.stderr)]).catch(() => undefined);
  const result = await Promise.race([finished, aborted.promise]);
  running.delete(child);
  signal?.removeEventListener("abort", abort);
  return result && { status: result[0], stdout: result[1], stderr: result[2] };
}
