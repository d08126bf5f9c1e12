import { ptr } from "bun:ffi";
import { writeSync } from "node:fs";
import { Keyboard } from "../editor/keys/keyboard.ts";
import type { ControlKeys, Disturbance, Size, Terminal } from "../editor/terminal.ts";
import { control, isDarwin } from "./libc.ts";
import { isTransient, makeBlocking, TerminalInput } from "./terminal-input.ts";
import { controlKeys, isDamaged, isSameMode, type Mode, rawMode, readMode, setMode } from "./terminal-modes.ts";

export type { Terminal };

const [INPUT, OUTPUT] = [0, 1];
const TIOCGWINSZ: number = isDarwin ? 0x40087468 : 0x5413;
const [PASTE_ON, PASTE_OFF] = ["\x1b[?2004h", "\x1b[?2004l"];

class Device implements Terminal {
  readonly #input: TerminalInput = new TerminalInput(INPUT);
  readonly keyboard: Keyboard = new Keyboard(this.#input);
  readonly #window: Uint16Array = new Uint16Array(4);
  #normal: Mode | undefined = readMode(INPUT);
  /** Set while in raw mode. */
  #raw: Mode | undefined;
  #bracketedPaste: boolean = false;
  #listener: ((disturbance: Disturbance) => void) | undefined;

  size(): Size {
    const known = [OUTPUT, INPUT].some((fd) => control("ioctl", fd, TIOCGWINSZ, ptr(this.#window)) === 0);
    return { columns: (known && this.#window[1]) || 80, rows: (known && this.#window[0]) || 24 };
  }

  write(text: string): void {
    const bytes = Buffer.from(text);
    for (let written = 0; written < bytes.length; ) {
      try {
        written += writeSync(OUTPUT, bytes, written);
      } catch (error) {
        if (!isTransient(error)) return;
        makeBlocking(OUTPUT);
      }
    }
  }

  raw({ bracketedPaste }: { readonly bracketedPaste: boolean } = { bracketedPaste: false }): void {
    if (!this.#raw) {
      this.#repair();
      this.#raw = this.#normal && rawMode(this.#normal);
      if (this.#raw) setMode(INPUT, this.#raw);
      this.#input.rawModeBegan();
    }
    this.#setBracketedPaste(bracketedPaste);
  }

  restore(): void {
    if (this.#raw && this.#normal) {
      this.#input.rawModeEnding();
      setMode(INPUT, this.#normal);
      this.#raw = undefined;
    } else this.#repair();
    this.#setBracketedPaste(false);
  }

  controlKeys(): ControlKeys {
    return controlKeys(this.#normal);
  }

  suspend(): void {
    process.kill(0, "SIGTSTP");
  }

  watch(listener: (disturbance: Disturbance) => void): void {
    if (!this.#listener) {
      process.on("SIGWINCH", () => this.#listener?.("resized"));
      process.on("SIGCONT", () => this.#continued());
    }
    this.#listener = listener;
  }

  /** A deliberate `stty` lasts; what a crashed program left behind does not. */
  #repair(): void {
    makeBlocking(INPUT);
    makeBlocking(OUTPUT);
    const mode = readMode(INPUT);
    if (mode && this.#normal && isDamaged(mode, this.#normal)) setMode(INPUT, this.#normal);
    else this.#normal = mode ?? this.#normal;
  }

  #continued(): void {
    const mode = readMode(INPUT);
    if (!this.#raw || !mode || isSameMode(mode, this.#raw)) return;
    setMode(INPUT, this.#raw);
    if (this.#bracketedPaste) this.write(PASTE_ON);
    this.#listener?.("resumed");
  }

  #setBracketedPaste(on: boolean): void {
    if (on !== this.#bracketedPaste) this.write(on ? PASTE_ON : PASTE_OFF);
    this.#bracketedPaste = on;
  }
}

/** The terminal on standard input and output. Open it once, before any command has run, and share it. */
export function openTerminal(): Terminal {
  return new Device();
}
