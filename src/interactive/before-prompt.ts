import { closeSync, openSync } from "node:fs";
import { report } from "../interpreter/failure.ts";
import { runScript } from "../interpreter/script.ts";
import { readSettings, type Settings } from "../interpreter/settings.ts";
import type { Shell } from "../interpreter/shell.ts";
import { linesOf } from "../syntax/statements.ts";
import { survive } from "./run-line.ts";

/** Runs `gitsh.beforePrompt`. */
export class BeforePrompt {
  /** The commands, if they failed the last time. */
  private failing: string | undefined = undefined;

  /** Gives the settings as the commands leave them. */
  async run(outer: Shell): Promise<Settings> {
    const settings = await readSettings(outer);
    const commands = settings.text("beforePrompt");
    if (commands === "") return settings;
    const { scope, streams } = outer;
    const { status } = scope;
    const isReported = commands === this.failing;
    // They must not eat what is typed ahead, nor complain before every prompt.
    const nothing = openSync("/dev/null", "r+");
    const shell: Shell = {
      ...outer,
      unbidden: true,
      streams: [nothing, streams[1], isReported ? nothing : streams[2]],
    };
    await survive(shell, () => runScript(shell, linesOf(commands), { hasHabits: true }));
    this.failing = scope.status === 0 ? undefined : commands;
    if (scope.status !== 0) await report(shell, `gitsh.beforePrompt failed with status ${scope.status}`);
    closeSync(nothing);
    scope.status = status;
    return readSettings(outer);
  }
}
