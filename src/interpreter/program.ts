import { expandHome } from "../expansion/home.ts";
import type { Scope } from "../expansion/scope.ts";
import { withOverrides } from "../git/overrides.ts";
import type { Environment } from "../process/command.ts";
import { excerpt, Failure, STATUS } from "../process/failure.ts";
import { findProgram } from "../process/lookup.ts";
import { isDying } from "../process/signals.ts";
import type { Word } from "../syntax/tree.ts";
import { literalText } from "../syntax/walk.ts";
import { Stop } from "./failure.ts";
import { outputFailure } from "./output.ts";
import type { Shell } from "./shell.ts";

export const SH_BUILTINS: ReadonlySet<string> = new Set(
  ". : alias bg break cd command continue eval exec exit export fc fg getopts hash jobs read readonly return set shift times trap type ulimit umask unalias unset wait".split(
    " ",
  ),
);

export const SH_SYNTAX: RegExp = /[\s|&;<>()$`\\"'*?[#~=]/;

/** Whether `!name` has something to run. */
export function isProgram(scope: Scope, name: string): boolean {
  return SH_BUILTINS.has(name) || findProgram(expandHome(scope, name), scope.env, scope.cwd)?.executable === true;
}

// Long enough for gitsh's own copy of a signal to be handled, if the terminal sent one.
const SIGNAL_DELIVERY_MS = 20;

/** What to start for a `!` command: itself, or sh for what only sh can run. `word` is its first word as typed. */
export function programArguments(shell: Shell, word: Word | undefined, argv: readonly string[]): readonly string[] {
  const [name = "", ...args] = argv;
  const typed = word && literalText(word.parts);
  const isQuotedLiteral =
    (typed === name || typed === `!${name}`) && word?.parts.some((part) => part.type === "quoted");
  const isBuiltin = SH_BUILTINS.has(name);
  if (!isBuiltin && !(isQuotedLiteral && SH_SYNTAX.test(name))) return argv;
  const program = findProgram(name, shell.scope.env, shell.scope.cwd);
  // The name of a file is no shell syntax, even if the file cannot be run.
  if (isBuiltin ? program?.executable : program) return argv;
  return args.length === 0 ? ["/bin/sh", "-c", name] : ["/bin/sh", "-c", `${name} "$@"`, "sh", ...args];
}

async function heedInterruption({ session, within }: Shell, status: number, signal: string | undefined): Promise<void> {
  if (status === STATUS.interrupted) await Bun.sleep(SIGNAL_DELIVERY_MS);
  if (!session.interactive) {
    // A signal to the whole group may be what ended the command, and Bun can report the exit first.
    await new Promise(setImmediate);
    return;
  }
  if (signal === "SIGINT" || (status === STATUS.interrupted && session.interruption.signal.aborted)) {
    throw new Stop("abandon", STATUS.interrupted);
  }
  // The command took Ctrl-C as its own and lived, as a pager does. In a loop it may only have been about to end.
  await new Promise(setImmediate);
  if (session.interruption.signal.aborted && !within.looping && !isDying())
    session.interruption = new AbortController();
}

export async function runProgram(
  shell: Shell,
  argv: readonly string[],
  env: Environment = withOverrides(shell.scope.env, shell.scope.overrides),
  path?: string,
): Promise<number> {
  const command = { argv, path, env, cwd: shell.scope.cwd, streams: shell.streams };
  const outcome = await shell.session.executor.run(command).catch(outputFailure);
  if (!outcome.started) throw new Failure(`${excerpt(argv[0] ?? "")}: ${outcome.cause}`, outcome.status);
  await heedInterruption(shell, outcome.status, outcome.signal);
  return outcome.status;
}
