import type { Session, Shell } from "./shell.ts";

const directories: WeakMap<Session, Set<string>> = new WeakMap();

/** To run a program that does more than read is to trust the directory, as a git command trusts a repository. */
export function noteProgramsRun({ session, scope, unbidden }: Shell): void {
  if (!unbidden) directories.set(session, (directories.get(session) ?? new Set<string>()).add(scope.cwd));
}

export function hasRunProgramHere({ session, scope }: Shell): boolean {
  return directories.get(session)?.has(scope.cwd) === true;
}
