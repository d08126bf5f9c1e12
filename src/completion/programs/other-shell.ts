import type { Described } from "../../git/listings/records.ts";
import type { Command } from "../../process/command.ts";

export interface Answer extends Described {
  /** It is only the start of a word. */
  readonly continues: boolean;
}

/** A shell that knows how to complete programs' arguments. */
export interface OtherShell {
  /** What asks it about the last of `words`, which are spelled for a shell. Undefined if it is not installed. */
  command(where: Pick<Command, "env" | "cwd">, words: readonly string[]): string[] | undefined;
  /** Whole words, from its output and the word that was typed. */
  read(lines: readonly string[], typed: string): Answer[];
}
