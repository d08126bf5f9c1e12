import { ptr } from "bun:ffi";
import { writeSync } from "node:fs";
import { Keyboard } from "../editor/keys/keyboard.ts";
import type { ControlKeys, Disturbance, Size, Terminal } from "../editor/terminal.ts";
import { makeBlocking } from "./descriptors.ts";
import { control, isDarwin } from "./libc.ts";
import { isTransient, TerminalInput } from "./terminal-input.ts";
import { controlKeys, isDamaged, isSameMode, type Mode, rawMode, readMode, setMode } from "./terminal-modes.ts";

export type { Terminal };

const TIOCGWINSZ: number = isDarwin ? 0x40087468 : 0x5413;
const [PASTE_ON, PASTE_OFF] = ["\x1b[?2004h", "\x1b[?2004l"];

class Device implements Terminal {
  readonly keyboard: Keyboard;
  private readonly input: number;
  private readonly output: number;
  private readonly bytes: TerminalInput;
  private readonly window: Uint16Array = new Uint16Array(4);
  private normal: Mode | undefined;
  /** Set while in raw mode. */
  private rawMode: Mode | undefined;
  private bracketedPaste: boolean = false;
  private listener: ((disturbance: Disturbance) => void) | undefined;

  constructor(input: number, output: number) {
    this.input = input;
    this.output = output;
    this.bytes = new TerminalInput(input);
    this.keyboard = new Keyboard(this.bytes);
    this.normal = readMode(input);
  }

  size(): Size {
    const known = [this.output, this.input].some((fd) => control("ioctl", fd, TIOCGWINSZ, ptr(this.window)) === 0);
    return { columns: (known && this.window[1]) || 80, rows: (known && this.window[0]) || 24 };
  }

  write(text: string): void {
    const bytes = Buffer.from(text);
    for (let written = 0; written < bytes.length; ) {
      try {
        written += writeSync(this.output, bytes, written);
      } catch (error) {
        if (!isTransient(error)) return;
        makeBlocking(this.output);
      }
    }
  }

  raw({ bracketedPaste }: { readonly bracketedPaste: boolean } = { bracketedPaste: false }): void {
    if (!this.rawMode) {
      this.repair();
      this.rawMode = this.normal && rawMode(this.normal);
      if (this.rawMode) setMode(this.input, this.rawMode);
      this.bytes.rawModeBegan();
    }
    this.setBracketedPaste(bracketedPaste);
  }

  restore(): void {
    if (this.rawMode && this.normal) {
      this.bytes.rawModeEnding();
      setMode(this.input, this.normal);
      this.rawMode = undefined;
    } else this.repair();
    this.setBracketedPaste(false);
  }

  controlKeys(): ControlKeys {
    return controlKeys(this.normal);
  }

  suspend(): void {
    process.kill(0, "SIGTSTP");
  }

  watch(listener: (disturbance: Disturbance) => void): () => void {
    const previous = this.listener;
    if (!previous) {
      process.on("SIGWINCH", () => this.listener?.("resized"));
      process.on("SIGCONT", () => this.continued());
    }
    this.listener = listener;
    return () => {
      this.listener = previous ?? (() => {});
    };
  }

  /** A deliberate `stty` lasts; what a crashed program left behind does not. */
  private repair(): void {
    makeBlocking(this.input);
    makeBlocking(this.output);
    const mode = readMode(this.input);
    if (mode && this.normal && isDamaged(mode, this.normal)) setMode(this.input, this.normal);
    else this.normal = mode ?? this.normal;
  }

  private continued(): void {
    const mode = readMode(this.input);
    if (!this.rawMode || !mode || isSameMode(mode, this.rawMode)) return;
    setMode(this.input, this.rawMode);
    if (this.bracketedPaste) this.write(PASTE_ON);
    this.listener?.("resumed");
  }

  private setBracketedPaste(on: boolean): void {
    if (on !== this.bracketedPaste) this.write(on ? PASTE_ON : PASTE_OFF);
    this.bracketedPaste = on;
  }
}

/** Open it once, before any command has run, and share it. */
export function openTerminal(input: number = 0, output: number = 1): Terminal {
  return new Device(input, output);
}
