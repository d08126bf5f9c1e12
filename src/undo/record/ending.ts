import type { Comparing } from "../snapshot/compare.ts";
import type { Snapshot } from "../snapshot/snapshot.ts";
import type { Begun } from "./open.ts";

/** From here on a status means that git died or was killed, perhaps halfway. */
export const DIED = 128;

/** A command that has ended, between its two snapshots. */
export interface Ending extends Comparing {
  readonly begun: Begun;
  readonly after: Snapshot;
  readonly status: number;
}
