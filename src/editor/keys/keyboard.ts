export interface ByteSource {
  /** Up to `limit` bytes that are waiting now: none if there are none, and undefined if the terminal is gone. */
  take(limit: number): Uint8Array | undefined;
  /** Waits for one byte. Undefined if the terminal is gone. */
  wait(): Promise<Uint8Array | undefined>;
}

export const ESCAPE = "\x1b";
export const PASTE_START = "\x1b[200~";
export const PASTE_END = "\x1b[201~";

/** How long the rest of an escape sequence may lag behind, where Escape alone has a meaning too. */
export const ESCAPE_TIMEOUT_MS = 50;
const POLL_INTERVAL_MS = 4;
const LONGEST_SEQUENCE = 64;
/** Only a line or a paste longer than this is read in chunks, at the risk of taking keys from beyond its end. */
const FLOOD = 4096;
const STALLED_PASTE_MS = 1000;
const CTRL_C = "\x03";
const MACROS_PER_KEY = 100;

/** True for the start of a terminal's code for one key: `ESC [ 1 ;`, `ESC O`, or the Linux console's `ESC [ [`. */
export function isUnfinishedSequence(keys: string): boolean {
  return keys.length < LONGEST_SEQUENCE && /^\x1b\x1b?(?:\[[0-?]*|\[\[|O[0-9;]*)$/.test(keys);
}

function firstCharacter(text: string): string {
  return text.slice(0, (text.codePointAt(0) ?? 0) > 0xffff ? 2 : 1);
}

/** Turns bytes into characters. It reads a byte at a time, because what follows Enter belongs to the command. */
export class Keyboard {
  closed: boolean = false;
  private readonly source: ByteSource;
  private readonly decoder: TextDecoder = new TextDecoder("utf-8", { ignoreBOM: true });
  private midCharacter: boolean = false;
  /** From macros, or handed back. */
  private replayed: string = "";
  private typed: string = "";
  private macrosPlayed: number = 0;
  private keysThatPlayedMacros: number = 0;
  /** Characters since the last control character. */
  private unbroken: number = 0;

  constructor(source: ByteSource) {
    this.source = source;
  }

  /** While characters come from a macro, a number that tells this playing of it from any other. */
  get macro(): number | undefined {
    return this.macrosPlayed > 0 ? this.keysThatPlayedMacros : undefined;
  }

  /** What has been read from the terminal, and not yet taken. */
  get waiting(): string {
    return this.typed;
  }

  /** The next character, if it has arrived. */
  poll(): string | undefined {
    if (this.replayed !== "") {
      const character = firstCharacter(this.replayed);
      this.replayed = this.replayed.slice(character.length);
      return character;
    }
    while (this.typed === "") if (!this.receive(this.takeAfter(this.unbroken))) return undefined;
    const character = firstCharacter(this.typed);
    this.typed = this.typed.slice(character.length);
    this.macrosPlayed = 0;
    this.unbroken = character < " " ? 0 : this.unbroken + 1;
    return character;
  }

  /** Undefined if the terminal is gone. */
  async next(): Promise<string | undefined> {
    for (;;) {
      const character = this.poll();
      if (character !== undefined || this.closed) return character;
      this.receive(await this.source.wait());
    }
  }

  /** Polls, since a read cannot be called off and would take the next command's first key. */
  async nextWithin(timeoutMs: number): Promise<string | undefined> {
    const deadline = performance.now() + timeoutMs;
    for (;;) {
      const character = this.poll();
      if (character !== undefined || this.closed || performance.now() >= deadline) return character;
      await Bun.sleep(POLL_INTERVAL_MS);
    }
  }

  /** One whole key: a character, Escape alone, or an escape sequence. Undefined if the terminal is gone. */
  async nextKey(): Promise<string | undefined> {
    let key = await this.next();
    while (key !== undefined && (key === ESCAPE || isUnfinishedSequence(key))) {
      const character = await this.nextWithin(ESCAPE_TIMEOUT_MS);
      if (character === undefined) break;
      if (character < " " || (key === ESCAPE && !isUnfinishedSequence(key + character))) {
        this.unread(character);
        break;
      }
      key += character;
    }
    return key;
  }

  /** Takes these characters if they are the next to have arrived. */
  skip(expected: string): boolean {
    let seen = "";
    while (seen !== expected) {
      const character = this.poll();
      seen += character ?? "";
      if (character === undefined || !expected.startsWith(seen)) {
        this.unread(seen);
        return false;
      }
    }
    return true;
  }

  unread(characters: string): void {
    this.replayed = characters + this.replayed;
  }

  /** False, with all macro text dropped, once macros have called each other too often. */
  playMacro(text: string): boolean {
    if (this.macrosPlayed === 0) this.keysThatPlayedMacros++;
    const allowed = ++this.macrosPlayed <= MACROS_PER_KEY;
    this.replayed = allowed ? text + this.replayed : "";
    return allowed;
  }

  stopMacro(): void {
    if (this.macrosPlayed > 0) this.replayed = "";
  }

  /** Looks ahead for a key. If it is there, takes it and drops all that came before it. */
  skipPast(key: string, { pastEnter }: { readonly pastEnter: boolean }): boolean {
    let atEnter = /[\r\n]/.test(this.replayed + this.typed);
    while (pastEnter || !atEnter) {
      const bytes = this.source.take(1);
      if (!this.receive(bytes)) break;
      atEnter = bytes?.[0] === 0x0d || bytes?.[0] === 0x0a;
    }
    const index = key === "" ? -1 : this.typed.indexOf(key);
    if (index < 0) return false;
    this.replayed = "";
    this.typed = this.typed.slice(index + key.length);
    return true;
  }

  /** The rest of a bracketed paste. */
  async readPaste(): Promise<string> {
    let pasted = "";
    let tail = this.replayed;
    this.replayed = "";
    for (;;) {
      tail += this.typed;
      this.typed = "";
      const end = tail.indexOf(PASTE_END);
      if (end >= 0) {
        this.typed = tail.slice(end + PASTE_END.length);
        return pasted + tail.slice(0, end);
      }
      if (this.closed) return pasted + tail;
      pasted += tail.slice(0, -PASTE_END.length);
      tail = tail.slice(-PASTE_END.length);
      if (this.receive(this.takeAfter(pasted.length)) || this.closed) continue;
      if (tail.endsWith(CTRL_C)) {
        const character = await this.nextWithin(STALLED_PASTE_MS);
        // With nothing behind it, this Ctrl-C is no part of the paste: the end of that was lost.
        if (character === undefined) tail = tail.slice(0, -1) + PASTE_END + CTRL_C;
        else tail += character;
      } else this.receive(await this.source.wait());
    }
  }

  private takeAfter(length: number): Uint8Array | undefined {
    return this.source.take(length < FLOOD ? 1 : FLOOD);
  }

  private receive(bytes: Uint8Array | undefined): boolean {
    if (bytes === undefined) this.closed = true;
    const last = bytes?.[bytes.length - 1];
    if (last === undefined) return false;
    const isAscii = bytes?.length === 1 && last < 0x80 && !this.midCharacter;
    this.typed += isAscii ? String.fromCharCode(last) : this.decoder.decode(bytes, { stream: true });
    this.midCharacter = last >= 0x80;
    return true;
  }
}
