import { installedCommands, isAddedCommand } from "../../git/commands.ts";
import { builtins } from "../../interpreter/builtins/table.ts";
import { report } from "../../interpreter/failure.ts";
import { currentConfig, settingsGit } from "../../interpreter/git/choose.ts";
import type { Shell } from "../../interpreter/shell.ts";
import { readSettings } from "../settings.ts";
import { isProgram } from "./vocabulary.ts";

function hintFor(shell: Shell, word: string): string | undefined {
  if (word === "git") return "leave out 'git', or set help.autocorrect to 'prompt' to have it dropped";
  if (builtins().has(word)) return `built-in commands start with a colon: try :${word}`;
  return isProgram(shell, word) ? `other programs start with an exclamation mark: try !${word}` : undefined;
}

/** If git was given a word that belongs to another shell, how gitsh spells it. */
async function slipIn(shell: Shell, [word]: readonly string[]): Promise<string | undefined> {
  const hint = word === undefined || shell.origin?.file !== undefined ? undefined : hintFor(shell, word);
  if (word === undefined || hint === undefined) return undefined;
  const git = settingsGit(shell);
  if (isAddedCommand(git, await currentConfig(shell), word)) return undefined;
  const installed = await installedCommands(git, "main");
  return installed.size > 0 && !installed.has(word) ? hint : undefined;
}

export async function isSlip(shell: Shell, args: readonly string[]): Promise<boolean> {
  return (await slipIn(shell, args)) !== undefined;
}

/** After git has failed. */
export async function giveHint(shell: Shell, args: readonly string[]): Promise<void> {
  const hint = await slipIn(shell, args);
  if (hint !== undefined && (await readSettings(shell)).flag("hints")) await report(shell, `hint: ${hint}`);
}
