import { aliasEntry, installedCommands, isAddedCommand } from "../git/commands.ts";
import type { Config } from "../git/config.ts";
import { parseBoolean } from "../git/config.ts";
import type { Git } from "../git/git.ts";
import { findProgram, statOf, withAbsolutePath } from "../process/lookup.ts";
import { BASH_BUILTIN_NAMES } from "../sh/bash.ts";
import type { Shape } from "../syntax/walk.ts";
import { builtins } from "./builtins/table.ts";
import { readsPatternsFromInput } from "./git/arguments.ts";
import { currentConfig, gitWithoutOverrides, isTrusted } from "./git/choose.ts";
import type { Shell } from "./shell.ts";

/** All that the meaning of a first word depends on. */
export interface Lexicon {
  readonly shell: Shell;
  readonly config: Config;
  readonly git: Git;
  readonly trusted: boolean;
  /** The line is typed, and is to be taken as other shells would take it. */
  readonly habits: boolean;
  /** The line is sh's. */
  readonly isSh?: boolean;
  /** Those that are yet to be spelled out. */
  readonly aliases: ReadonlyMap<string, string>;
  /** Git's own commands. Empty while they are unknown. */
  readonly installed: ReadonlySet<string>;
}

export interface Words extends Shape {
  /** Expanded. The first has its `!` or `:`, if it was given one. */
  readonly words: readonly string[];
}

type Own = { readonly kind: "builtin" | "function"; readonly name: string };
type Program = { readonly kind: "program"; readonly name: string; readonly path?: string };
/** One of bash's functions or built-ins. */
type ForBash = { readonly kind: "sh"; readonly name: string };

export type Meaning =
  | Own
  | Program
  | ForBash
  /** Both go to git, after a `git` that `isPrefix`. */
  | { readonly kind: "git" | "unknown"; readonly isPrefix?: boolean }
  /** An untrusted repository's alias stands in the way of what `spelling` would run. */
  | { readonly kind: "hidden"; readonly spelling: string };

/** In sh these are not what the built-ins of the same names are. The first four are programs too. */
const NEED_COLON: readonly string[] = ["echo", "test", "sh", "sync", "set", "source", "read", "shift"];
/** Both git's commands and programs. In a line of sh they are the programs. */
export const SHARED_WITH_GIT: readonly string[] = ["rm", "mv", "grep", "diff"];
/** Of sh's own built-ins, only these are of use in a shell that ends at once. */
const SH_QUESTIONS: readonly string[] = ["command", "type"];
/** A new bash has no jobs, so an alias with one of these names hides nothing. */
const JOB_CONTROL: readonly string[] = ["bg", "disown", "fg", "jobs", "wait"];
/** At the prompt these always leave, where git's autocorrect would turn `exit` into `init`. */
const EXIT_WORDS: readonly string[] = ["exit", "quit"];

/** Undefined unless it is set. */
export function autocorrects(config: Config): boolean | undefined {
  const entry = config.last("help.autocorrect");
  return entry && !/^(0|false|off|no|never|show|)$/i.test(entry.value ?? "true");
}

export function hasHabits(config: Config, trusted: boolean): boolean {
  // Or a repository could turn them off, and have `ls` run its alias.
  const entry = trusted ? config.last("gitsh.shellhabits") : config.lastOfUser("gitsh.shellhabits");
  return (entry && parseBoolean(entry.value)) ?? true;
}

/** It starts with git's commands unknown. */
export async function readLexicon(shell: Shell, mayHaveHabits: boolean, config: Config): Promise<Lexicon> {
  const trusted = await isTrusted(shell);
  const git = await gitWithoutOverrides(shell, async () => config);
  const habits = mayHaveHabits && hasHabits(config, trusted);
  return { shell, config, git, trusted, habits, aliases: shell.scope.aliases, installed: new Set() };
}

export async function withInstalled(lexicon: Lexicon): Promise<Lexicon> {
  return { ...lexicon, installed: await installedCommands(lexicon.git, "main") };
}

/** For a typed line, once git has listed its commands. */
export async function typedLexicon(shell: Shell): Promise<Lexicon> {
  return withInstalled(await readLexicon(shell, true, await currentConfig(shell)));
}

function ownCommand({ scope, within }: Shell, name: string): Own {
  const isFunction = scope.functionNamed(name) && !(within.call?.name === name && builtins().has(name));
  return { kind: isFunction ? "function" : "builtin", name };
}

/** The meaning of a word behind `:` or `!`, which is the same everywhere. */
export function markedMeaning(shell: Shell, word: string): Own | Program | undefined {
  if (word.startsWith(":")) return ownCommand(shell, word.slice(1));
  return word.startsWith("!") ? { kind: "program", name: word.slice(1) } : undefined;
}

