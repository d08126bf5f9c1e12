import { ask, type Git } from "../git.ts";

/** A guarded git, and the signal that stops it. */
export interface Asker {
  readonly git: Git;
  readonly signal: AbortSignal;
}

export interface Described {
  readonly name: string;
  readonly description: string;
}

/** The records of git's answer, each ended by `end`. None if git failed. */
export async function records({ git, signal }: Asker, args: readonly string[], end: string): Promise<string[]> {
  return (await ask(git, args, { signal }))?.split(end).slice(0, -1) ?? [];
}

/** The two sides of the first `separator`. */
export function described(record: string, separator: string): Described {
  const [name = "", ...rest] = record.split(separator);
  return { name, description: rest.join(separator) };
}
