const OTHER_SHELLS = ["bash", "zsh", "fish"] as const;
export type OtherShell = (typeof OTHER_SHELLS)[number];

export type Task =
  | { readonly kind: "help" | "version" | "default" | "stdin" }
  | { readonly kind: "complete"; readonly line: string }
  | { readonly kind: "checkpoint"; readonly name: string | undefined; readonly showsNotices: boolean }
  | { readonly kind: "init"; readonly shell: OtherShell }
  | { readonly kind: "commands"; readonly text: string }
  | { readonly kind: "file"; readonly path: string };

export interface Options {
  readonly task: Task;
  readonly args: readonly string[];
  readonly git: string | undefined;
  readonly errexit: boolean;
  readonly trace: boolean;
  readonly dryRun: boolean;
  readonly check: boolean;
}

export const USAGE = `usage: gitsh [--git CMD] [-e] [-x] [--dry-run] [--check] [-c COMMANDS | FILE | -] [ARG...]
       gitsh --version | -h | --help | --complete LINE | --init SHELL
       gitsh [--notices] --checkpoint [NAME]
`;

export const HELP: string = `${USAGE}
An interactive shell for git. Type git commands without "git", other programs
behind "!", and :help for the rest. With no FILE and no terminal, it reads
commands from standard input.

  -c COMMANDS      run COMMANDS; the ARGs after it or after FILE are $1, $2...
  -e, --errexit    stop at the first command that fails
  -x, --trace      print each command to standard error before it runs
  --dry-run        print git and ! commands instead of running them
  --check          parse only
  --git CMD        the git to run, such as 'env hub'
  --complete LINE  print what Tab would offer at the end of LINE
  --checkpoint     keep the work tree's state for :undo; NAME begins a step
  --init SHELL     print the lines that bring undo to bash, zsh or fish
  --version        print the version number
  -h, --help       print this help
`;

const SWITCHES: ReadonlyMap<string, "errexit" | "trace" | "dryRun" | "check"> = new Map([
  ["-e", "errexit"],
  ["--errexit", "errexit"],
  ["-x", "trace"],
  ["--trace", "trace"],
  ["--dry-run", "dryRun"],
  ["--check", "check"],
]);

/** `-ex` is `-e -x`, and `--git=hub` is `--git hub`. */
function unbundle(arg: string): string[] {
  if (/^-[exh]+c?$/.test(arg)) return [...arg.slice(1)].map((letter) => `-${letter}`);
  return /^(--git|--complete|--init)=(.*)$/s.exec(arg)?.slice(1) ?? [arg];
}

/** The options, or what is wrong with them. `util.parseArgs` cannot stop at the script, nor take `-c -x`. */
export function parseOptions(argv: readonly string[]): Options | string {
  const flags = { git: undefined as string | undefined, errexit: false, trace: false, dryRun: false, check: false };
  const rest = [...argv];
  let showsNotices = false;
  const finish = (task: Task): Options => ({ ...flags, task, args: rest });
  while (rest[0]?.startsWith("-") && rest[0] !== "-") {
    rest.unshift(...unbundle(rest.shift() ?? ""));
    const flag = rest.shift() ?? "";
    const name = SWITCHES.get(flag);
    if (name) flags[name] = true;
    else if (flag === "--") break;
    else if (flag === "-h" || flag === "--help") return finish({ kind: "help" });
    else if (flag === "--notices") showsNotices = true;
    else if (flag === "--checkpoint")
      return finish({ kind: "checkpoint", name: rest.join(" ") || undefined, showsNotices });
    else if (flag === "--version") return finish({ kind: "version" });
    else if (flag === "--init") {
      const shell = OTHER_SHELLS.find((known) => known === rest[0]);
      return shell && rest.length === 1 ? finish({ kind: "init", shell }) : "--init takes bash, zsh or fish";
    } else if (flag !== "-c" && flag !== "--git" && flag !== "--complete") return `unknown option ${flag}`;
    else {
      const value = rest.shift();
      if (value === undefined || (flag === "--git" && value.trim() === "")) return `${flag} needs a value`;
      if (flag === "-c") return finish({ kind: "commands", text: value });
      if (flag === "--git") flags.git = value;
      else return rest.length > 0 ? "--complete takes one argument" : finish({ kind: "complete", line: value });
    }
  }
  const path = rest.shift();
  return finish(path === undefined ? { kind: "default" } : path === "-" ? { kind: "stdin" } : { kind: "file", path });
}
