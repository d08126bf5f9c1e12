import { Editor } from "../editor/editor.ts";
import type { LineResult, Prompt } from "../editor/host.ts";
import type { Terminal } from "../editor/terminal.ts";
import { homeOf } from "../expansion/home.ts";
import { configFault } from "../git/config.ts";
import { sourceFile } from "../interpreter/builtins/flow.ts";
import { runAllDeferred, withDeferred } from "../interpreter/control/defer.ts";
import { report } from "../interpreter/failure.ts";
import { gitForConfig, gitWithoutOverrides, requireExecutable, requireRecentGit } from "../interpreter/git/choose.ts";
import { showNotices } from "../interpreter/notices.ts";
import { readSettings, type Settings } from "../interpreter/settings.ts";
import type { Shell } from "../interpreter/shell.ts";
import type { TimedLooks } from "../interpreter/undo/looks.ts";
import { stopCaptures } from "../process/capture.ts";
import { type Failure, STATUS } from "../process/failure.ts";
import { followStops } from "../process/job-control.ts";
import { statOf } from "../process/lookup.ts";
import { dieOf, onFatalSignals } from "../process/signals.ts";
import { openTerminal } from "../process/terminal.ts";
import { BeforePrompt } from "./before-prompt.ts";
import { History } from "./history/history.ts";
import { ShellHost } from "./host.ts";
import { type Marks, marksFor } from "./prompt/marks.ts";
import { startPrompt } from "./prompt/prompt.ts";
import { runLine, runWithHabits, survive } from "./run-line.ts";

const GREETING = "Type :exit to exit\nType :undo to take back a command\n";

/** Leaves the processor to the terminal while it draws the first prompt. */
const PRELOAD_DELAY_MS = 15;

class InteractiveShell {
  private readonly terminal: Terminal = openTerminal();
  private readonly beforePrompt: BeforePrompt = new BeforePrompt();
  private readonly history: History;
  private readonly host: ShellHost;
  private readonly editor: Editor;
  private prompt: (() => Prompt) | undefined = undefined;
  private looks: Promise<TimedLooks> | undefined = undefined;
  private lastDuration: number = 0;
  private dying: Promise<never> | undefined = undefined;

  constructor(private readonly shell: Shell) {
    const warn = (message: string): void => this.editor.printAbove(`gitsh: ${message}`);
    this.history = new History(shell);
    this.host = new ShellHost(shell, this.history, { warn, redraw: () => this.redraw() });
    this.editor = new Editor(this.terminal, this.host, { env: shell.scope.env, warn });
    shell.session.services = {
      history: async (asking) => {
        this.history.configure(await readSettings(asking));
        return this.history.entries();
      },
      picker: async (asking) => (await import("./pick/picker.ts")).pickerOn(this.terminal, asking),
      questioner: async (asking) => (await import("./ask/questioner.ts")).questionerOn(this.terminal, asking),
    };
  }

  async run(version: string): Promise<number> {
    this.handleSignals();
    try {
      let exits = await this.start(version);
      while (!exits) exits = await this.turn();
      await (await this.looks)?.end();
      return this.shell.scope.status;
    } finally {
      await this.dying;
      this.tidy();
    }
  }

  private handleSignals(): void {
    process.on("SIGINT", () => {
      this.shell.session.interruption.abort();
      stopCaptures();
    });
    process.on("SIGQUIT", () => {});
    onFatalSignals(["SIGTERM", "SIGHUP"], (signal) => {
      this.dying = dieOf(signal, () => {
        this.tidy();
        return runAllDeferred();
      });
      this.shell.session.interruption.abort();
    });
    followStops();
  }

  private redraw(): void {
    if (this.prompt) this.editor.setPrompt(this.prompt());
  }

  private async followWorkTree(promptTime: number): Promise<void> {
    this.looks ??= import("../interpreter/undo/looks.ts").then(({ TimedLooks }) => new TimedLooks(this.shell));
    await (await this.looks).follow(promptTime);
  }

  private tidy(): void {
    this.terminal.restore();
    stopCaptures();
    this.history.trim();
  }

  /** True if `.gitshrc` asked to exit. */
  private async start(version: string): Promise<boolean> {
    const { shell } = this;
    const settings = await readSettings(shell);
    requireExecutable(await gitWithoutOverrides(shell));
    if (!settings.flag("noGreeting")) this.terminal.write(`gitsh ${version}\n${GREETING}`);
    const fault = await requireRecentGit(shell, settings.config).then(
      () => (settings.config.complete ? undefined : configFault(gitForConfig(shell))),
      (failure: Failure) => failure.message,
    );
    if (fault) await report(shell, fault);
    const startFile = `${homeOf(shell.scope)}/.gitshrc`;
    if (!statOf(startFile)) return false;
    this.history.isSizeInDoubt = true;
    const onEnd = (): void => {
      this.history.isSizeInDoubt = false;
    };
    return survive(shell, () => sourceFile({ ...shell, unbidden: true }, startFile, [], { onEnd, hasHabits: true }));
  }

  private async readLine(settings: Settings, marks: Marks): Promise<LineResult> {
    const { shell, editor, host } = this;
    this.history.configure(settings);
    host.configure(settings);
    const asking = new AbortController();
    const prompt = await startPrompt(shell, settings, { marks, duration: this.lastDuration }, asking.signal, () =>
      this.redraw(),
    );
    this.terminal.write(marks.directory(shell.scope.cwd));
    const line = editor.readLine(prompt());
    if (!this.prompt) setTimeout(() => host.preload().catch(() => {}), PRELOAD_DELAY_MS);
    this.prompt = prompt;
    const now = Date.now();
    if (!shell.session.dryRun) setTimeout(() => this.followWorkTree(now).catch(() => {}), PRELOAD_DELAY_MS);
    void showNotices(shell.session, asking.signal, (message) => editor.printAbove(`gitsh: ${message}`));
    return line.finally(() => asking.abort());
  }

  /** Reads and runs one line. True if the shell should exit. */
  private async turn(): Promise<boolean> {
    const { shell } = this;
    await this.dying;
    const settings = await this.beforePrompt.run(shell);
    const marks = marksFor(settings, shell.scope.env);
    const line = await this.readLine(settings, marks);
    if (line.kind === "interrupted") shell.scope.status = STATUS.interrupted;
    if (line.kind !== "line") return line.kind === "end";

    this.history.add(line.text);
    this.terminal.write(marks.outputStart);
    const started = performance.now();
    const exits = await survive(shell, async () =>
      line.text.trim() === ""
        ? runLine({ ...shell, unbidden: true }, (await readSettings(shell)).text("defaultCommand"))
        : (settings.flag("shellHabits") ? runWithHabits : runLine)(shell, line.text),
    );
    this.lastDuration = performance.now() - started;
    this.terminal.write(marks.outputEnd(shell.scope.status));
    return exits;
  }
}

export function runInteractively(shell: Shell, version: string): Promise<number> {
  return withDeferred(shell, (inner) => new InteractiveShell(inner).run(version));
}
