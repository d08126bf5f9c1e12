import type { Environment } from "../../process/command.ts";
import type { Store } from "../store/store.ts";
import { Command, type Intention } from "./command.ts";
import { DIED } from "./ending.ts";
import { failureNotice } from "./notices.ts";
import { LONGEST_PROGRAM_MS } from "./open.ts";
import type { Outcome } from "./save.ts";

/** A command that has begun. Nothing here fails: the command must run. */
interface Started {
  readonly command: Command;
  /** Looks again, and keeps the difference. */
  finish(status: number): Promise<Outcome>;
}

/** Programs that follow each other share the looks before and after them. */
interface Programs {
  started: Promise<Started>;
  running: number;
  readonly timer: Timer;
}

/** The commands of one line in one work tree. */
export class Recording {
  /** The line has several where a push parts them. */
  readonly steps: number[] = [];
  private joins: number | undefined = undefined;
  private begun: number = 0;
  private lastSaved: number = 0;
  private programs: Programs | undefined = undefined;
  private ending: Promise<void> = Promise.resolve();

  /** `hear` gets the outcome of programs, which may end long after they began. */
  constructor(private readonly hear: (outcome: Outcome) => Promise<void>) {}

  /** Runs a git command, to whose environment `run` adds what it is given. */
  async git(
    store: Store,
    intention: Intention,
    run: (env: Environment | undefined) => Promise<number>,
    hear: (outcome: Outcome) => Promise<void>,
  ): Promise<number> {
    await this.endPrograms();
    const { command, finish } = await this.start(store, intention);
    let status = DIED;
    try {
      status = await run(command.env);
      return status;
    } finally {
      await hear(await finish(status));
    }
  }

  async program(store: Store, intention: Intention, run: () => Promise<number>): Promise<number> {
    await this.ending;
    const isFirst = !this.programs;
    this.programs ??= {
      started: this.start(store, intention),
      running: 0,
      timer: setTimeout(() => this.endNow(), LONGEST_PROGRAM_MS),
    };
    const { programs } = this;
    programs.running++;
    try {
      if (!isFirst)
        programs.started = programs.started.then((started) =>
          started.command.widen(intention).then(
            () => started,
            () => started,
          ),
        );
      await programs.started;
      return await run();
    } finally {
      programs.running--;
    }
  }

  /** Unless one of them still runs. */
  endPrograms(): Promise<void> {
    if (this.programs?.running === 0) this.endNow();
    return this.ending;
  }

  /** A later command begins another step. */
  async endStep(): Promise<void> {
    await this.endPrograms();
    this.joins = undefined;
  }

  private endNow(): void {
    const { programs } = this;
    if (!programs) return;
    this.programs = undefined;
    clearTimeout(programs.timer);
    this.ending = programs.started.then(({ finish }) => finish(0)).then(this.hear);
  }

  private async start(store: Store, intention: Intention): Promise<Started> {
    const [command, order] = [new Command(store, intention), ++this.begun];
    const [begun] = await Promise.allSettled([command.begin()]);
    const finish = async (status: number): Promise<Outcome> => {
      // What kept git from answering has most likely stopped the command too, which has said why.
      if (begun.status === "rejected")
        return { isRecorded: false, warning: status === DIED ? undefined : failureNotice(begun.reason) };
      const outcome = await command.finish(status, () => ({ joins: this.joins, isEarlier: order < this.lastSaved }));
      if (outcome.step) {
        [this.joins, this.lastSaved] = [outcome.step.isPush ? undefined : outcome.step.number, order];
        this.steps.push(outcome.step.number);
      }
      return outcome;
    };
    return {
      command,
      finish: (status) =>
        finish(status).catch((error: unknown) => ({ isRecorded: false, warning: failureNotice(error) })),
    };
  }
}
