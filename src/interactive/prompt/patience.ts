import type { Git } from "../../git/git.ts";
import { hasLargeIndex } from "../../git/index-file.ts";
import { discover } from "../../git/trust/discovery.ts";

/** A repository that answers within this is worth waiting for, to spare the flash of a `?`. */
const QUICK_MS = 25;
/** Even a quick one is slow now and then on a busy machine. */
const LONGEST_WAIT_MS = 100;
const REMEMBERED = 3;

/** Learns how long a prompt should wait for git in each repository. */
export class Patience {
  private readonly durations: Map<string, number[]> = new Map();

  /** Waits for the probe if this repository is usually quick, and not at all otherwise. */
  async waitFor(git: Git, probe: Promise<void>, signal: AbortSignal): Promise<void> {
    const gitDir = discover(git)?.gitDir ?? "";
    const recent = this.durations.get(gitDir) ?? [];
    const started = performance.now();
    const timed = probe.then(() => {
      const duration = performance.now() - started;
      // A probe that was cut short early says nothing.
      if (!signal.aborted || duration > QUICK_MS) this.durations.set(gitDir, [...recent, duration].slice(-REMEMBERED));
    });
    const isLarge = hasLargeIndex(gitDir);
    const isQuick = recent.some((duration) => duration <= QUICK_MS) || (!isLarge && recent.length < REMEMBERED);
    if (!isQuick) return;
    const late = Promise.withResolvers<void>();
    const timer = setTimeout(late.resolve, LONGEST_WAIT_MS);
    await Promise.race([timed, late.promise]);
    clearTimeout(timer);
  }
}
