import { writeMessage } from "../../process/descriptors.ts";
import { STATUS } from "../../process/failure.ts";
import { untilCtrlC } from "../../process/signals.ts";
import type { Defer } from "../../syntax/tree.ts";
import { isStop, Stop } from "../failure.ts";
import type { Prepared } from "../prepared.ts";
import type { Deferred, Shell } from "../shell.ts";
import { enclosed } from "../shell.ts";
import { inStep } from "../undo/record.ts";

/** A function, sourced file, sub-shell or script that is running. */
interface Frame {
  readonly shell: Shell;
  /** Stops waiting for its commands. */
  giveUp(): void;
  readonly ended: Promise<unknown>;
}

const frames: Set<Frame> = new Set();

export function defer({ within, origin, scope }: Shell, { body }: Defer): number {
  within.deferred?.push({ body, origin, cwd: scope.cwd });
  return 0;
}

async function runGroup(shell: Shell, { body, origin, cwd }: Deferred): Promise<number> {
  const { scope } = shell;
  const before = scope.cwd;
  scope.moveTo(cwd);
  try {
    const run: Prepared = (inner) => inner.session.evaluate({ ...inner, origin }, body);
    if (!shell.session.interruption.signal.aborted) return await run(shell);
    // What interrupted the script must not stop its tidying. Another Ctrl-C does.
    return await untilCtrlC((interruption) => run({ ...shell, session: { ...shell.session, interruption } }));
  } finally {
    if (scope.cwd === cwd) scope.moveTo(before);
  }
}

/** A status, or the `Stop` or fault that was thrown. */
type Ending = unknown;

function statusOf(ending: Ending): number {
  return typeof ending === "number" ? ending : ending instanceof Stop ? ending.status : STATUS.failure;
}

async function runGroups(shell: Shell, groups: Deferred[], first: Ending, isOutermost: boolean): Promise<Ending> {
  const inner = enclosed(shell, { mayBreak: false, asking: false });
  let ending = first;
  for (let group = groups.pop(); group; group = groups.pop()) {
    shell.scope.status = statusOf(ending);
    const run: Prepared = (stepping) => runGroup(stepping, group);
    const result: Ending = await (isOutermost ? inStep(inner, ":defer", run) : run(inner)).catch((error) => error);
    if (result instanceof Stop && result.notice) await writeMessage(2, result.notice);
    if (statusOf(ending) !== 0 || statusOf(result) === 0) continue;
    if (isStop(result, "abandon", "exit")) ending = result;
    else ending = ending instanceof Stop ? new Stop(ending.reason, statusOf(result)) : statusOf(result);
  }
  return ending;
}

/** Runs something that groups can be deferred to the end of, and then those, however it ends. */
export async function withDeferred(outer: Shell, run: Prepared): Promise<number> {
  const groups: Deferred[] = [];
  const shell = enclosed(outer, { deferred: groups });
  const { promise, resolve } = Promise.withResolvers<Ending>();
  const ended = promise.then((ending) =>
    groups.length === 0 ? ending : runGroups(shell, groups, ending, !outer.within.deferred),
  );
  const frame: Frame = { shell, ended, giveUp: () => resolve(new Stop("abandon", STATUS.interrupted)) };
  frames.add(frame);
  run(shell).then(resolve, resolve);
  const ending = await ended;
  frames.delete(frame);
  if (typeof ending === "number") return ending;
  throw ending;
}

/** Before gitsh dies of a signal: runs every deferred group, though a command or a read may never return. */
export async function runAllDeferred(): Promise<void> {
  for (const frame of [...frames].reverse()) {
    if (!frame.shell.session.interruption.signal.aborted) continue;
    frame.giveUp();
    await frame.ended;
    // Lets a function give back its caller's arguments and variables.
    await new Promise(setImmediate);
  }
}
