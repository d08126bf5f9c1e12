import { unmistakable } from "../git/listings/paths.ts";
import type { Batch } from "./sources/source.ts";

export interface Candidate {
  /** The whole word, unquoted. */
  readonly word: string;
  readonly label: string;
  readonly batch: Batch;
  /** It is only the start of a word, so no space follows. */
  readonly continues: boolean;
}

/** In order, and each word once. */
export function candidatesOf(batches: readonly Batch[]): Candidate[] {
  const candidates = new Map<string, Candidate>();
  for (const batch of batches) {
    const { lead = "", names, continues, arePaths } = batch;
    for (const label of names) {
      const word = arePaths && lead === "" ? unmistakable(label) : lead + label;
      if (!candidates.has(word))
        candidates.set(word, { word, label, batch, continues: continues?.(label) ?? label.endsWith("/") });
    }
  }
  return [...candidates.values()];
}

export function commonPrefix(words: readonly string[]): string {
  let prefix = words[0] ?? "";
  for (const word of words) {
    while (!word.startsWith(prefix)) prefix = prefix.slice(0, -1);
  }
  return prefix.isWellFormed() ? prefix : prefix.slice(0, -1);
}

/** For each word, the first description that a batch has for it. */
export async function describeWords(batches: readonly Batch[], words: readonly string[]): Promise<string[]> {
  const undescribed = new Set(words);
  const found = new Map<string, string>();
  for (const { lead = "", names, describe } of batches) {
    const wanted = names.filter((name) => undescribed.has(lead + name));
    if (!describe || wanted.length === 0) continue;
    (await describe(wanted)).forEach((description, index) => {
      if (!description) return;
      found.set(lead + wanted[index], description);
      undescribed.delete(lead + wanted[index]);
    });
  }
  return words.map((word) => found.get(word) ?? "");
}
