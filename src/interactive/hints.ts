import { installedCommands, isAddedCommand } from "../git/commands.ts";
import { builtins } from "../interpreter/builtins/table.ts";
import { report } from "../interpreter/failure.ts";
import { settingsGit } from "../interpreter/git-access.ts";
import type { Shell } from "../interpreter/shell.ts";
import { readSettings } from "./settings.ts";
import { isProgram } from "./vocabulary.ts";

function hintFor(shell: Shell, word: string): string | undefined {
  if (word === "git") return "leave out 'git', or set help.autocorrect to have it dropped";
  if (builtins().has(word)) return `built-in commands start with a colon: try :${word}`;
  return isProgram(shell, word) ? `other programs start with an exclamation mark: try !${word}` : undefined;
}

/** After git has failed: if it was given a word that belongs to another shell, says how gitsh spells it. */
export async function giveHint(shell: Shell, [word]: readonly string[]): Promise<void> {
  const hint = word === undefined || shell.origin?.file !== undefined ? undefined : hintFor(shell, word);
  if (word === undefined || hint === undefined) return;
  const settings = await readSettings(shell);
  const git = settingsGit(shell);
  if (!settings.flag("hints") || isAddedCommand(git, settings.config, word)) return;
  const installed = await installedCommands(git, "main");
  if (installed.size > 0 && !installed.has(word)) await report(shell, `hint: ${hint}`);
}
