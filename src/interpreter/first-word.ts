import { isGitCommand } from "../git/commands.ts";
import type { Config } from "../git/config.ts";
import { currentConfig, plainGit } from "./git/choose.ts";
import type { Shell } from "./shell.ts";

export function dropsGitPrefix(config: Config): boolean {
  const entry = config.last("help.autocorrect");
  return entry !== undefined && !/^(0|false|off|no|never|show|)$/i.test(entry.value ?? "true");
}

export const EXIT_WORDS: readonly string[] = ["exit", "quit"];

/** At the prompt these leave, where git's autocorrect would turn `exit` into `init`. */
export async function asExit(shell: Shell, name: string): Promise<boolean> {
  if (!shell.session.interactive || !EXIT_WORDS.includes(name)) return false;
  return !(await isGitCommand(await plainGit(shell), await currentConfig(shell), name));
}
