import { installedCommands } from "../commands.ts";
import { ask, type Git } from "../git.ts";

// That promise is the same for as long as git's executable is, so it serves as the executable's identity.
const learned: WeakMap<object, Map<string, Promise<string>>> = new WeakMap();

/** Keeps an answer that depends only on git's executable. An empty one is asked for again. */
export function remembered(
  git: Git,
  args: readonly string[],
  find: () => Promise<string | undefined>,
): Promise<string> {
  const executable = installedCommands(git, "builtins");
  const answers = learned.get(executable) ?? new Map<string, Promise<string>>();
  const key = args.join("\0");
  const answer =
    answers.get(key) ??
    find().then((text) => {
      if (!text) answers.delete(key);
      return text ?? "";
    });
  learned.set(executable, answers.set(key, answer));
  return answer;
}

function askAnywhere(git: Git, args: readonly string[], signal?: AbortSignal): Promise<string> {
  return remembered(git, args, () => ask({ ...git, cwd: "/" }, args, { signal }));
}

/** The built-in commands that know `--git-completion-helper`. Others might take it for an argument, and run. */
export async function commandsWithHelper(git: Git): Promise<string[]> {
  return (await askAnywhere(git, ["--list-cmds=parseopt"])).split(/\s+/);
}

/** What each of git's commands is for. */
export async function commandSummaries(git: Git, signal: AbortSignal): Promise<Map<string, string>> {
  const lines = (await askAnywhere(git, ["help", "--all"], signal)).matchAll(/^ {3}(\S+) +(\S.*)$/gm);
  // Reversed so that a command outranks an alias of the same name, which is listed later.
  return new Map(Array.from(lines, ([, name = "", summary = ""]): [string, string] => [name, summary]).reverse());
}

/** The settings in git's manual. Some hold a placeholder: `branch.<name>.remote`, `alias.*`. */
export async function documentedSettings(git: Git, signal: AbortSignal): Promise<string[]> {
  return (await askAnywhere(git, ["help", "--config"], signal)).match(/^[\w-]+\.\S+$/gm) ?? [];
}
