import type { Sandbox } from "./sandbox.ts";
import { TerminalSession } from "./terminal.ts";

const PROMPT_END = "\x1b]133;B\x07";
const OUTPUT_END = /\x1b\]133;D/g;

/** gitsh at a terminal, followed through its marks. Declare it with `await using`. */
export class ShellSession extends TerminalSession {
  static async start(sandbox: Sandbox, options: ConstructorParameters<typeof TerminalSession>[1] = {}) {
    const session = new ShellSession(sandbox, options);
    await session.waitFor(() => session.output.includes(PROMPT_END));
    return session;
  }

  get linesRun() {
    return this.output.match(OUTPUT_END)?.length ?? 0;
  }

  /** Waits until that many lines have run and the next prompt is drawn. */
  waitForPrompt(linesRun: number) {
    return this.waitFor(
      () => this.linesRun >= linesRun && this.output.lastIndexOf(PROMPT_END) > this.output.lastIndexOf("\x1b]133;D"),
    );
  }

  /** Enters a line, and gives what it printed. */
  async run(line: string) {
    const before = this.linesRun;
    this.type(`${line}\r`);
    await this.waitForPrompt(before + 1);
    const printed = this.output.slice(this.output.lastIndexOf("\x1b]133;C"), this.output.lastIndexOf("\x1b]133;D"));
    return Bun.stripANSI(printed).replaceAll("\r", "").trimEnd();
  }
}

/** The keys that a terminal sends when text is pasted. */
export function pasted(text: string) {
  return `\x1b[200~${text}\x1b[201~`;
}
