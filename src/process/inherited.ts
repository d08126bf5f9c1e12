// What gitsh was started with and should hand on, but which Bun resets.

import { readTextFile } from "./decode.ts";
import { openPipeCount } from "./descriptors.ts";
import { isDarwin, libc } from "./libc.ts";

const [SIGHUP, SIG_IGN, RLIMIT_NOFILE] = [1, 1n, 7];
const SPARE_DESCRIPTORS = 16;

function readIgnoresHangup(): boolean {
  // Where /proc can tell, a script is spared loading the C library.
  const mask = isDarwin ? undefined : /^SigIgn:\s*\w*(\w)$/m.exec(readTextFile("/proc/self/status") ?? "")?.[1];
  if (mask !== undefined) return (Number.parseInt(mask, 16) & 1) === 1;
  const action = new BigUint64Array(32);
  return libc().sigaction(SIGHUP, null, action) === 0 && action[0] === SIG_IGN;
}

let ignored: boolean | undefined;

/** True under `nohup`. Ask before listening for SIGHUP. */
export function ignoresHangup(): boolean {
  ignored ??= readIgnoresHangup();
  return ignored;
}

/** The soft and the hard limit. Linux only. */
function openFileLimits(pid: number): BigUint64Array | undefined {
  const limits = /^Max open files +(\d+) +(\d+)/m.exec(readTextFile(`/proc/${pid}/limits`) ?? "")?.slice(1);
  return limits && BigUint64Array.from(limits, BigInt);
}

function readLimits(): { own?: BigUint64Array; parent?: BigUint64Array } {
  const [own, parent] = [openFileLimits(process.pid), openFileLimits(process.ppid)];
  // Another hard limit shows that the limits were set on the way from the parent.
  return own?.[1] === parent?.[1] && own?.[0] !== parent?.[0] ? { own, parent } : {};
}

let limits: ReturnType<typeof readLimits> | undefined;

/** Bun raises the soft limit on open files before gitsh runs, and keeps no record, so the parent's stands in for it. */
export function withInheritedLimit<T>(spawn: () => T): T {
  limits ??= readLimits();
  const { own, parent } = limits;
  // Starting a command takes a few descriptors, which a very long pipeline leaves no room for.
  if (!own || !parent || 2 * (openPipeCount() + SPARE_DESCRIPTORS) > Number(parent[0])) return spawn();
  libc().setrlimit(RLIMIT_NOFILE, parent);
  try {
    return spawn();
  } finally {
    libc().setrlimit(RLIMIT_NOFILE, own);
  }
}
