import type { EditorHost, LineResult, Prompt } from "./host.ts";
import { printable } from "./printable.ts";
import type { Terminal } from "./terminal.ts";

export interface EditorOptions {
  /** For `TERM`, `INPUTRC`, `HOME` and the variables by which terminals name themselves. */
  readonly env: Readonly<Record<string, string | undefined>>;
  /** Gets one printable line, with no program name and no line break, about a faulty inputrc. */
  readonly warn: (message: string) => void;
}

export class Editor {
  readonly #terminal: Terminal;
  readonly #host: EditorHost;
  #prompt: Prompt | undefined;
  #text: string = "";

  constructor(terminal: Terminal, host: EditorHost, _options: EditorOptions) {
    this.#terminal = terminal;
    this.#host = host;
  }

  async readLine(prompt: Prompt): Promise<LineResult> {
    this.#prompt = prompt;
    this.#text = "";
    this.#terminal.raw();
    this.#terminal.write(prompt.text);
    try {
      for (;;) {
        const key = await this.#terminal.keyboard.nextKey();
        if (key === undefined || key === "\x04") return { kind: "end" };
        if (key === "\x03") return { kind: "interrupted" };
        if (key === "\r" || key === "\n") {
          if (this.#host.isComplete(this.#text)) return { kind: "line", text: this.#text };
          this.#text += "\n";
          this.#terminal.write(`\n${prompt.continuation}`);
        } else {
          this.#text += key;
          this.#terminal.write(printable(key));
        }
      }
    } finally {
      this.#prompt = undefined;
      this.#terminal.write("\n");
      this.#terminal.restore();
    }
  }

  setPrompt(prompt: Prompt): void {
    if (!this.#prompt || this.#prompt.text === prompt.text) return;
    this.#prompt = prompt;
    this.#terminal.write(`\r\x1b[K${prompt.text}${printable(this.#text)}`);
  }

  /** Writes trusted text, and a line break if it lacks one, above the line being edited if there is one. */
  printAbove(text: string): void {
    this.#terminal.write(`\r\x1b[K${text.trimEnd()}\n${this.#prompt ? this.#prompt.text + printable(this.#text) : ""}`);
  }
}
