import { openSync } from "node:fs";
import { expandWords, toArguments } from "../expansion/expand.ts";
import type { Streams } from "../process/command.ts";
import { closeDescriptor } from "../process/descriptors.ts";
import { Failure } from "../process/failure.ts";
import { pathFrom, statOf } from "../process/lookup.ts";
import { openNamedPipe } from "../process/named-pipe.ts";
import { describeError } from "../process/system-error.ts";
import type { Duplication, FileRedirection, Redirection } from "../syntax/tree.ts";
import { contextOf } from "./context.ts";
import { stopIfInterrupted } from "./failure.ts";
import type { Prepared } from "./prepared.ts";
import type { Shell } from "./shell.ts";
import { recordPrograms } from "./undo/record.ts";

type ExpandedRedirection = Duplication | (Pick<FileRedirection, "fd" | "mode"> & { readonly path: string });

const FLAGS = { read: "r", write: "w", append: "a" } as const;

// Opened by gitsh, these would be gitsh's own streams rather than the command's.
const STREAM_FILES: readonly string[] = [
  "/dev/stdin",
  "/dev/stdout",
  "/dev/stderr",
  "/dev/fd/0",
  "/dev/fd/1",
  "/dev/fd/2",
];

/** Which of a command's own streams the path names, or -1. */
export function streamNamed(path: string): number {
  return STREAM_FILES.indexOf(path) % 3;
}

/** Apart from opening, so that no file is truncated unless every expansion has worked. */
async function expandRedirections(shell: Shell, redirections: readonly Redirection[]): Promise<ExpandedRedirection[]> {
  const expanded: ExpandedRedirection[] = [];
  for (const redirection of redirections) {
    if (redirection.mode === "duplicate") {
      expanded.push(redirection);
      continue;
    }
    const paths = toArguments(
      shell.scope,
      await expandWords(contextOf(shell), redirection.target ? [redirection.target] : []),
      false,
    );
    const [path] = paths;
    if (!path || paths.length > 1) {
      throw new Failure(`a redirection needs one file name, and got ${paths.length > 1 ? paths.length : "none"}`);
    }
    expanded.push({ fd: redirection.fd, mode: redirection.mode, path });
  }
  return expanded;
}

export async function openFile(shell: Shell, name: string, mode: keyof typeof FLAGS): Promise<number> {
  const path = name && pathFrom(shell.scope.cwd, name);
  const stats = statOf(path);
  if (stats?.isDirectory()) throw new Failure(`${name}: Is a directory`);
  try {
    if (!stats?.isFIFO()) return openSync(path, FLAGS[mode]);
    // The other end may be a later stage.
    shell.onTraced?.();
    return await openNamedPipe(path, mode === "read", shell.session.interruption.signal);
  } catch (error) {
    throw new Failure(`${name}: ${describeError(error)}`);
  }
}

async function redirected(shell: Shell, written: readonly Redirection[], run: Prepared): Promise<number> {
  const redirections = await expandRedirections(shell, written);
  stopIfInterrupted(shell);
  if (shell.session.dryRun) return run(shell);
  const pathsOf = (mode: keyof typeof FLAGS): string[] =>
    redirections.flatMap((each) => (each.mode === mode && !each.path.startsWith("/dev/") ? each.path : []));
  const [writes, appends] = [pathsOf("write"), pathsOf("append")];
  const open: Prepared = (inner) => withOpened(inner, redirections, run);
  return writes.length + appends.length > 0
    ? recordPrograms(shell, { commands: [], writes, appends }, open)
    : open(shell);
}

async function withOpened(shell: Shell, redirections: readonly ExpandedRedirection[], run: Prepared): Promise<number> {
  const streams: [...Streams] = [...shell.streams];
  const opened: number[] = [];
  try {
    for (const redirection of redirections) {
      const copied = redirection.mode === "duplicate" ? redirection.to : streamNamed(redirection.path);
      if (redirection.mode === "duplicate" || copied >= 0) {
        streams[redirection.fd] = streams[copied] ?? -1;
        continue;
      }
      streams[redirection.fd] = await openFile(shell, redirection.path, redirection.mode);
      opened.push(streams[redirection.fd]);
      stopIfInterrupted(shell);
    }
    return await run({ ...shell, streams });
  } finally {
    for (const fd of opened) closeDescriptor(fd);
  }
}

export function withRedirections(shell: Shell, redirections: readonly Redirection[], run: Prepared): Promise<number> {
  stopIfInterrupted(shell);
  return redirections.length === 0 ? run(shell) : redirected(shell, redirections, run);
}
