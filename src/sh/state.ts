// What a line of sh starts from and leaves behind, and how that is written for bash and read back from it.
// The scripts here keep to bash 3.2, which macOS ships.

import type { ShDefinitions } from "../expansion/scope.ts";
import { commandLine, singleQuoted } from "../process/command.ts";

export interface ShVariable {
  readonly value: string;
  readonly isExported: boolean;
}

export interface ShState {
  /** With its symbolic links resolved. Empty if it is gone. */
  readonly cwd: string;
  readonly variables: ReadonlyMap<string, ShVariable>;
  readonly aliases: ReadonlyMap<string, string>;
  readonly definitions: ShDefinitions;
}

/** Bash changes or drops these whenever it starts. */
export const NEVER_CARRIED: RegExp = /^(_|SHLVL|PS[12]|LINENO|S?RANDOM|SECONDS|OPT(ERR|IND)|__gitsh_.*)$/;

/** Bash gives these a value of its own if they have none. They are carried over only in the environment. */
export const BASH_OWN: RegExp =
  /^(BASH.*|COLUMNS|COMP_.*|DIRSTACK|EPOCH.*|E?UID|FUNCNAME|GROUPS|HISTCMD|(HOST|MACH|OS)TYPE|HOSTNAME|LINES|PATH|PIPESTATUS|PPID|PS4|SHELL(OPTS)?|TERM)$/;

const DEFAULT_IFS = " \t\n";

const EVERY_NAME: string = Array.from(
  "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_",
  (initial) => `"\${!${initial}@}"`,
).join(" ");

/** Prints fields that end in NUL, which no value in bash can hold. The line may have redefined any command. */
export const PRINT_STATE: string = `
  builtin pwd -P; builtin printf '\\0'
  builtin alias -p; builtin printf '\\0'
  builtin declare -F; builtin printf '\\0'
  builtin declare -f
  builtin shopt -p extglob
  for ((__gitsh_at = \${#DIRSTACK[@]} - 1; __gitsh_at > 0; __gitsh_at--)); do
    builtin printf 'builtin pushd -n %q > /dev/null\\n' "\${DIRSTACK[__gitsh_at]}"
  done
  builtin printf '\\0'
  for __gitsh_name in ${EVERY_NAME}; do
    [[ $__gitsh_name ]] || builtin continue
    builtin declare -p "$__gitsh_name"; builtin printf '\\0%s\\0%s\\0' "$__gitsh_name" "\${!__gitsh_name}"
  done
  builtin printf end`;

/** Undefined unless all of it was printed. */
export function readState(printed: string): ShState | undefined {
  const [cwd = "", aliases = "", names = "", functions = "", ...rest] = printed.split("\0");
  if (rest.pop() !== "end") return undefined;
  const variables = new Map<string, ShVariable>();
  const arrays = new Map<string, string>();
  for (let at = 0; at < rest.length; at += 3) {
    const [declaration = "", name = "", value = ""] = rest.slice(at, at + 3);
    const flags = /^declare -(\S*)/.exec(declaration)?.[1] ?? "";
    const isExported = flags.includes("x");
    if (NEVER_CARRIED.test(name) || (BASH_OWN.test(name) && !isExported)) continue;
    if (/[aA]/.test(flags)) arrays.set(name, declaration);
    else if (declaration.includes("=") && (name !== "IFS" || value !== DEFAULT_IFS))
      variables.set(name, { value, isExported });
  }
  const listed = aliases.matchAll(/^alias (?:-- )?([^=]+)=((?:'[^']*'|\\')*)$/gm);
  return {
    cwd: cwd.replace(/\n$/, ""),
    variables,
    aliases: new Map(
      Array.from(listed, ([, name = "", text = ""]) => [name, text.replace(/'([^']*)'|\\(')/g, "$1$2")]),
    ),
    definitions: {
      functions: new Set(names.match(/\S+$/gm)),
      arrays: new Set(arrays.keys()),
      // A function that was defined with extended globs cannot be read again without them.
      source: `builtin shopt -s extglob\n${functions}${[...arrays.values()].join("")}`,
    },
  };
}

/** Commands that bring a new bash to this state, but for its directory. */
export function restoring({ variables, aliases, definitions }: Omit<ShState, "cwd">): string[] {
  return [
    definitions.source,
    ...Array.from(
      variables,
      ([name, { value, isExported }]) => `${isExported ? "builtin export " : ""}${name}=${singleQuoted(value)}`,
    ),
    ...Array.from(aliases, ([name, text]) => commandLine(["builtin", "alias", "--", `${name}=${text}`])),
  ];
}
