import { Unicode11Addon } from "@xterm/addon-unicode11";
import { Terminal as Emulator } from "@xterm/headless";
import { executable, type Sandbox } from "./sandbox.ts";

const PATIENCE_MS = 20_000;

export function emulatorOf(options: ConstructorParameters<typeof Emulator>[0]) {
  const emulator = new Emulator({ ...options, allowProposedApi: true });
  emulator.loadAddon(new Unicode11Addon());
  emulator.unicode.activeVersion = "11";
  return emulator;
}

/** A program on a real pseudo-terminal, with an emulated screen. Declare it with `await using`. */
export class TerminalSession {
  emulator: Emulator;
  process: Bun.Subprocess;
  /** Every byte the program has written. */
  output = "";
  #watchers = new Set<() => void>();

  constructor(
    sandbox: Pick<Sandbox, "env" | "path">,
    { argv = [executable], columns = 80, rows = 24, env = {} as Record<string, string>, cwd = "." } = {},
  ) {
    this.emulator = emulatorOf({ cols: columns, rows });
    const decoder = new TextDecoder();
    this.process = Bun.spawn(argv, {
      cwd: sandbox.path(cwd),
      env: { ...sandbox.env, ...env },
      terminal: {
        cols: columns,
        rows,
        data: (_terminal, bytes) => {
          const text = decoder.decode(bytes, { stream: true });
          this.emulator.write(text, () => {
            this.output += text;
            for (const watcher of this.#watchers) watcher();
          });
        },
      },
    });
  }

  type(keys: string | Uint8Array) {
    this.process.terminal?.write(keys);
  }

  resize(columns: number, rows: number) {
    this.emulator.resize(columns, rows);
    this.process.terminal?.resize(columns, rows);
  }

  /** The visible rows, without trailing blanks. */
  get rows() {
    const buffer = this.emulator.buffer.active;
    const rows = Array.from({ length: this.emulator.rows }, (_, row) =>
      (buffer.getLine(buffer.baseY + row)?.translateToString(true) ?? "").trimEnd(),
    );
    while (rows.at(-1) === "") rows.pop();
    return rows;
  }

  get screen() {
    return this.rows.join("\n");
  }

  get cursor() {
    const { cursorX, cursorY } = this.emulator.buffer.active;
    return { column: cursorX, row: cursorY };
  }

  /** The row that holds the cursor. */
  get line() {
    return this.rows[this.cursor.row] ?? "";
  }

  cell(row: number, column: number) {
    const buffer = this.emulator.buffer.active;
    return buffer.getLine(buffer.baseY + row)?.getCell(column);
  }

  /** Waits until the screen holds the text, matches the pattern or meets the condition. */
  waitFor(wanted: string | RegExp | (() => boolean)) {
    const holds = () => {
      if (typeof wanted === "function") return wanted();
      return typeof wanted === "string" ? this.screen.includes(wanted) : wanted.test(this.screen);
    };
    return new Promise<void>((resolve, reject) => {
      const timer = setTimeout(() => {
        this.#watchers.delete(watcher);
        reject(new Error(`Never saw ${wanted}. Cursor ${JSON.stringify(this.cursor)}, screen:\n${this.screen}`));
      }, PATIENCE_MS);
      const watcher = () => {
        if (!holds()) return;
        clearTimeout(timer);
        this.#watchers.delete(watcher);
        resolve();
      };
      this.#watchers.add(watcher);
      watcher();
    });
  }

  /** Waits until the cursor's row is exactly this. */
  waitForLine(line: string) {
    return this.waitFor(Object.assign(() => this.line === line, { toString: () => `the line "${line}"` }));
  }

  async [Symbol.asyncDispose]() {
    this.process.kill("SIGKILL");
    await this.process.exited;
    this.process.terminal?.close();
  }
}
