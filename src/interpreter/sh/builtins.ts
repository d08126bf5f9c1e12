import { printable } from "../../editor/printable.ts";
import { singleQuoted } from "../../process/command.ts";
import { excerpt, Failure, Misuse } from "../../process/failure.ts";
import type { Builtin } from "../builtins/builtin.ts";
import { print } from "../output.ts";
import type { Shell } from "../shell.ts";

/** Bash would refuse any other, and gitsh reads a first `:` or `!` itself. */
export const ALIAS_NAME: RegExp = /^(?![:!-])[^\s/$`='"\\|&;()<>]+$/;

function textOfAlias({ scope }: Shell, name: string, command: string): string {
  const text = scope.aliases.get(name);
  if (text === undefined) throw new Failure(`${command}: ${excerpt(name)}: not found`);
  return text;
}

async function showAlias(shell: Shell, name: string): Promise<void> {
  const line = `alias ${name}=${singleQuoted(textOfAlias(shell, name, "alias"))}`;
  await print(shell, `${line.split("\n").map(printable).join("\n")}\n`);
}

async function defineAlias(shell: Shell, name: string, text: string): Promise<void> {
  if (!ALIAS_NAME.test(name)) throw new Misuse(`alias: '${excerpt(name)}' cannot be the name of an alias`);
  shell.scope.aliases = new Map(shell.scope.aliases).set(name, text);
  await (await import("./run.ts")).warnIfHidden(shell, name);
}

export const BASH_BUILTINS: Readonly<Record<string, Builtin>> = {
  alias: {
    parameters: "[NAME [TEXT]]",
    summary: "Make a first word stand for some text, at the prompt",
    details: ":alias NAME=TEXT does the same. With no TEXT it shows the alias, and alone all of them.",
    takes: "text",
    async run(shell: Shell, args: readonly string[]): Promise<number | "usage"> {
      const [name, text, ...extra] = args;
      if (name === undefined) for (const each of [...shell.scope.aliases.keys()].sort()) await showAlias(shell, each);
      else if (name.includes("=")) {
        const pairs = args.map((arg) => arg.split(/=(.*)/s));
        if (pairs.some((pair) => pair.length < 2)) return "usage";
        for (const [each = "", value = ""] of pairs) await defineAlias(shell, each, value);
      } else if (extra.length > 0) return "usage";
      else await (text === undefined ? showAlias(shell, name) : defineAlias(shell, name, text));
      return 0;
    },
  },
  sh: {
    parameters: "TEXT [ARG...]",
    summary: "Run text in bash, and keep what it sets",
    details:
      "The ARGs are its $1, $2 and so on. The directory, environment, variables,\nfunctions and aliases that it leaves are there for the next command.",
    async run(shell: Shell, [text, ...args]: readonly string[]): Promise<number | "usage"> {
      if (text === undefined) return "usage";
      return text.trim() === "" ? 0 : (await import("./run.ts")).runInBash(shell, text, args);
    },
  },
  unalias: {
    parameters: "NAME...",
    summary: "Remove aliases",
    details: "For git's own aliases, use config --unset.",
    run(shell: Shell, names: readonly string[]): number | "usage" {
      if (names.length === 0) return "usage";
      for (const name of names) textOfAlias(shell, name, "unalias");
      shell.scope.aliases = new Map([...shell.scope.aliases].filter(([name]) => !names.includes(name)));
      return 0;
    },
  },
};
