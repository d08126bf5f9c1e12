import { writeMessage } from "../../process/descriptors.ts";
import { excerpt, Failure, STATUS } from "../../process/failure.ts";
import { messagePrefix } from "../failure.ts";
import { print } from "../output.ts";
import type { Shell } from "../shell.ts";
import { UNDO_BUILTINS } from "../undo/builtins.ts";
import type { Builtin } from "./builtin.ts";
import { cd } from "./cd.ts";
import { exit, source } from "./flow.ts";
import { pick } from "./pick.ts";
import { echo, history } from "./printing.ts";
import { exportVariable, set, unset } from "./variables.ts";

const LANGUAGE = `Type git commands without "git", other programs behind "!", and these behind ":".
Join them with && || ; and |. Use $name, $(commands) and @(commands) in arguments.
$_branch $_upstream $_default_branch $_prior $_merge_base $_rebase_base and $_root
come from the repository. ":help NAME" tells more, and "man gitsh" tells all.
`;

function usageOf(name: string, builtin: Builtin): string {
  return `:${name} ${builtin.parameters}`;
}

const help: Builtin = {
  parameters: "[command]",
  summary: "List the built-in commands, or describe one",
  details: "The : in the command's name is optional. For git's own help, type help.",
  async run(shell: Shell, args: readonly string[]): Promise<number | "usage"> {
    if (args.length > 1) return "usage";
    const name = args[0]?.replace(/^:/, "");
    if (name === undefined) {
      const rows = [...builtins()].map(([each, { summary }]) => `  :${each.padEnd(9)}${summary}\n`);
      await print(shell, `${rows.join("")}\n${LANGUAGE}`);
      return 0;
    }
    const builtin = builtins().get(name);
    if (!builtin) throw new Failure(`help: No such built-in command: ${excerpt(name)}`);
    await print(shell, `usage: ${usageOf(name, builtin)}\n${builtin.summary}.\n${builtin.details}\n`);
    return 0;
  },
};

const TABLE: ReadonlyMap<string, Builtin> = new Map(
  Object.entries({
    cd,
    echo,
    exit,
    export: exportVariable,
    help,
    history,
    pick,
    q: { ...exit, summary: "The same as :exit" },
    set,
    source,
    unset,
    ...UNDO_BUILTINS,
  }),
);

/** By name, without the colon. */
export function builtins(): ReadonlyMap<string, Builtin> {
  return TABLE;
}

export async function runBuiltin(shell: Shell, name: string, args: readonly string[]): Promise<number> {
  const builtin = builtins().get(name);
  if (!builtin) throw new Failure(`${excerpt(name) || ":"}: command not found`, STATUS.notFound);
  const result = await builtin.run(shell, args);
  if (result !== "usage") return result;
  const place = shell.origin?.file === undefined ? "" : messagePrefix(shell);
  await writeMessage(shell.streams[2], `${place}usage: ${usageOf(name, builtin)}\n`);
  return STATUS.failure;
}
