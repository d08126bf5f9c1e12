import type { Terminal } from "./terminal.ts";

/** UTF-16 offsets; `end` is exclusive. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

/** A stretch of the buffer, and the SGR sequence that colours it. */
export interface Span extends Stretch {
  readonly style: string;
}

/** A stretch of the buffer, and what to put in its place. */
export interface Edit extends Stretch {
  readonly text: string;
}

export const PICK_LISTS = ["branch", "tag", "commit", "stash", "file", "step", "history"] as const;

export type PickList = (typeof PICK_LISTS)[number];

export interface ListRequest {
  readonly list: PickList;
  readonly text: string;
  readonly cursor: number;
  /** Lent in raw mode, with the line off the screen. */
  readonly terminal: Terminal;
}

/** The characters that matched what was typed. */
export interface Matched {
  readonly label: readonly Stretch[];
  readonly description: readonly Stretch[];
}

export interface Candidate {
  /** What the menu shows: raw text, which may hold control characters. */
  readonly label: string;
}

/** What Tab can put in place of the buffer's `start` to `end`. */
export interface Completion {
  readonly start: number;
  readonly end: number;
  /** In menu order. There may be tens of thousands. */
  readonly candidates: readonly Candidate[];
  /** Even an only candidate must be chosen from the menu. */
  readonly isGuess?: boolean;
  /** The replacement that adds the candidates' common prefix, if they have one to add. */
  readonly commonPrefix: string | undefined;
  /** The replacement for one candidate: quoted, with its closing quote and space. */
  replacement(index: number): string;
  matched?(index: number, description: string): Matched;
  /** Raw descriptions for the candidates on show, empty where there is none. Never rejects. */
  describe(indexes: readonly number[]): Promise<string[]>;
}

export interface CompletionRequest {
  readonly text: string;
  readonly cursor: number;
  readonly ignoreCase: boolean;
  /** `-` and `_` are alike too. */
  readonly mapCase?: boolean;
  /** Aborted by Ctrl-C. */
  readonly signal: AbortSignal;
  /** The user has typed on, so what is slow and can be done without should be. */
  hasKeyWaiting?(): boolean;
}

/** SGR sequences, each empty where there is no colour. */
export interface EditorStyles {
  readonly suggestion: string;
  readonly description: string;
  readonly selection: string;
  readonly match: string;
}

/** All that the editor knows of the program it edits for. */
export interface EditorHost {
  /** Oldest first. Asked for only when a key needs it. */
  history(): readonly string[];
  /** False if Enter should continue the text on another line. */
  isComplete(text: string): boolean | Promise<boolean>;
  /** The words of a history entry as they were typed, for `yank-last-arg`. */
  words(entry: string): string[];
  /** In order and not overlapping. */
  highlight(text: string): readonly Span[];
  /** A whole entry that starts with `text`. */
  suggest(text: string): string | undefined;
  complete(request: CompletionRequest): Promise<Completion>;
  /** Told of the text after each drawing, so that it can get ready for a Tab. */
  anticipate?(text: string): void;
  /**
   * What shorthands stand for, in order: those that end within `typed`, or at Enter all of them.
   * Undefined if one stands for nothing, so that the line must not run.
   */
  expand(text: string, typed?: Stretch): readonly Edit[] | undefined;
  /** Undefined if nothing was chosen. */
  pick(request: ListRequest): Promise<Edit | undefined>;
  /** Called with the terminal in its normal mode. Undefined if the user's editor failed. */
  editExternally(text: string): Promise<string | undefined>;
  /** The decoded text of an inputrc file, or undefined if it cannot be read. */
  readFile(path: string): string | undefined;
}

/** Trusted text, with SGR and OSC sequences and line breaks, sent to the terminal as it is. */
export interface Prompt {
  readonly text: string;
  readonly continuation: string;
  readonly styles: EditorStyles;
}

export type LineResult =
  { readonly kind: "line"; readonly text: string } | { readonly kind: "interrupted" } | { readonly kind: "end" };
