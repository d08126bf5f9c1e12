// Which repository `:undo` and `:redo` act on, and what the shell knows of what is meant there.

import type { Git } from "../../git/git.ts";
import { invocationOf } from "../../git/invocation.ts";
import { repositoryOf } from "../../git/trust/location.ts";
import { Failure } from "../../process/failure.ts";
import * as undo from "../../undo/commands.ts";
import { currentConfig, gitGuardedUntilTrusted, gitWithoutOverrides, withScopeOverrides } from "../git/choose.ts";
import type { Shell } from "../shell.ts";
import { MOST_REMEMBERED, memoryOf } from "./memory.ts";
import { guardedStore, inExistingDirectory, storeOf } from "./stores.ts";

interface Purpose {
  readonly isDryRun?: boolean;
  readonly onlyLooks?: boolean;
  /** The git of another repository than the shell's. */
  readonly other?: Git;
}

/** Only looking, or acting unbidden, takes the guarded git. */
export async function contextOf(
  asking: Shell,
  { isDryRun = false, onlyLooks = isDryRun, other }: Purpose,
): Promise<undo.Context> {
  const shell = inExistingDirectory(asking);
  const watched = await guardedStore(shell, other);
  const isGuarded = onlyLooks || shell.unbidden;
  const git =
    other ??
    (isGuarded ? await gitGuardedUntilTrusted(shell) : withScopeOverrides(shell, await gitWithoutOverrides(shell)));
  if (!git) throw new Failure("cannot tell what this repository's configuration would run: type a git command first");
  const store = other && isGuarded ? watched : await storeOf(shell, git, await currentConfig(shell));
  if (!store) throw new Failure("not in a git repository");
  return { store, watched, isDryRun, cwd: asking.scope.cwd };
}

/** The git of the last recorded command, if that was steered elsewhere and its step is still in this state. */
export function steeredGit({ session, scope }: Shell, isUndone: boolean): Git | undefined {
  const { steered } = memoryOf(session);
  return steered?.cwd === scope.cwd && (steered.isUndone === true) === isUndone ? steered.git : undefined;
}

/** Names the repository if it is not the shell's own, where the same numbers mean other steps. */
export async function reversing(
  shell: Shell,
  { store: { repo }, isDryRun }: undo.Context,
  act: Promise<string[]>,
): Promise<string[]> {
  const [result] = await Promise.allSettled([act]);
  const isOwn = (await repositoryOf(await gitWithoutOverrides(inExistingDirectory(shell))))?.gitDir === repo.gitDir;
  const memory = memoryOf(shell.session);
  if (result.status === "rejected") {
    const error: unknown = result.reason;
    if (isOwn || !(error instanceof undo.Refusal)) throw error;
    throw new undo.Refusal(error.message, [
      ...error.details,
      `all this is in ${repo.root}: cd there before you name a step`,
    ]);
  }
  if (!isDryRun)
    memory.steered = isOwn ? undefined : memory.steered && { ...memory.steered, isUndone: !memory.steered.isUndone };
  const [heading = "", ...lines] = result.value;
  return [isOwn ? heading : `${heading} (in ${repo.root})`, ...lines];
}

export async function intentOf({ session, line }: Shell, gitDir: string): Promise<undo.Intent> {
  const { unrecorded, steps } = memoryOf(session);
  let hasUnrecorded = unrecorded.size >= MOST_REMEMBERED;
  for (const call of hasUnrecorded ? [] : unrecorded.values()) {
    const invocation = await invocationOf(call.git, call.args, await call.config());
    hasUnrecorded ||= undo.canChange(invocation) && (await repositoryOf(invocation.git))?.gitDir === gitDir;
  }
  const ofLine = line?.hasRunCommand ? (line.recordings?.get(gitDir)?.steps ?? []) : undefined;
  return { ofLine, ofScript: (!session.interactive && steps.get(gitDir)) || [], hasUnrecorded };
}
