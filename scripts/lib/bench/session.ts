import { env } from "./workshop.ts";

const PATIENCE_MS = 20_000;

/** A shell on a pseudo-terminal. It matches raw output, since emulating a screen would add to the times. */
export class Session {
  readonly process: Bun.Subprocess;
  private output: string = "";
  private since: number = performance.now();
  private arrivedAt: number = 0;
  private onOutput: () => void = () => {};

  constructor(argv: string[], cwd: string, extraEnv: Readonly<Record<string, string>> = {}) {
    const data = (_terminal: Bun.Terminal, bytes: Uint8Array): void => {
      this.arrivedAt = performance.now();
      this.output = this.output.slice(-20_000) + Buffer.from(bytes).toString("latin1");
      this.onOutput();
    };
    this.process = Bun.spawn(argv, { cwd, env: { ...env, ...extraEnv }, terminal: { cols: 120, rows: 40, data } });
  }

  /** Milliseconds from the last keys, or from the start, until the text since then matches. */
  until(pattern: RegExp): Promise<number> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(
        () => reject(new Error(`never saw ${pattern} in ${JSON.stringify(this.output)}`)),
        PATIENCE_MS,
      );
      this.onOutput = () => {
        if (this.output === "" || !pattern.test(Bun.stripANSI(this.output))) return;
        clearTimeout(timer);
        this.onOutput = () => {};
        resolve(this.arrivedAt - this.since);
      };
      this.onOutput();
    });
  }

  send(keys: string, pattern: RegExp = /^/): Promise<number> {
    this.output = "";
    this.since = performance.now();
    this.process.terminal?.write(keys);
    return this.until(pattern);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.process.kill("SIGKILL");
    await this.process.exited;
    this.process.terminal?.close();
  }
}
