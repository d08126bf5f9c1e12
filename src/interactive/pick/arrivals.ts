import type { Terminal } from "../../editor/terminal.ts";
import type { Choice } from "../../git/listings/choices.ts";
import type { Choices } from "../../interpreter/builtins/pick-request.ts";
import { RankedRows } from "../../matching/rows.ts";
import { TIER } from "../../matching/tiers.ts";

export const WATCH_INTERVAL_MS = 15;

/** A list's rows, as far as they have come. */
export class Arrivals extends RankedRows<Choice> {
  private readonly reading: Promise<void>;
  private isComplete: boolean = false;
  private failure: { readonly cause: unknown } | undefined;

  constructor(choices: Choices, signal: AbortSignal) {
    super(choices.areHashes ? TIER.otherCase : TIER.subsequence);
    this.reading = this.read(choices, signal);
  }

  get isArriving(): boolean {
    return !this.isComplete;
  }

  /** Throws what the reading failed with. */
  hasEnded(): boolean {
    if (this.failure) throw this.failure.cause;
    return this.isComplete;
  }

  names(indexes: readonly number[]): string[] {
    return indexes.map((index) => this.rows[index]?.name ?? "");
  }

  /** Holds keys back until the last row has come. False if Ctrl-C is among them. */
  async waitForEnd(terminal: Terminal, meanwhile?: () => void): Promise<boolean> {
    const { keyboard } = terminal;
    for (;;) {
      await Promise.race([this.reading, Bun.sleep(WATCH_INTERVAL_MS)]);
      if (this.hasEnded()) return true;
      if (keyboard.skipPast(terminal.controlKeys().interrupt, { pastEnter: true }) || keyboard.closed) return false;
      meanwhile?.();
    }
  }

  private async read(choices: Choices, signal: AbortSignal): Promise<void> {
    try {
      for await (const rows of choices.read(signal)) this.add(rows);
    } catch (cause) {
      this.failure = { cause };
    }
    this.isComplete = true;
  }
}
