import { recall } from "./commands/recalling.ts";
import { enterEditingMode } from "./commands/vi-modes.ts";
import { commandNames, dispatch } from "./dispatch.ts";
import type { EditorHost, LineResult, Prompt } from "./host.ts";
import { type Configuration, loadInputrc } from "./keys/inputrc.ts";
import { LineEnded } from "./keys/key-reader.ts";
import { Line } from "./line.ts";
import { Display } from "./screen/display.ts";
import type { Session } from "./session.ts";
import type { Terminal } from "./terminal.ts";
import { KillRing } from "./text/kill-ring.ts";

export interface EditorOptions {
  /** For `TERM`, `INPUTRC`, `HOME` and the variables by which terminals name themselves. */
  readonly env: Readonly<Record<string, string | undefined>>;
  /** Gets one printable line, with no program name and no line break, about a faulty inputrc. */
  readonly warn: (message: string) => void;
}

export class Editor {
  private readonly terminal: Terminal;
  private readonly host: EditorHost;
  private readonly options: EditorOptions;
  private readonly display: Display;
  private session: Session | undefined;
  private line: Line | undefined;

  constructor(terminal: Terminal, host: EditorHost, options: EditorOptions) {
    this.terminal = terminal;
    this.host = host;
    this.options = options;
    this.display = new Display(terminal, options.env);
  }

  /** Returns with the line left on the screen, the terminal in its normal mode, and no read pending. */
  async readLine(prompt: Prompt): Promise<LineResult> {
    this.session ??= this.startSession();
    const line = new Line(this.session, prompt);
    this.line = line;
    let ending = "";
    try {
      enterEditingMode(line);
      recallNextEntry(line);
      for (;;) await dispatch(line);
    } catch (thrown) {
      if (!(thrown instanceof LineEnded)) throw thrown;
      if (thrown.result.kind === "interrupted") ending = "^C";
      return thrown.result;
    } finally {
      this.line = undefined;
      line.closeMenu();
      line.releaseTerminal(ending);
    }
  }

  /** Repaints in place if a line is being read. */
  setPrompt(prompt: Prompt): void {
    if (!this.line) return;
    this.line.prompt = prompt;
    this.line.paint();
  }

  /** Writes trusted text, and a line break if it lacks one, above the line being edited if there is one. */
  printAbove(text: string): void {
    const lines = text.endsWith("\n") ? text : `${text}\n`;
    if (this.line?.isOnScreen) {
      this.display.printAbove(lines);
      this.line.paint();
    } else this.terminal.write(lines);
  }

  private startSession(): Session {
    this.terminal.watch((disturbance) => {
      if (disturbance === "resumed" && this.line?.isOnScreen) this.display.begin();
      this.line?.paint();
    });
    const session: Session = {
      terminal: this.terminal,
      display: this.display,
      host: this.host,
      killRing: new KillRing(),
      configuration: this.loadInputrc(),
      reloadInputrc: () => {
        session.configuration = this.loadInputrc();
      },
    };
    return session;
  }

  private loadInputrc(): Configuration {
    const configuration = loadInputrc({
      env: this.options.env,
      readFile: (path) => this.host.readFile(path),
      isCommand: (name) => commandNames.has(name),
    });
    if (configuration.fault !== undefined) {
      this.display.erase();
      this.options.warn(configuration.fault);
    }
    return configuration;
  }
}

/** The entry is a place older if the line before was added to the history, and not if it was a repeat. */
function recallNextEntry(line: Line): void {
  const { nextEntry } = line.session;
  line.session.nextEntry = undefined;
  if (!nextEntry) return;
  const age = line.history.find(nextEntry.age - 1, 1, (text) => text === nextEntry.text);
  if (age !== undefined) recall(line, age);
}
