// When the next timed look is due. All shells in a work tree share one rhythm.

import { lutimesSync } from "node:fs";
import { dearMs } from "../snapshot/status.ts";
import { lstatOf } from "../state/disk.ts";
import type { Store } from "../store/store.ts";
import { isGitAtWork } from "./advance.ts";
import { look } from "./look.ts";
import { LOOK } from "./stored.ts";

const LONGEST_WAIT_MS = 60_000;
const RETRY_MS = 1000;
const MOST_RETRIES = 3;
/** Git's status uses more than one core, so this stays near 1% of one. */
const REST_PER_WORK = 250;

export class Rhythm {
  private failures: number = 0;
  /** Of the last looks, in this process. The first, which copies everything, says little about the rest. */
  private costs: number[] = [0];

  /** Looks if it is time to. Gives how long to wait before asking again. */
  async beat(store: Store, intervalMs: number): Promise<number> {
    const cost = dearMs(store.repo) + Math.min(...this.costs);
    const wait = Math.max(intervalMs, Math.min(LONGEST_WAIT_MS, cost * REST_PER_WORK));
    // The lock's time of access says when any shell last looked, at the cost of no data written.
    const lock = `${store.path}/locks/${LOOK}`;
    const elapsed = Date.now() - (lstatOf(lock)?.atimeMs ?? 0);
    if (this.failures === 0 && elapsed >= 0 && elapsed < wait) return wait - elapsed;
    const keepsContent = this.failures >= MOST_RETRIES;
    const began = process.cpuUsage();
    const isDone = (keepsContent || !isGitAtWork(store.repo)) && (await look(store, { isTimed: true, keepsContent }));
    const { user, system } = process.cpuUsage(began);
    this.costs = [(user + system) / 1000, ...this.costs].slice(0, 2);
    this.failures = isDone || keepsContent ? 0 : this.failures + 1;
    if (this.failures > 0) return Math.min(RETRY_MS, wait);
    lutimesSync(lock, new Date(), lstatOf(lock)?.mtime ?? new Date());
    return wait;
  }
}
