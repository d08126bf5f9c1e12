import { ask } from "../../git/git.ts";
import { overriding } from "../../git/overrides.ts";
import { pathFrom, statOf } from "../../process/lookup.ts";
import { builtins } from "../builtins/table.ts";
import { report } from "../failure.ts";
import { autocorrects, meaningOf, readLexicon, withInstalled } from "../first-word.ts";
import { isProgram, SH_BUILTINS } from "../program.ts";
import { readSettings } from "../settings.ts";
import type { GitCall, Stage } from "./call.ts";

const [GIT_DIED, GIT_USAGE] = [128, 129];

/** These are slips on every machine, which a program's name is not. */
export const SH_COMMANDS: readonly string[] = ["cd", "set", "export", "source", "exit"];

export function colonHint(word: string): string {
  return `built-in commands start with a colon: try :${word}`;
}

function spellingOf({ shell }: GitCall, word: string): string | undefined {
  // Or a script's `diff --quiet` would cost a listing of git's commands.
  if (word === "diff" || word === "grep") return undefined;
  if (word === "git" && !shell.origin?.hasHabits) return "git's commands need no 'git' before them: leave it out";
  if (word === "git") return "leave out 'git', or set help.autocorrect to 'prompt' to have it dropped";
  if (word === "sh") return "other programs start with an exclamation mark: try !sh";
  if (word === "source" && shell.origin?.hasHabits)
    return `for a file of sh, try :sh 'source FILE'; ${colonHint(word)}`;
  if (builtins().has(word) || shell.scope.functionNamed(word)) return colonHint(word);
  if (SH_BUILTINS.has(word)) return `${word} is sh's own: :sh '…' runs it, with the commands that need it`;
  return isProgram(shell.scope, word) ? `other programs start with an exclamation mark: try !${word}` : undefined;
}

/** If git was given a word that belongs to another shell, how gitsh spells it. */
async function slipIn(call: GitCall): Promise<string | undefined> {
  const { shell, args, config } = call;
  const spelling = spellingOf(call, args[0] ?? "");
  if (spelling === undefined) return undefined;
  const lexicon = await withInstalled(await readLexicon(shell, false, await config()));
  const { kind, isPrefix } = { isPrefix: false, ...meaningOf(lexicon, { words: args, isLiteral: true, piped: false }) };
  return lexicon.installed.size > 0 && (kind !== "git" || isPrefix) ? spelling : undefined;
}

async function untrackedIn({ shell, git, args: [name, ...rest] }: GitCall): Promise<string | undefined> {
  if (!shell.origin?.isTyped || (name !== "rm" && name !== "mv")) return undefined;
  const operands = rest.filter((arg) => !arg.startsWith("-")).slice(0, name === "mv" ? -1 : undefined);
  // A pattern may stand for thousands.
  for (const path of operands.filter((operand) => statOf(pathFrom(git.cwd, operand))).slice(0, 10)) {
    const tracked = await ask(git, ["--literal-pathspecs", "ls-files", "-z", "--", path]);
    if (!tracked) return `git does not track ${path}; the program is !${name}`;
  }
  return undefined;
}

/** For `grep` outside a repository, or `bundle install`. */
function namesakeOf({ shell, args: [name = ""] }: GitCall, status: number): string | undefined {
  const { origin, offset, scope } = shell;
  // These die of a mistaken name far more often than they are taken for the programs.
  const isFailure = status === GIT_USAGE || (status === GIT_DIED && !["rm", "mv", "reset"].includes(name));
  const isBare = origin?.isTyped && origin.source.startsWith(name, offset);
  return isFailure && isBare && isProgram(scope, name) ? `that was git's ${name}; the program is !${name}` : undefined;
}

/** Deals with a word that was meant for another shell. */
export const hinted: Stage = async (call, next) => {
  const { shell, git, args } = call;
  // Git's autocorrect could turn `cd src` into `co src`, which discards changes.
  const isSuspect = shell.origin?.isTyped ? spellingOf(call, args[0] ?? "") : SH_COMMANDS.includes(args[0] ?? "");
  const isAtRisk = isSuspect && autocorrects(await call.config()) && (await slipIn(call));
  const status = await next(isAtRisk ? { ...call, git: overriding(git, new Map([["help.autocorrect", "0"]])) } : call);
  const hint =
    status === 0 ? undefined : ((await slipIn(call)) ?? (await untrackedIn(call)) ?? namesakeOf(call, status));
  if (hint !== undefined && (await readSettings(shell)).flag("hints")) await report(shell, `hint: ${hint}`);
  return status;
};
