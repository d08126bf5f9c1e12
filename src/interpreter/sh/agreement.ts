// Whether gitsh can run a line of sh itself, and get what bash would. It lists what is known to agree: when in doubt,
// bash gets the line.

import { expandHome } from "../../expansion/home.ts";
import { BASH_BUILTIN_NAMES, findBash, isBashVariable } from "../../sh/bash.ts";
import { parse } from "../../syntax/parse.ts";
import type { Body, Command, Node, Part, Word } from "../../syntax/tree.ts";
import { bareName, commandsIn, isChain, partsIn, shapeOf, wordsOf } from "../../syntax/walk.ts";
import { type Lexicon, meaningOf } from "../first-word.ts";
import type { Shell } from "../shell.ts";
import { ALIAS_NAME } from "./builtins.ts";
import type { Verdict } from "./whose.ts";

interface Line {
  readonly lexicon: Lexicon;
  readonly source: string;
  readonly commands: readonly Command[];
}

/** These change how the rest of a line is read. */
const STEERING: RegExp = /^(PATH|CDPATH|HOME|PWD|OLDPWD)$/;

function isOrdinary({ scope }: Shell, name: string): boolean {
  const { functions, arrays } = scope.shDefinitions;
  return /^[A-Za-z_]\w*$/.test(name) && !isBashVariable(name, scope.env) && !arrays.has(name) && !functions.has(name);
}

function mayChange({ lexicon: { shell }, commands }: Line, name: string): boolean {
  return isOrdinary(shell, name) && (commands.length === 1 || !STEERING.test(name));
}

function nameAssigned(arg: string): string {
  return /^([^=]*)=/.exec(arg)?.[1] ?? "";
}

const isPlainTest = (args: readonly string[]): boolean =>
  args.every((arg) => /^(-([defnsxz]|eq|ne|[lg][te])|[\w./=\]][\w./-]*)$/.test(arg));

/** When each of bash's built-ins is the same as gitsh's, or as the program. The arguments are as they were typed. */
const SAME_COMMAND: Readonly<Record<string, (args: readonly string[], line: Line) => boolean>> = {
  "[": isPlainTest,
  alias: (args) => args.every((arg) => ALIAS_NAME.test(nameAssigned(arg))),
  cd: (args, { lexicon: { shell } }) =>
    args.length < 2 && !/^-./.test(args[0] ?? "") && !shell.scope.env.CDPATH && !shell.scope.variable("CDPATH"),
  echo: ([first = ""]) => !/^["']*-/.test(first),
  exit: (args, { commands, source }) => commands.length === 1 && /^\s*exit\b/.test(source) && args.length < 2,
  export: (args, line) =>
    args.length > 0 &&
    args
      .map(nameAssigned)
      .every((name) => mayChange(line, name) && line.lexicon.shell.scope.variable(name) === undefined),
  false: (args) => args.length === 0,
  pwd: (args, { lexicon: { shell }, commands }) =>
    args.length === 0 && shell.scope.env.PWD === shell.scope.cwd && !commands.some((each) => bareName(each) === "cd"),
  test: isPlainTest,
  true: (args) => args.length === 0,
  unset: (args, line) => args.length > 0 && args.every((name) => mayChange(line, name)),
};

function partAgrees(line: Line, part: Part, quote: string): boolean {
  const typed = line.source.slice(part.start, part.end);
  if (part.type === "quoted") return part.parts.every((inner) => partAgrees(line, inner, part.quote));
  if (part.type === "substitution") return bodyAgrees(line, part.body, false);
  if (part.type === "punctuation") return /^[@^]\{[\w-]*\}$/.test(typed);
  if (part.type === "variable") return part.name === "?" || isOrdinary(line.lexicon.shell, part.name);
  if (part.type !== "text") return false;
  if (quote === "'") return typed === part.value;
  return !(quote === '"' ? /[`\\$]/ : /[`\\$<>{[]/).test(typed);
}

function wordAgrees(line: Line, word: Word): boolean {
  const typed = line.source.slice(word.start, word.end);
  const hasOtherTilde = word.parts.some(
    (part) =>
      part.type === "text" && /(^|[=:])~/.test(part.value) && !(part === word.parts[0] && /^~(\/[^~]*)?$/.test(typed)),
  );
  return typed === "[" || (!hasOtherTilde && word.parts.every((part) => partAgrees(line, part, "")));
}

function isFixed({ source }: Line, { start, end }: Word): boolean {
  return !/[$~]/.test(source.slice(start, end));
}

function commandAgrees(line: Line, command: Command, piped: boolean): boolean {
  const { lexicon, source } = line;
  const { scope } = lexicon.shell;
  const { settings, redirections } = command;
  const name = bareName(command);
  const shape = shapeOf(command, piped);
  if (name === undefined || !shape.isLiteral || scope.aliases.has(name) || scope.shDefinitions.functions.has(name))
    return false;
  if (!wordsOf(command).every((word) => wordAgrees(line, word))) return false;
  // Bash globs a target, and takes a variable in it for one word only if it is.
  const targets = redirections.flatMap((each) => ("target" in each && each.target) || []);
  if (targets.some(({ start, end }) => /[*?]|^[^"]*\$|\/dev\/(tcp|udp)/.test(source.slice(start, end)))) return false;
  // In gitsh a command's own words see its settings.
  if (settings.length > 0 && !wordsOf(command).every((word) => isFixed(line, word))) return false;
  if (settings.some((setting) => !isOrdinary(lexicon.shell, setting.name) || STEERING.test(setting.name))) return false;
  if (name === "git") return true;

  const args = command.words.slice(1).map(({ start, end }) => source.slice(start, end));
  const { kind } = meaningOf({ ...lexicon, isSh: true }, { words: [expandHome(scope, name)], ...shape });
  if (!BASH_BUILTIN_NAMES.has(name)) return kind === "program";
  if (kind === "program" && !findBash(scope.env, scope.cwd)) return true;
  return (
    (kind === "program" || (kind === "builtin" && settings.length === 0)) && SAME_COMMAND[name]?.(args, line) === true
  );
}

function nodeAgrees(line: Line, node: Node, piped: boolean): boolean {
  if (node.type === "command") return commandAgrees(line, node, piped);
  if (!isChain(node)) return false;
  // `a || b && c`
  if (node.type === "or" && node.items.slice(1).some((item) => item.type === "and")) return false;
  return node.items.every((item, index) => nodeAgrees(line, item, index === 0 ? piped : node.type === "pipeline"));
}

function bodyAgrees(line: Line, body: Body, piped: boolean): boolean {
  return body.every((node) => nodeAgrees(line, node, piped));
}

export function languagesAgree(lexicon: Lexicon, { sh, typed }: Verdict): boolean {
  const { scope } = lexicon.shell;
  const { source } = sh;
  if (sh.problem || sh.shSyntax.length > 0 || /[\r\f\v]/.test(source)) return false;
  if (scope.variable("IFS") !== undefined) return false;
  // After an alias that ends in a blank, bash spells out the next word too.
  if ([...scope.aliases].some(([name, text]) => /\s$/.test(text) && typed.includes(name))) return false;
  const { body, problem, comments } = parse(source);
  if (problem || comments.length !== sh.comments.length || comments.some((each) => each.touchesWord)) return false;
  // A sub-shell changes bash's `$?` at once.
  if (/\$\{?\?/.test(source) && partsIn(body).some((part) => part.type === "substitution")) return false;
  return bodyAgrees({ lexicon, source, commands: commandsIn(body) }, body, false);
}
