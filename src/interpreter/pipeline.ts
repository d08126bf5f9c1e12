import { openSync } from "node:fs";
import type { Streams } from "../process/command.ts";
import { closeDescriptor, openPipe, type Pipe } from "../process/descriptors.ts";
import { Failure, STATUS } from "../process/failure.ts";
import { describeError } from "../process/system-error.ts";
import type { Node } from "../syntax/tree.ts";
import { withDeferred } from "./control/defer.ts";
import { isStop } from "./failure.ts";
import type { Shell } from "./shell.ts";
import { enclosed } from "./shell.ts";

/** Runs with a copy of the scope, as a sub-shell or a pipeline stage does. */
export async function runIsolated(
  shell: Shell,
  streams: Streams,
  run: (inner: Shell) => Promise<number>,
): Promise<number> {
  try {
    return await withDeferred({ ...enclosed(shell, { mayBreak: false }), streams, scope: shell.scope.copy() }, run);
  } catch (error) {
    if (isStop(error, "exit", "failure", "return")) return error.status;
    throw error;
  }
}

/** All of them or none. */
export function openPipes(count: number): Pipe[] {
  const pipes: Pipe[] = [];
  try {
    while (pipes.length < count) pipes.push(openPipe());
    return pipes;
  } catch (error) {
    for (const { read, write } of pipes) for (const fd of [read, write]) closeDescriptor(fd);
    throw new Failure(`cannot open a pipe: ${describeError(error)}`);
  }
}

type RunStage = (shell: Shell, stage: Node, piped: boolean) => Promise<number>;

/** With nothing to connect, the stages print their commands in order, and what would enter a pipe is dropped. */
async function rehearsePipeline(shell: Shell, stages: readonly Node[], runStage: RunStage): Promise<number> {
  const nothing = openSync("/dev/null", "r+");
  let status = 0;
  try {
    for (const [index, stage] of stages.entries()) {
      const [input, output, errors] = shell.streams;
      const streams: Streams = [index > 0 ? nothing : input, index < stages.length - 1 ? nothing : output, errors];
      status = (await runIsolated(shell, streams, (inner) => runStage(inner, stage, index > 0))) || status;
    }
    return status;
  } finally {
    closeDescriptor(nothing);
  }
}

export async function runPipeline(shell: Shell, stages: readonly Node[], runStage: RunStage): Promise<number> {
  if (shell.session.dryRun) return rehearsePipeline(shell, stages, runStage);
  const pipes = openPipes(stages.length - 1);
  const start = async (stage: Node, index: number, onTraced: () => void): Promise<number> => {
    const input = pipes[index - 1]?.read;
    const output = pipes[index]?.write;
    const streams: Streams = [input ?? shell.streams[0], output ?? shell.streams[1], shell.streams[2]];
    try {
      const status = await runIsolated({ ...shell, onTraced }, streams, (inner) => runStage(inner, stage, index > 0));
      return status === STATUS.brokenPipe && output !== undefined ? 0 : status;
    } finally {
      for (const fd of [input, output]) if (fd !== undefined) closeDescriptor(fd);
      onTraced();
    }
  };
  const running: Promise<PromiseSettledResult<number>[]>[] = [];
  for (const [index, stage] of stages.entries()) {
    const traced = Promise.withResolvers<void>();
    running.push(Promise.allSettled([start(stage, index, traced.resolve)]));
    // Or the trace would list the stages in whichever order they are ready.
    if (shell.session.trace) await traced.promise;
  }
  let status = 0;
  for (const result of (await Promise.all(running)).flat()) {
    if (result.status === "rejected") throw result.reason;
    status = shell.origin?.isSh ? result.value : result.value || status;
  }
  return status;
}
