import type { Keyboard } from "./keys/keyboard.ts";

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

/** The keys chosen with `stty`, each empty if it is disabled. */
export type ControlKeys = Readonly<Record<"interrupt" | "suspend" | "end" | "erase" | "kill" | "eraseWord", string>>;

/** `resumed`: the process was stopped from outside, and another program has used the screen since. */
export type Disturbance = "resized" | "resumed";

/**
 * The device that the editor works on. To borrow it between lines, call `raw()`, await `keyboard.nextKey()` for each
 * key, and call `restore()`. Keys that were read ahead come first, and no read is pending once a key has arrived.
 */
export interface Terminal {
  readonly keyboard: Keyboard;
  size(): Size;
  /** Never throws. A line feed also returns the carriage, in raw mode too. */
  write(text: string): void;
  /** No echo, no line discipline and no signals: Ctrl-C is a key like any other. */
  raw(options?: { readonly bracketedPaste: boolean }): void;
  /** Normal mode with bracketed paste off, also after a child left it otherwise. Idempotent, and never throws. */
  restore(): void;
  controlKeys(): ControlKeys;
  /** Stops the job, and returns when it is resumed. */
  suspend(): void;
  /** Replaces the one listener, until the function that it gives is called. */
  watch(listener: (disturbance: Disturbance) => void): () => void;
}
