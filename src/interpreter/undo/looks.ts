// Looks that no command asks for: timed ones, checkpoints, and the head start for a program that is being typed.

import { printable } from "../../editor/printable.ts";
import { writeMessage } from "../../process/descriptors.ts";
import {
  askEarly,
  checkpoint,
  dearMs,
  endNamedSteps,
  hasNamedStep,
  lossesAfter,
  programEffects,
  Rhythm,
  type Store,
} from "../../undo/record.ts";
import { currentConfig } from "../git/choose.ts";
import { noticeAtPrompt } from "../notices.ts";
import type { Shell } from "../shell.ts";
import { memoryOf } from "./memory.ts";
import { undoSettingsIn } from "./settings.ts";
import { guardedStore, inExistingDirectory } from "./stores.ts";

/** After the shell has come to a directory. Long enough to leave its first prompt and Tab the processor. */
const FIRST_LOOK_MS = 500;
const LONGEST_TIMER_MS = 3_600_000;
const LONGEST_NAME = 500;

/** Whichever shell or checkpoint found them. */
export function tellOfLosses({ session }: Shell, store: Store): void {
  const { told, began } = memoryOf(session);
  for (const { number } of lossesAfter(store, began)) {
    const key = `${number} ${store.path}`;
    // It may have been undone by the time of the next prompt.
    const find = async (): Promise<string | undefined> =>
      lossesAfter(store, began).find((step) => step.number === number)?.loss;
    if (!told.has(key)) noticeAtPrompt(session, key, find);
    told.add(key);
  }
}

export class TimedLooks {
  private readonly rhythm: Rhythm = new Rhythm();
  private timer: Timer | undefined = undefined;
  private isLooking: boolean = false;
  private place: string = "";

  constructor(private readonly shell: Shell) {
    memoryOf(shell.session);
  }

  /** At each prompt: the last line may have gone to another work tree, or changed the settings. */
  async follow(promptTime: number): Promise<void> {
    const { intervalMs } = await undoSettingsIn(await currentConfig(this.shell));
    const place = `${intervalMs} ${this.shell.scope.cwd}`;
    if (place !== this.place || !this.timer) this.wait(FIRST_LOOK_MS);
    // Any typed line ends a step of `--checkpoint`. One that changes things has done so already.
    const store = this.place ? await guardedStore(this.shell) : undefined;
    this.place = place;
    if (store && hasNamedStep(store, promptTime)) await endNamedSteps(store);
  }

  /** A look that is under way behind the prompt would otherwise count as a killed shell's. */
  async end(): Promise<void> {
    clearTimeout(this.timer);
    await memoryOf(this.shell.session).behind;
  }

  private wait(ms: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.beat(), Math.min(ms, LONGEST_TIMER_MS)).unref();
  }

  private async beat(): Promise<void> {
    if (this.isLooking) return this.wait(FIRST_LOOK_MS);
    const [shell, { timer }] = [inExistingDirectory(this.shell), this];
    this.isLooking = true;
    let waitMs = 0;
    try {
      waitMs = (await undoSettingsIn(await currentConfig(shell))).intervalMs;
      const store = waitMs > 0 ? await guardedStore(shell) : undefined;
      if (store?.repo.workTree) waitMs = await this.rhythm.beat(store, waitMs);
      if (store) tellOfLosses(shell, store);
    } catch {
      // Nobody asked for this look. What is wrong with the store is told at the next command that needs it.
    }
    this.isLooking = false;
    if (this.timer !== timer) return;
    if (waitMs > 0) this.wait(waitMs);
    else this.timer = undefined;
  }
}

/** Where a look is dear, begins the one before a program while its line is still being typed. */
export async function anticipateProgram(shell: Shell, words: readonly string[]): Promise<void> {
  if (!programEffects(words, shell.scope.cwd, shell.scope.env)?.looks) return;
  const store = await guardedStore(shell);
  await memoryOf(shell.session).behind;
  if (store && dearMs(store.repo) > 0) askEarly(store.repo);
}

/** `gitsh --checkpoint`. It never fails, so that no tool's hook is blocked by it. */
export async function runCheckpoint(shell: Shell, name: string | undefined, showsNotices: boolean): Promise<number> {
  try {
    const began = Date.now();
    const store = await guardedStore(shell);
    const outcomes = store?.repo.workTree ? await checkpoint(store, name?.slice(0, LONGEST_NAME)) : [];
    if (!store || !showsNotices) return 0;
    const notices = [
      ...lossesAfter(store, began).map(({ loss }) => loss),
      ...outcomes.flatMap(({ hint, warning }) => [hint, warning]),
    ];
    // The lines of `--init` define `undo`.
    for (const notice of notices)
      if (notice) await writeMessage(2, `gitsh: ${printable(notice).replace(/ :undo\b/g, " undo")}\n`);
  } catch {
    // `:undo` says what is wrong with the store.
  }
  return 0;
}
