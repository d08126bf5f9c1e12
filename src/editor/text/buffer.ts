interface Edit {
  readonly start: number;
  readonly removed: string;
  insertedLength: number;
}

/** Readline undoes typing in runs of this many characters. */
const TYPING_RUN = 20;

/** Text with a cursor, a mark and an undo list. Offsets are in UTF-16 units, and always inside the text. */
export class TextBuffer {
  private content: string;
  /** The text with every step undone. */
  private original: string;
  private cursorOffset: number;
  private markOffset: number = 0;
  private steps: Edit[][] = [];
  private isStepOpen: boolean = false;

  constructor(text: string = "") {
    this.content = text;
    this.original = text;
    this.cursorOffset = text.length;
  }

  get text(): string {
    return this.content;
  }

  get cursor(): number {
    return this.cursorOffset;
  }

  set cursor(offset: number) {
    this.cursorOffset = this.inside(offset);
  }

  get mark(): number {
    return this.markOffset;
  }

  set mark(offset: number) {
    this.markOffset = this.inside(offset);
  }

  get isEdited(): boolean {
    return this.steps.length > 0;
  }

  /** Leaves the cursor behind the new text. */
  replace(start: number, end: number, inserted: string): void {
    const removed = this.content.slice(start, end);
    if (removed !== "" || inserted !== "") this.record({ start, removed, insertedLength: inserted.length });
    this.splice(start, end, inserted);
  }

  /** As an undo step of its own, even in the middle of a longer one. */
  replaceApart(start: number, end: number, inserted: string): void {
    this.endUndoStep();
    this.replace(start, end, inserted);
    this.endUndoStep();
  }

  insert(text: string): void {
    this.replace(this.cursorOffset, this.cursorOffset, text);
  }

  /** Inserts at once what is undone as if it had come key by key. */
  type(characters: string): void {
    this.endUndoStep();
    let start = this.cursorOffset;
    for (const character of characters) {
      const step = this.steps.at(-1);
      const last = step?.length === 1 ? step[0] : undefined;
      const follows = last?.removed === "" && last.start + last.insertedLength === start;
      if (follows && last.insertedLength < TYPING_RUN && character < "\x80") last.insertedLength++;
      else this.steps.push([{ start, removed: "", insertedLength: character.length }]);
      start += character.length;
    }
    this.splice(this.cursorOffset, this.cursorOffset, characters);
  }

  /** Edits are undone together until this is called. */
  endUndoStep(): void {
    this.isStepOpen = false;
  }

  undo(): boolean {
    this.endUndoStep();
    const step = this.steps.pop();
    for (const { start, removed, insertedLength } of step?.reverse() ?? []) {
      this.splice(start, start + insertedLength, removed);
    }
    return step !== undefined;
  }

  undoAll(): void {
    const first = this.steps[0]?.[0];
    this.splice(0, this.content.length, this.original);
    this.cursor = first ? first.start + first.removed.length : 0;
    this.forgetUndo();
  }

  forgetUndo(): void {
    this.endUndoStep();
    this.steps = [];
    this.original = this.content;
  }

  private record(edit: Edit): void {
    if (this.isStepOpen) this.steps.at(-1)?.push(edit);
    else this.steps.push([edit]);
    this.isStepOpen = true;
  }

  private splice(start: number, end: number, inserted: string): void {
    this.content = this.content.slice(0, start) + inserted + this.content.slice(end);
    this.cursor = start + inserted.length;
    this.mark = this.markOffset;
  }

  private inside(offset: number): number {
    const clamped = Math.max(0, Math.min(this.content.length, offset));
    const splitsPair = clamped < this.content.length && (this.content.codePointAt(clamped - 1) ?? 0) > 0xffff;
    return splitsPair ? clamped - 1 : clamped;
  }
}
