import type { Prompt } from "./host.ts";
import { type Key, KeyReader } from "./keys/key-reader.ts";
import type { Keymap, KeymapName } from "./keys/keymap.ts";
import type { Variables } from "./keys/variables.ts";
import type { OpenMenu } from "./open-menu.ts";
import type { Session } from "./session.ts";
import type { TextBuffer } from "./text/buffer.ts";
import { HistoryCursor } from "./text/history-cursor.ts";
import { editingView, finalView, type Overlay } from "./view.ts";

export interface Invocation extends Key {
  /** 1 unless a numeric argument was typed. */
  readonly count: number;
  readonly hasCount: boolean;
}

/** Returns false to ring the bell. */
export type Command = (line: Line, invocation: Invocation) => boolean | Promise<boolean>;
export type Commands = Readonly<Record<string, Command>>;

/** What a command leaves for the very next one to carry on with. */
export type Sequel =
  | { readonly kind: "kill" }
  | { readonly kind: "yank"; readonly start: number }
  | { readonly kind: "column"; readonly column: number }
  | { readonly kind: "search"; readonly pattern: string; readonly age: number }
  | {
      readonly kind: "argument";
      readonly age: number;
      readonly direction: number;
      readonly word: number;
      readonly inserted: boolean;
    }
  | { readonly kind: "cycle"; readonly step: (count: number) => boolean };

/** For vi's `.`. */
export interface Change {
  readonly apply: (count: number) => boolean;
  count: number;
  /** What was typed, if the change went into insert mode. */
  typed: string;
  /** The count repeats what was typed, there being no motion for it to apply to. */
  readonly countsText?: boolean;
}

/** A candidate that was selected in the menu, and the macro that was playing then. */
export interface Choice {
  readonly take: () => void;
  readonly macro: number | undefined;
}

/** The state of the line being edited. */
export class Line {
  readonly session: Session;
  readonly keys: KeyReader;
  readonly history: HistoryCursor;
  prompt: Prompt;
  mode: KeymapName = "emacs";
  /** While typing overwrites: what each key replaced. */
  overwritten: string[] | undefined;
  overlay: Overlay | undefined;
  menu: OpenMenu | undefined;
  choice: Choice | undefined;
  /** From the command before this one, and for the one after it. */
  prequel: Sequel | undefined;
  sequel: Sequel | undefined;
  lastChange: Change | undefined;
  /** Where vi's insert mode began, while it lasts. */
  insertionStart: number | undefined;
  /** The entry that a non-incremental search last copied into the line. */
  foundAge: number | undefined;
  hasLeftInsertMode: boolean = false;
  readonly viMarks: Map<string, number> = new Map();
  /** False while another program has the terminal, and once the line has ended. */
  private isDrawn: boolean = false;

  /** Takes the terminal. */
  constructor(session: Session, prompt: Prompt) {
    this.session = session;
    this.prompt = prompt;
    this.history = new HistoryCursor(() => session.host.history());
    // First, since that is when a child's `stty` is noticed.
    this.takeTerminal();
    this.keys = new KeyReader(session.terminal.keyboard, session.terminal.controlKeys(), {
      idle: () => this.paint(),
      suspend: () => this.suspend(),
    });
  }

  get buffer(): TextBuffer {
    return this.history.buffer;
  }

  get variables(): Variables {
    return this.session.configuration.variables;
  }

  get keymap(): Keymap {
    return this.session.configuration.keymaps[this.mode];
  }

  get isOnScreen(): boolean {
    return this.isDrawn;
  }

  readKey({
    escapeAlone = false,
    keymap = this.keymap,
  }: {
    escapeAlone?: boolean;
    keymap?: Keymap;
  } = {}): Promise<Key> {
    return this.keys.key(keymap, { timeoutMs: this.variables["keyseq-timeout"], escapeAlone });
  }

  paint(): void {
    if (!this.isDrawn) return;
    this.session.display.paint(editingView(this));
    this.menu?.catchUp();
    this.session.host.anticipate?.(this.buffer.text);
  }

  ring(): void {
    this.session.display.ring(this.variables["bell-style"]);
  }

  takeTerminal(): void {
    const { terminal, display } = this.session;
    terminal.raw({ bracketedPaste: this.variables["enable-bracketed-paste"] && !display.isDumb });
    if (!this.isDrawn) display.begin();
    this.isDrawn = true;
  }

  /** Leaves the text on the screen with `ending` behind it, or else nothing. */
  releaseTerminal(ending?: string): void {
    const { terminal, display } = this.session;
    this.isDrawn = false;
    try {
      if (ending === undefined) display.erase();
      else display.finish(finalView(this, ending));
    } finally {
      terminal.restore();
    }
  }

  /** Makes way for something else that reads keys. */
  leaveScreen(): void {
    this.isDrawn = false;
    this.session.display.erase();
  }

  closeMenu(): void {
    this.menu?.close();
    this.menu = undefined;
  }

  private suspend(): void {
    this.releaseTerminal("^Z");
    this.session.terminal.suspend();
    this.takeTerminal();
  }
}
