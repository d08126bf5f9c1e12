import { commandIds } from "./executor.ts";
import { isDarwin, libc } from "./libc.ts";

const [P_PID, WNOHANG] = [1, 1];
const WSTOPPED: number = isDarwin ? 8 : 2;
/** When to look after a program that tidies the screen before it stops itself, on a quick machine and a slow one. */
const RESUME_AFTER_MS: readonly number[] = [100, 1000];

function hasStopped(pid: number): boolean {
  const info = new Int32Array(32);
  return libc().waitid(P_PID, pid, info, WSTOPPED | WNOHANG) === 0 && info[0] !== 0;
}

function resume(): void {
  if (commandIds().length > 0) process.kill(0, "SIGCONT");
}

/** Commands share gitsh's process group, so the shell above learns of a stop only if gitsh stops too. */
export function followStops(): void {
  const hasShellAbove = libc().getsid(0) !== libc().getpgrp();
  process.on("SIGCHLD", () => {
    if (!commandIds().some(hasStopped)) return;
    if (hasShellAbove) process.kill(0, "SIGTSTP");
    resume();
  });
  if (hasShellAbove) return;
  // Nothing tells gitsh when a command's own child stops, as git's pager or editor may.
  process.on("SIGTSTP", () => {
    for (const delay of RESUME_AFTER_MS) setTimeout(resume, delay);
  });
}
