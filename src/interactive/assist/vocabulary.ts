import { expandHome } from "../../expansion/home.ts";
import { installedCommands, isAddedCommand } from "../../git/commands.ts";
import type { Config } from "../../git/config.ts";
import { builtins } from "../../interpreter/builtins/table.ts";
import { dropsGitPrefix, EXIT_WORDS } from "../../interpreter/first-word.ts";
import { settingsGit } from "../../interpreter/git/choose.ts";
import { SH_BUILTINS, SH_SYNTAX } from "../../interpreter/program.ts";
import type { Shell } from "../../interpreter/shell.ts";
import { findProgram } from "../../process/lookup.ts";
import type { Vocabulary } from "./highlight.ts";

export function isProgram({ scope }: Shell, name: string): boolean {
  return SH_BUILTINS.has(name) || findProgram(expandHome(scope, name), scope.env, scope.cwd)?.executable === true;
}

/** Outlasts a prompt, so that a line that was typed ahead is coloured too. */
let installed: ReadonlySet<string> = new Set();

export async function learnCommands(shell: Shell): Promise<void> {
  installed = await installedCommands(settingsGit(shell), "main");
}

/** The commands there are, for the life of one prompt. It never waits: `onLearned` is called when git has told. */
export function createVocabulary(shell: Shell, config: Config, onLearned: () => void): Vocabulary {
  const git = settingsGit(shell);
  // Not until a name is typed: the prompt's own questions come first.
  let asked = false;

  const remembered = new Map<string, boolean>();
  const onDisk = (name: string, look: () => boolean): boolean => {
    const known = remembered.get(name) ?? look();
    remembered.set(name, known);
    return known;
  };

  return {
    dropsGitPrefix: dropsGitPrefix(config),
    knows(name: string): boolean | undefined {
      if (name.startsWith(":")) return builtins().has(name.slice(1));
      if (name.startsWith("!"))
        return onDisk(name, () => isProgram(shell, name.slice(1))) || (SH_SYNTAX.test(name) ? undefined : false);
      if (!asked) void learnCommands(shell).then(onLearned);
      asked = true;
      if (installed.has(name) || EXIT_WORDS.includes(name)) return true;
      if (onDisk(name, () => isAddedCommand(git, config, name))) return true;
      return installed.size === 0 ? undefined : false;
    },
  };
}
