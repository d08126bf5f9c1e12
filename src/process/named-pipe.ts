import { closeSync, constants, open, openSync } from "node:fs";
import { adoptPipe, makeBlocking, pause } from "./descriptors.ts";
import { errorCode } from "./system-error.ts";

async function openToRead(path: string, signal: AbortSignal): Promise<number> {
  let otherEnd: number | undefined;
  const release = (): void => {
    otherEnd = openSync(path, constants.O_RDWR | constants.O_NONBLOCK);
  };
  signal.addEventListener("abort", release);
  try {
    return await new Promise((resolve, reject) =>
      open(path, "r", (error, fd) => (error ? reject(error) : resolve(fd))),
    );
  } finally {
    signal.removeEventListener("abort", release);
    if (otherEnd !== undefined) closeSync(otherEnd);
  }
}

// Tries again and again, since waiting takes one of Bun's few threads, which the readers need.
async function openToWrite(path: string, signal: AbortSignal): Promise<number> {
  for (let tries = 0; ; tries++) {
    try {
      const fd = openSync(path, constants.O_WRONLY | constants.O_NONBLOCK);
      makeBlocking(fd);
      adoptPipe(fd);
      return fd;
    } catch (error) {
      if (errorCode(error) !== "ENXIO" || signal.aborted) throw error;
      await pause(tries);
    }
  }
}

/** Waits for the pipe's other end, which may be another stage, or never come. */
export function openNamedPipe(path: string, toRead: boolean, signal: AbortSignal): Promise<number> {
  return toRead ? openToRead(path, signal) : openToWrite(path, signal);
}
