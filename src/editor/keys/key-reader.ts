import type { LineResult } from "../host.ts";
import type { ControlKeys } from "../terminal.ts";
import { ESCAPE, ESCAPE_TIMEOUT_MS, isUnfinishedSequence, type Keyboard, PASTE_END, PASTE_START } from "./keyboard.ts";
import { type Binding, isText, type Keymap } from "./keymap.ts";

/** Thrown to end the line, from however deep in a command that was reading keys. */
export class LineEnded {
  constructor(readonly result: LineResult) {}
}

export interface Key {
  readonly keys: string;
  /** Undefined if the keys are not bound. */
  readonly command: string | undefined;
}

export interface KeyOptions {
  readonly timeoutMs: number;
  /** Escape has a meaning of its own just now, so it is not only the start of a Meta key. */
  readonly escapeAlone: boolean;
}

export interface KeyReaderHooks {
  /** No key is waiting: the time to paint. */
  idle(): void;
  suspend(): void;
}

const QUIT = "\x1c";
const LONGEST_RUN = 65536;

/** Turns characters into the keys of a keymap. */
export class KeyReader {
  private readonly keyboard: Keyboard;
  readonly control: ControlKeys;
  private readonly hooks: KeyReaderHooks;
  /** What was read since it was set to a string, for keyboard macros. */
  recording: string | undefined;

  constructor(keyboard: Keyboard, control: ControlKeys, hooks: KeyReaderHooks) {
    this.keyboard = keyboard;
    this.control = control;
    this.hooks = hooks;
  }

  /** The next character whatever it is, or the code that starts a paste; undefined if none comes in time. */
  async literal(timeoutMs: number = Number.POSITIVE_INFINITY): Promise<string | undefined> {
    let character = this.keyboard.poll();
    if (character === undefined) {
      this.hooks.idle();
      character = await (Number.isFinite(timeoutMs) ? this.keyboard.nextWithin(timeoutMs) : this.keyboard.next());
    }
    if (character === undefined && this.keyboard.closed) throw new LineEnded({ kind: "end" });
    // Were a half-typed command to take the Escape, the pasted text would run as keys.
    if (character === ESCAPE && this.keyboard.skip(PASTE_START.slice(1))) character = PASTE_START;
    this.record(character ?? "");
    return character;
  }

  /** The character that a command such as vi's `f` is about. Undefined for Escape, a special key or a paste. */
  async argument(): Promise<string | undefined> {
    const character = (await this.character()) ?? "";
    if (!character.startsWith(ESCAPE)) return character;
    this.unread(character);
    if (character === ESCAPE) this.record((await this.keyboard.nextKey()) ?? "");
    return undefined;
  }

  async key(keymap: Keymap, options: KeyOptions): Promise<Key> {
    for (;;) {
      const { keys, binding } = await this.match(keymap, options);
      if (typeof binding !== "object") return { keys, command: binding };
      this.forget(keys);
      if (!this.keyboard.playMacro(binding.macro)) return { keys, command: undefined };
    }
  }

  /** The plain text that is already waiting, so that a flood of it costs one edit. */
  waitingText(keymap: Keymap): string {
    let text = "";
    while (text.length < LONGEST_RUN) {
      const character = this.keyboard.poll();
      if (character === undefined) break;
      if (!isText(character) || keymap.isPrefix(character) || this.lookUp(keymap, character) !== "self-insert") {
        this.keyboard.unread(character);
        break;
      }
      text += character;
    }
    this.record(text);
    return text;
  }

  async paste(): Promise<string> {
    const text = await this.keyboard.readPaste();
    this.record(text + PASTE_END);
    return text.replace(/\r\n?/g, "\n");
  }

  unread(keys: string): void {
    this.forget(keys);
    this.keyboard.unread(keys);
  }

  private async character(timeoutMs?: number): Promise<string | undefined> {
    for (;;) {
      const character = await this.literal(timeoutMs);
      if (character === this.control.interrupt) throw new LineEnded({ kind: "interrupted" });
      if (character === this.control.suspend) this.hooks.suspend();
      else if (character !== QUIT) return character;
    }
  }

  /** The longest bound sequence. What was read beyond it is handed back. */
  private async match(keymap: Keymap, options: KeyOptions): Promise<{ keys: string; binding: Binding | undefined }> {
    let keys = "";
    let match: { keys: string; binding: Binding | undefined } | undefined;
    do {
      const isLoneEscape = keys === ESCAPE && options.escapeAlone;
      const timeoutMs = isLoneEscape ? ESCAPE_TIMEOUT_MS : match && options.timeoutMs;
      const character = await this.character(timeoutMs);
      if (character === undefined) break;
      if (keys !== "" && (character === PASTE_START || (isLoneEscape && character === ESCAPE))) {
        this.unread(character);
        break;
      }
      keys += character;
      const binding = this.lookUp(keymap, keys);
      if (binding || (keys === ESCAPE && options.escapeAlone)) match = { keys, binding };
    } while (keymap.isPrefix(keys));

    if (match?.keys === keys) return match;
    if (/^\x1b\x1b?[[O]./.test(keys) || !match) return { keys: await this.restOfSequence(keys), binding: undefined };
    this.unread(keys.slice(match.keys.length));
    return match;
  }

  /** An unbound special key is dropped whole, or its tail would be taken for text. */
  private async restOfSequence(start: string): Promise<string> {
    let keys = start;
    while (isUnfinishedSequence(keys)) keys += (await this.character(ESCAPE_TIMEOUT_MS)) ?? "~";
    return keys;
  }

  private lookUp(keymap: Keymap, keys: string): Binding | undefined {
    // The usual keys for these are in the keymaps, where an inputrc may have changed them.
    if (keys === this.control.erase && keys !== "\x7f" && keys !== "\b") return "backward-delete-char";
    if (keys === this.control.kill && keys !== "\x15") return "unix-line-discard";
    if (keys === this.control.eraseWord && keys !== "\x17") return "unix-word-rubout";
    const isShiftedMeta = keys.length === 2 && /^[\x1b\x18][A-Z]/.test(keys) && !keymap.isPrefix(keys);
    return keymap.lookUp(keys) ?? (isShiftedMeta ? keymap.lookUp(keys.toLowerCase()) : undefined);
  }

  private record(keys: string): void {
    if (this.recording !== undefined) this.recording += keys;
  }

  private forget(keys: string): void {
    if (keys !== "") this.recording = this.recording?.slice(0, -keys.length);
  }
}
