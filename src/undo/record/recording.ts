import { mkdtempSync } from "node:fs";

import { Failure } from "../../process/failure.ts";
import { isBlob, ofKind } from "../change.ts";
import type { Invocation } from "../commands/invocation.ts";
import { causeOf, type Site } from "../site.ts";
import type { Limits } from "../store/limits.ts";
import { LOCK_PATIENCE_MS, lastTouchedIn, type Release, Store } from "../store/store.ts";
import { lstatOf, remove } from "../things/disk.ts";
import { compare, DIED } from "./compare.ts";
import type { Findings } from "./findings.ts";
import { Holder } from "./hold.ts";
import { failureNotice, keptNotice, lossNotice } from "./notices.ts";
import { recoverIfAlone, writeDown } from "./recover.ts";
import { save } from "./save.ts";
import { type Taken, takeSnapshot } from "./snapshot.ts";
import { stopOf } from "./stops.ts";

/** What the user should hear once a command has ended. */
export interface Outcome {
  readonly isRecorded: boolean;
  readonly hint?: string;
  readonly warning?: string;
}

/** Looks again once the command has ended with this status, and keeps the difference. */
export type Finish = (status: number) => Promise<Outcome>;

interface Begun extends Taken {
  readonly site: Site;
  readonly limits: Limits;
  /** Its place among the line's commands. */
  readonly order: number;
  /** Why there is no directory. */
  readonly problem: unknown;
}

/** The git commands of one line in one work tree. */
export class Recording {
  /** The line has several where a push parts them. */
  readonly steps: number[] = [];
  private readonly store: Store;
  private open: Promise<Release> | undefined = undefined;
  private joins: number | undefined = undefined;
  private running: number = 0;
  private begun: number = 0;
  private lastSaved: number = 0;
  private saved: Promise<Outcome> | undefined = undefined;

  constructor(site: Site) {
    this.store = new Store(site);
  }

  /** Looks at what the command can change. Neither this nor what it gives ever fails: the command must run. */
  async begin(site: Site, invocation: Invocation, line: string, limits: Limits): Promise<Finish> {
    this.running++;
    const [begun] = await Promise.allSettled([this.look(site, invocation, line, limits)]);
    return async (status) => {
      try {
        if (begun.status === "fulfilled") return await this.finish(begun.value, status);
        // What kept git from answering has most likely stopped the command too, which has said why.
        return { isRecorded: false, warning: status === DIED ? undefined : failureNotice(begun.reason) };
      } catch (error) {
        return { isRecorded: false, warning: failureNotice(error) };
      } finally {
        this.running--;
      }
    };
  }

  /** Ends the step: a later command begins another. Does nothing while one of the line's commands runs. */
  async close(): Promise<void> {
    if (this.running > 0) return;
    const { open } = this;
    [this.open, this.joins] = [undefined, undefined];
    (await open?.catch(() => undefined))?.();
  }

  /** Lets other shells know that a step is open. */
  private async announce(limits: Limits): Promise<Release> {
    const { store } = this;
    // A damaged or newer store must not even gain a lock.
    if (!lstatOf(`${store.path}/locks`)) store.readLog();
    await recoverIfAlone(store, limits);
    const release = await store.lock("use", "shared", LOCK_PATIENCE_MS);
    if (!release) throw new Failure("another gitsh is undoing here");
    return release;
  }

  private async look(site: Site, invocation: Invocation, line: string, limits: Limits): Promise<Begun> {
    const order = ++this.begun;
    let [directory, problem, lastTouched]: [string | undefined, unknown, number] = [undefined, undefined, 0];
    try {
      this.open ??= this.announce(limits);
      await this.open;
      lastTouched = lastTouchedIn(this.store.readLog());
      directory = mkdtempSync(`${this.store.directory("open")}/${Date.now()}-`);
    } catch (error) {
      // The look is still taken, to name what the command destroys.
      problem = error;
    }
    const holder = new Holder(directory, causeOf(problem), limits);
    const taken = await takeSnapshot(site, invocation, { line, lastTouched, directory, holder }).catch(
      (error: unknown) => {
        if (directory) remove(directory);
        throw error;
      },
    );
    writeDown(this.store, taken);
    return { ...taken, site, limits, order, problem };
  }

  private async finish(begun: Begun, status: number): Promise<Outcome> {
    const { site, snapshot, directory, limits, order, problem } = begun;
    const found = await compare(site, begun, status);
    const stop = await stopOf(site, snapshot, found.changes, status);
    if (!directory)
      return found.changes.length + found.lost.length > 0 || stop ? unsaved(found, problem) : { isRecorded: true };
    // One at a time, so that the second of two commands in a pipeline finds the first one's step.
    this.saved = Promise.allSettled([this.saved]).then(async (): Promise<Outcome> => {
      const joining = { joins: this.joins, isEarlier: order < this.lastSaved };
      const step = await save(this.store, { snapshot, found, scratch: directory, limits, stop, ...joining });
      remove(directory);
      if (!step) return { isRecorded: true };
      [this.joins, this.lastSaved] = [stop ? undefined : step.number, order];
      this.steps.push(step.number);
      const hint = snapshot.reach.discards
        ? keptNotice(snapshot, found.changes, this.store.changesOf(step))
        : undefined;
      return { isRecorded: true, hint, warning: lossNotice(found.lost) };
    });
    // What is held then stays, and becomes a step as soon as one can be written.
    return this.saved.catch((error: unknown) => unsaved(found, error));
  }
}

function unsaved({ changes, lost }: Findings, error: unknown): Outcome {
  const work = ofKind(changes, "file").filter(({ before }) => before !== null && !isBlob(before));
  const warning = lossNotice([...lost, ...work.map(({ name }) => ({ name, cause: causeOf(error) }))]);
  return { isRecorded: false, warning: warning ?? failureNotice(error) };
}