function program({ scope }: Shell, name: string): Program | undefined {
  const found = findProgram(name, withAbsolutePath(scope.env), scope.cwd);
  if (found?.executable) return { kind: "program", name, path: found.path };
  // That it may not be run is a better answer than git's.
  const isScript = found && name.includes("/") && statOf(found.path)?.isFile();
  return isScript || SH_QUESTIONS.includes(name) ? { kind: "program", name } : undefined;
}

/** What a bare word means if it is not git's. */
function otherMeaning(
  { shell, habits, isSh }: Lexicon,
  { words: [word = ""], isLiteral }: Words,
): Own | Program | ForBash | undefined {
  if (habits && (shell.scope.functionNamed(word) || (builtins().has(word) && !NEED_COLON.includes(word))))
    return ownCommand(shell, word);
  if (shell.session.interactive && EXIT_WORDS.includes(word)) return ownCommand(shell, "exit");
  if (!habits || !isLiteral) return undefined;
  if (shell.scope.shDefinitions.functions.has(word)) return { kind: "sh", name: word };
  return program(shell, word) ?? (isSh && BASH_BUILTIN_NAMES.has(word) ? { kind: "sh", name: word } : undefined);
}

/** For a word that is sh's or the user's unless git has it, which a repository that is not trusted has no say in. */
export function isGitsName({ config, git, trusted, installed }: Lexicon, word: string): boolean {
  if (installed.has(word)) return true;
  return isAddedCommand({ ...git, env: withAbsolutePath(git.env) }, trusted ? config : config.ofUser(), word);
}

/** The text that a first word stands for, unless git or gitsh has a command of that name. */
export function aliasOf(lexicon: Lexicon, word: string): string | undefined {
  const text = lexicon.habits ? lexicon.aliases.get(word) : undefined;
  if (text === undefined || isGitsName(lexicon, word) || lexicon.shell.scope.functionNamed(word)) return undefined;
  return builtins().has(word) && !NEED_COLON.includes(word) && !BASH_BUILTIN_NAMES.has(word) ? undefined : text;
}

/** How to run what a word would mean if it were not an alias of git's. */
function hiddenSpelling(word: string, other: Own | Program | ForBash | undefined): string | undefined {
  if (other && other.kind !== "sh") return (other.kind === "program" ? "!" : ":") + other.name;
  return other || (BASH_BUILTIN_NAMES.has(word) && !JOB_CONTROL.includes(word)) ? `:sh ${word}` : undefined;
}

/** The one judge of a first word: running, highlighting, hints and Tab all ask it. It never waits. */
export function meaningOf(lexicon: Lexicon, command: Words): Meaning {
  const { shell, config, git, habits, installed } = lexicon;
  const [word = ""] = command.words;
  const marked = markedMeaning(shell, word);
  if (marked) return marked;
  if (word === "git" && (autocorrects(config) ?? habits)) return { kind: "git", isPrefix: true };
  if (word === "git") return { kind: "unknown" };
  // Most words end here, with no search of PATH.
  if (installed.has(word) && !SHARED_WITH_GIT.includes(word)) return { kind: "git" };
  const other = otherMeaning(lexicon, command);
  if (word === "grep" && other && command.piped && !readsPatternsFromInput(command.words)) return other;
  if (lexicon.isSh && other && SHARED_WITH_GIT.includes(word)) return other;
  if (installed.has(word)) return { kind: "git" };
  const alias = aliasEntry(config, word);
  const hides = alias?.fromRepository && habits && !lexicon.trusted ? hiddenSpelling(word, other) : undefined;
  if (hides) return { kind: "hidden", spelling: hides };
  // A directory must not get to choose what `ls` is by holding a `git-ls`.
  const env = other && habits ? withAbsolutePath(git.env) : git.env;
  if (alias || ((other || installed.size > 0) && isAddedCommand({ ...git, env }, config, word))) return { kind: "git" };
  // Without git's list, `rm` could be mistaken for the program.
  return (other && (installed.size > 0 || EXIT_WORDS.includes(word)) ? other : undefined) ?? { kind: "unknown" };
}

/** As `meaningOf`, asking git for its commands if the meaning hangs on them. */
async function settledMeaning(lexicon: Lexicon, command: Words): Promise<Meaning> {
  return meaningOf(otherMeaning(lexicon, command) ? await withInstalled(lexicon) : lexicon, command);
}

/** For a bare word that is about to run. In a script only `git` needs the configuration to be read. */
export async function meaningToRun(shell: Shell, config: () => Promise<Config>, command: Words): Promise<Meaning> {
  if (!shell.session.interactive && command.words[0] !== "git") return { kind: "unknown" };
  const lexicon = await readLexicon(shell, shell.origin?.hasHabits === true, await config());
  return settledMeaning({ ...lexicon, isSh: shell.origin?.isSh }, command);
}
