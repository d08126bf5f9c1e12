import { TextBuffer } from "./buffer.ts";

/** A place in the history, with the new line after the newest entry. Edits to entries last until the line ends. */
export class HistoryCursor {
  buffer: TextBuffer = new TextBuffer();
  /** How many entries back from the new line. */
  private currentAge: number = 0;
  private readonly visited: Map<number, TextBuffer> = new Map([[0, this.buffer]]);
  private readonly load: () => readonly string[];
  private entries: readonly string[] | undefined;

  constructor(load: () => readonly string[]) {
    this.load = load;
  }

  get age(): number {
    return this.currentAge;
  }

  get oldest(): number {
    this.entries ??= this.load();
    return this.entries.length;
  }

  textAt(age: number): string | undefined {
    const index = this.oldest - age;
    return this.visited.get(age)?.text ?? this.entries?.[index];
  }

  /** Goes as near to `age` as there are entries. False if that is where it was. */
  moveTo(age: number): boolean {
    const target = Math.max(0, Math.min(this.oldest, age));
    if (target === this.currentAge) return false;
    this.buffer = this.visited.get(target) ?? new TextBuffer(this.textAt(target));
    this.buffer.endUndoStep();
    this.visited.set(target, this.buffer);
    this.currentAge = target;
    return true;
  }

  /** The age of the nearest entry beyond `from` that passes the test: older for direction 1, newer for -1. */
  find(from: number, direction: number, test: (text: string) => boolean): number | undefined {
    for (let age = from + direction; ; age += direction) {
      const text = this.textAt(age);
      if (text === undefined) return undefined;
      if (test(text)) return age;
    }
  }
}
