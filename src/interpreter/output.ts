import { writeAll } from "../process/descriptors.ts";
import { Failure, STATUS } from "../process/failure.ts";
import { describeError, errorCode } from "../process/system-error.ts";
import { Stop } from "./failure.ts";
import type { Shell } from "./shell.ts";

/** With its reader gone, gitsh stops as quietly as SIGPIPE would stop a program. */
export function outputFailure(error: unknown): never {
  if (errorCode(error) === "EPIPE") throw new Stop("failure", STATUS.brokenPipe);
  throw new Failure(`cannot write the output: ${describeError(error)}`);
}

export function print(shell: Shell, text: string): Promise<void> {
  return writeAll(shell.streams[1], text).catch(outputFailure);
}
