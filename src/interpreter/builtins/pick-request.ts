import type { Described } from "../../git/listings/looking.ts";

export interface PickRequest {
  readonly choices: readonly Described[];
  readonly prompt: string;
  readonly multiple: boolean;
}

/** Gives the indexes of what the user chose, or undefined if they cancelled. */
export type Picker = (request: PickRequest) => Promise<number[] | undefined>;
