import type { Choice } from "../../git/listings/choices.ts";

/** A list to choose from. */
export interface Choices {
  /** The rows, some at a time. It ends early once the signal is aborted. */
  read(signal: AbortSignal): AsyncIterable<readonly Choice[]>;
  /** Raw lines about one row. */
  preview?(choice: Choice, signal: AbortSignal): Promise<string[]>;
  /** Only the start of such a name means anything. */
  readonly areHashes?: boolean;
}

export interface PickRequest {
  readonly choices: Choices;
  readonly prompt: string;
  readonly multiple: boolean;
  /** What the filter starts as. */
  readonly filter?: string;
  /** The line that the choice is for, to keep in sight. */
  readonly context?: string;
}

/** Gives the names that the user chose: none if the list turned out empty, and undefined if they cancelled. */
export type Picker = (request: PickRequest) => Promise<string[] | undefined>;
