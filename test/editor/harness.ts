import type { Terminal as Emulator } from "@xterm/headless";
import { Editor } from "../../src/editor/editor.ts";
import type { Completion, EditorHost, LineResult, Prompt } from "../../src/editor/host.ts";
import { Keyboard } from "../../src/editor/keys/keyboard.ts";
import { parseSequence } from "../../src/editor/keys/notation.ts";
import type { Terminal } from "../../src/editor/terminal.ts";
import { emulatorOf } from "../support/terminal.ts";

export const STYLES = { suggestion: "\x1b[2m", description: "\x1b[2m", selection: "\x1b[7m", match: "\x1b[4m" };
export const PROMPT: Prompt = { text: "$ ", continuation: "> ", styles: STYLES };

/** Completes the word before the cursor from `words`, which maps each to its description. */
export function completionOf(words: Record<string, string>, text: string, cursor: number): Completion {
  const start = text.slice(0, cursor).search(/\S*$/);
  const labels = Object.keys(words).filter((word) => word.startsWith(text.slice(start, cursor)));
  let prefix = labels[0] ?? "";
  while (!labels.every((label) => label.startsWith(prefix))) prefix = prefix.slice(0, -1);
  return {
    start,
    end: cursor,
    candidates: labels.map((label) => ({ label })),
    commonPrefix: prefix.length > cursor - start ? prefix : undefined,
    replacement: (index) => `${labels[index]} `,
    describe: async (indexes) => indexes.map((index) => words[labels[index]]),
  };
}

export function createEmulator(columns: number, rows: number) {
  return emulatorOf({ cols: columns, rows, convertEol: true, logLevel: "off" });
}

/** An editor in this process, between a keyboard and a screen that are both made up. It reads line after line. */
export class Bench {
  editor: Editor;
  emulator: Emulator;
  results: LineResult[] = [];
  writes: string[] = [];
  warnings: string[] = [];
  files: Record<string, string>;
  /** Settles when the editor has seen the end of its input. */
  ended: Promise<void>;
  #input = Buffer.alloc(0);
  #taken = 0;
  #isClosed = false;
  #painted = 0;
  #wake: (() => void) | undefined;
  #idle = Promise.withResolvers<void>();
  #disturb = (_disturbance: "resized" | "resumed") => {};

  constructor({
    columns = 40,
    rows = 10,
    inputrc = "",
    env = {} as Record<string, string>,
    history = [] as string[],
    words = {} as Record<string, string>,
    host = {} as Partial<EditorHost>,
    prompt = PROMPT,
    before = "",
  } = {}) {
    this.emulator = createEmulator(columns, rows);
    this.files = { "/inputrc": inputrc };
    this.writes.push(before);
    const terminal: Terminal = {
      keyboard: new Keyboard({ take: (limit) => this.#take(limit), wait: () => this.#wait() }),
      size: () => ({ columns: this.emulator.cols, rows: this.emulator.rows }),
      write: (text) => this.writes.push(text),
      raw() {},
      restore() {},
      suspend() {},
      controlKeys: () => ({
        interrupt: "\x03",
        suspend: "\x1a",
        end: "\x04",
        erase: "\x7f",
        kill: "\x15",
        eraseWord: "\x17",
      }),
      watch: (listener) => {
        this.#disturb = listener;
      },
    };
    this.editor = new Editor(
      terminal,
      {
        history: () => history,
        isComplete: (text) => text.split("'").length % 2 === 1,
        words: (entry) => entry.match(/\S+/g) ?? [],
        highlight: () => [],
        suggest: () => undefined,
        complete: async ({ text, cursor }) => completionOf(words, text, cursor),
        expand: () => [],
        pick: async () => undefined,
        editExternally: async () => undefined,
        readFile: (path) => this.files[path],
        ...host,
      },
      { env: { TERM: "xterm", INPUTRC: "/inputrc", ...env }, warn: (message) => this.warnings.push(message) },
    );
    this.ended = (async () => {
      do this.results.push(await this.editor.readLine(prompt));
      while (!terminal.keyboard.closed);
    })();
  }

  /** Sends bytes, without waiting for the editor to take them. */
  send(bytes: string | Uint8Array) {
    this.#input = Buffer.concat([this.#input.subarray(this.#taken), Buffer.from(bytes)]);
    this.#taken = 0;
    this.#idle = Promise.withResolvers();
    this.#wake?.();
  }

  /** Takes inputrc's notation, and returns once the editor wants more and the screen is up to date. */
  async type(keys: string) {
    this.send(parseSequence(keys));
    await this.settle();
    return this;
  }

  idle() {
    return Promise.race([this.#idle.promise, this.ended]);
  }

  async settle() {
    await this.idle();
    await new Promise(setImmediate);
    await this.render();
  }

  async render() {
    const output = this.writes.slice(this.#painted).join("");
    this.#painted = this.writes.length;
    await new Promise<void>((resolve) => this.emulator.write(output, resolve));
  }

  async resize(columns: number, rows: number) {
    this.emulator.resize(columns, rows);
    this.#disturb("resized");
    await this.render();
  }

  async close() {
    this.#isClosed = true;
    this.#wake?.();
    await this.ended;
  }

  get lines() {
    return this.results.flatMap((result) => (result.kind === "line" ? [result.text] : []));
  }

  /** The visible rows, with `¦` at the cursor. */
  get screen() {
    const { cursorX, cursorY, baseY } = this.emulator.buffer.active;
    const rows = Array.from({ length: this.emulator.rows }, (_, row) => {
      const line = this.emulator.buffer.active.getLine(baseY + row);
      const part = (start: number, end?: number) => line?.translateToString(false, start, end);
      return (row === cursorY ? `${part(0, cursorX)}¦${part(cursorX)}` : `${part(0)}`).trimEnd();
    });
    return rows.join("\n").trimEnd();
  }

  /** Scrollback and screen as a user would copy them, with wrapped rows joined. */
  get transcript() {
    const buffer = this.emulator.buffer.active;
    const rows = Array.from({ length: buffer.length }, (_, row) => buffer.getLine(row));
    const text = rows.map((row) => (row?.isWrapped ? "" : "\n") + row?.translateToString()).join("");
    return text.replace(/ +$/gm, "").trim();
  }

  #take(limit: number) {
    const bytes = this.#input.subarray(this.#taken, this.#taken + Math.min(limit, 4096));
    this.#taken += bytes.length;
    return bytes.length === 0 && this.#isClosed ? undefined : bytes;
  }

  async #wait() {
    while (this.#taken === this.#input.length && !this.#isClosed) {
      this.#idle.resolve();
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
    return this.#take(1);
  }
}
