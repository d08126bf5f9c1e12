interface Edit {
  readonly start: number;
  readonly removed: string;
  insertedLength: number;
}

/** Readline undoes typing in runs of this many characters. */
const TYPING_RUN = 20;

/** Text with a cursor, a mark and an undo list. Offsets are in UTF-16 units, and always inside the text. */
export class TextBuffer {
  #text: string;
  /** The text with every step undone. */
  #original: string;
  #cursor: number;
  #mark: number = 0;
  #steps: Edit[][] = [];
  #isStepOpen: boolean = false;

  constructor(text: string = "") {
    this.#text = text;
    this.#original = text;
    this.#cursor = text.length;
  }

  get text(): string {
    return this.#text;
  }

  get cursor(): number {
    return this.#cursor;
  }

  set cursor(offset: number) {
    this.#cursor = this.#inside(offset);
  }

  get mark(): number {
    return this.#mark;
  }

  set mark(offset: number) {
    this.#mark = this.#inside(offset);
  }

  get isEdited(): boolean {
    return this.#steps.length > 0;
  }

  /** Leaves the cursor behind the new text. */
  replace(start: number, end: number, inserted: string): void {
    const removed = this.#text.slice(start, end);
    if (removed !== "" || inserted !== "") this.#record({ start, removed, insertedLength: inserted.length });
    this.#splice(start, end, inserted);
  }

  /** As an undo step of its own, even in the middle of a longer one. */
  replaceApart(start: number, end: number, inserted: string): void {
    this.endUndoStep();
    this.replace(start, end, inserted);
    this.endUndoStep();
  }

  insert(text: string): void {
    this.replace(this.#cursor, this.#cursor, text);
  }

  /** Inserts at once what is undone as if it had come key by key. */
  type(characters: string): void {
    this.endUndoStep();
    let start = this.#cursor;
    for (const character of characters) {
      const step = this.#steps.at(-1);
      const last = step?.length === 1 ? step[0] : undefined;
      const follows = last?.removed === "" && last.start + last.insertedLength === start;
      if (follows && last.insertedLength < TYPING_RUN && character < "\x80") last.insertedLength++;
      else this.#steps.push([{ start, removed: "", insertedLength: character.length }]);
      start += character.length;
    }
    this.#splice(this.#cursor, this.#cursor, characters);
  }

  /** Edits are undone together until this is called. */
  endUndoStep(): void {
    this.#isStepOpen = false;
  }

  undo(): boolean {
    this.endUndoStep();
    const step = this.#steps.pop();
    for (const { start, removed, insertedLength } of step?.reverse() ?? []) {
      this.#splice(start, start + insertedLength, removed);
    }
    return step !== undefined;
  }

  undoAll(): void {
    const first = this.#steps[0]?.[0];
    this.#splice(0, this.#text.length, this.#original);
    this.cursor = first ? first.start + first.removed.length : 0;
    this.forgetUndo();
  }

  forgetUndo(): void {
    this.endUndoStep();
    this.#steps = [];
    this.#original = this.#text;
  }

  #record(edit: Edit): void {
    if (this.#isStepOpen) this.#steps.at(-1)?.push(edit);
    else this.#steps.push([edit]);
    this.#isStepOpen = true;
  }

  #splice(start: number, end: number, inserted: string): void {
    this.#text = this.#text.slice(0, start) + inserted + this.#text.slice(end);
    this.cursor = start + inserted.length;
    this.mark = this.#mark;
  }

  #inside(offset: number): number {
    const clamped = Math.max(0, Math.min(this.#text.length, offset));
    const splitsPair = clamped < this.#text.length && (this.#text.codePointAt(clamped - 1) ?? 0) > 0xffff;
    return splitsPair ? clamped - 1 : clamped;
  }
}
