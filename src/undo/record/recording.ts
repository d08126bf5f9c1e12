import { mkdtempSync } from "node:fs";
import { basename } from "node:path";
import { Failure } from "../../process/failure.ts";
import { ofKind } from "../change.ts";
import type { Invocation } from "../commands/invocation.ts";
import { causeOf, type Site } from "../site.ts";
import type { Limits } from "../store/limits.ts";
import { LOCK_PATIENCE_MS, lastTouchedIn, type Release, Store } from "../store/store.ts";
import { remove } from "../things/disk.ts";
import { compare } from "./compare.ts";
import { Holder } from "./hold.ts";
import { keptNotice, lossNotice } from "./notices.ts";
import { hasOpenCommands, recover, SNAPSHOT_FILE } from "./recover.ts";
import { save } from "./save.ts";
import { type Taken, takeSnapshot } from "./snapshot.ts";
import { stopOf } from "./stops.ts";

/** What the user should hear once a command has ended. */
export interface Outcome {
  readonly isRecorded: boolean;
  readonly hint?: string;
  readonly warning?: string;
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
  private saved: Promise<void> = Promise.resolve();

  constructor(site: Site) {
    this.store = new Store(site);
  }

  /** Looks at what the command can change. The function that it gives looks again, and keeps the difference. */
  async begin(
    site: Site,
    invocation: Invocation,
    line: string,
    limits: Limits,
  ): Promise<(status: number) => Promise<Outcome>> {
    const order = ++this.begun;
    let [directory, problem, lastTouched]: [string | undefined, string, number] = [undefined, "", 0];
    this.running++;
    try {
      this.open ??= this.announce(limits);
      await this.open;
      lastTouched = lastTouchedIn(this.store.readLog());
      directory = mkdtempSync(`${this.store.directory("open")}/${Date.now()}-`);
    } catch (error) {
      problem = causeOf(error);
    }
    try {
      const holder = new Holder(directory, problem, limits);
      const taken = await takeSnapshot(site, invocation, { line, lastTouched, directory, holder });
      if (directory) this.writeDown(directory, taken);
      return (status) =>
        this.finish(site, taken, { status, order, limits, problem })
          .catch(failed)
          .finally(() => this.running--);
    } catch (error) {
      if (directory) remove(directory);
      this.running--;
      return async () => failed(error);
    }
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
    const alone = hasOpenCommands(this.store) ? await this.store.lock("use", "exclusive", 0) : undefined;
    if (alone) await recover(this.store, limits).finally(alone);
    const release = await this.store.lock("use", "shared", LOCK_PATIENCE_MS);
    if (!release) throw new Failure("another gitsh is undoing here");
    return release;
  }

  private writeDown(directory: string, { snapshot }: Taken): void {
    try {
      this.store.writeJson(`open/${basename(directory)}/${SNAPSHOT_FILE}`, snapshot);
    } catch {
      // It is only read if this shell is killed, and there may be room again once the command has run.
    }
  }

  private async finish(
    site: Site,
    taken: Taken,
    { status, order, limits, problem }: { status: number; order: number; limits: Limits; problem: string },
  ): Promise<Outcome> {
    const { snapshot, directory } = taken;
    const found = await compare(site, taken, status);
    const stop = await stopOf(site, snapshot, found.changes, status);
    const lost = (): string | undefined => (found.lost.length > 0 ? lossNotice(found.lost) : undefined);
    if (!directory) {
      const isRecorded = found.changes.length + found.lost.length === 0 && !stop;
      return isRecorded ? { isRecorded } : { isRecorded, warning: lost() ?? failed(new Failure(problem)).warning };
    }
    // One at a time, so that the second of two commands in a pipeline finds the first one's step.
    const saved = this.saved.then(async () => {
      const joining = { joins: this.joins, isEarlier: order < this.lastSaved };
      const step = await save(this.store, { snapshot, found, scratch: directory, limits, stop, ...joining });
      if (step === "none") return;
      [this.joins, this.lastSaved] = [stop ? undefined : step?.number, order];
      if (step) this.steps.push(step.number);
    });
    this.saved = saved.catch(() => {});
    try {
      await saved;
    } catch (error) {
      const cause = causeOf(error);
      const unsaved = ofKind(found.changes, "file").filter(({ before }) => before && !before.startsWith("blob "));
      found.lost.push(...unsaved.map(({ name }) => ({ name, cause })));
      // What is held stays, and becomes a step as soon as one can be written.
      return { isRecorded: false, warning: lost() ?? failed(error).warning };
    }
    remove(directory);
    return { isRecorded: true, hint: keptNotice(snapshot, found), warning: lost() };
  }
}

function failed(error: unknown): Outcome {
  return { isRecorded: false, warning: `this command is not recorded for :undo: ${causeOf(error)}` };
}
