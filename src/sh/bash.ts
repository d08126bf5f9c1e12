// The door to bash: it runs text in a state, and gives back the state that the text left.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { commandLine, type Environment, singleQuoted } from "../process/command.ts";
import { decodeUtf8, encodeUtf8 } from "../process/decode.ts";
import { Failure } from "../process/failure.ts";
import { findProgram, statOf, withAbsolutePath } from "../process/lookup.ts";
import { describeError } from "../process/system-error.ts";
import type { ShState, ShVariable } from "./state.ts";
import { BASH_OWN, NEVER_CARRIED, PRINT_STATE, readState, restoring } from "./state.ts";

export type { ShState, ShVariable };

export const BASH_BUILTIN_NAMES: ReadonlySet<string> = new Set(
  `. : [ [[ alias bg bind break builtin caller case cd command compgen complete compopt continue declare dirs disown echo
  enable eval exec exit export false fc fg getopts hash jobs kill let local logout mapfile popd printf pushd pwd read
  readarray readonly return set shift shopt source suspend test times trap true type typeset ulimit umask unalias unset
  wait`.split(/\s+/),
);

export interface BashRequest extends Pick<ShState, "aliases" | "definitions"> {
  readonly text: string;
  /** `$1`… */
  readonly args: readonly string[];
  /** `$?` */
  readonly status: number;
  readonly env: Environment;
  /** Those beside the environment. */
  readonly variables: ReadonlyMap<string, string>;
  /** What the word `git` is to run, if not PATH's. */
  readonly git: readonly string[] | undefined;
}

export interface BashResult {
  readonly status: number;
  /** Undefined if the text ended bash. */
  readonly left: ShState | undefined;
  /** The variables that it changed. One that it unset has no value. */
  readonly changed: ReadonlyMap<string, ShVariable | undefined>;
}

export function findBash(env: Environment, cwd: string): string | undefined {
  const found = findProgram("bash", withAbsolutePath(env), cwd);
  return found?.executable ? found.path : undefined;
}

/** Whether bash would see some other value under this name than the environment's. */
export function isBashVariable(name: string, env: Environment): boolean {
  return NEVER_CARRIED.test(name) || name === "IFS" || (BASH_OWN.test(name) && !Object.hasOwn(env, name));
}

function startingVariables({ env, variables }: BashRequest): Map<string, ShVariable> {
  const all = [...Object.entries(env), ...variables].filter(
    ([name, value]) => /^[A-Za-z_]\w*$/.test(name) && !value.includes("\0") && !NEVER_CARRIED.test(name),
  );
  const carried = all.filter(([name]) => Object.hasOwn(env, name) || !BASH_OWN.test(name));
  return new Map(carried.map(([name, value]) => [name, { value, isExported: Object.hasOwn(env, name) }]));
}

function setUp(request: BashRequest, variables: ReadonlyMap<string, ShVariable>, stateFile: string): string {
  const { text, status, env, git, definitions } = request;
  // Bash takes the rest from its environment, where it cannot be trusted with these.
  const assigned = [...variables].filter(
    ([name, { value }]) => env[name] !== value || !value.isWellFormed() || name === "OLDPWD" || name === "BASH_ENV",
  );
  const definesGit = git && !definitions.functions.has("git");
  const end = [
    definesGit ? "[[ $(builtin declare -f git) == *__gitsh_git* ]] && builtin unset -f git" : "",
    `{ ${PRINT_STATE}; } >| ${singleQuoted(stateFile)}`,
  ];
  return [
    `__gitsh_text=${singleQuoted(text)} __gitsh_end=${singleQuoted(end.join("\n"))}`,
    `__gitsh_begin() { builtin unset -f __gitsh_begin; builtin return ${status}; }`,
    definesGit ? `git() { builtin : __gitsh_git; command ${commandLine(git)} "$@"; }` : "",
    ...restoring({ ...request, variables: new Map(assigned) }),
    "builtin shopt -s expand_aliases\n",
  ].join("\n");
}

/** On one line, which bash reads whole before any alias can change it. */
const SCRIPT: string = [
  '. "$1"; builtin shift; __gitsh_begin; builtin eval -- "$__gitsh_text";',
  '{ __gitsh_status=$?; builtin set +aeuvx; builtin shopt -u expand_aliases; builtin eval "$__gitsh_end"; } 2>/dev/null;',
  'builtin exit "$__gitsh_status"',
].join(" ");

function changes(
  before: ReadonlyMap<string, ShVariable>,
  after: ReadonlyMap<string, ShVariable>,
): Map<string, ShVariable | undefined> {
  const names = [...new Set([...before.keys(), ...after.keys()])];
  const changed = names.filter((name) => !Bun.deepEquals(before.get(name), after.get(name)));
  return new Map(changed.map((name) => [name, after.get(name)]));
}

/** `start` runs bash with the arguments and the environment that it is given. */
export async function runBash(
  request: BashRequest,
  start: (args: readonly string[], env: Environment) => Promise<number>,
): Promise<BashResult> {
  const variables = startingVariables(request);
  // Files, since a child left in the background would hold a pipe open.
  let directory: string | undefined;
  try {
    try {
      directory = mkdtempSync(`${tmpdir()}/gitsh-`);
      writeFileSync(`${directory}/before`, encodeUtf8(setUp(request, variables, `${directory}/after`)));
    } catch (error) {
      throw new Failure(`cannot hand the line to bash: ${tmpdir()}: ${describeError(error)}`);
    }
    const { BASH_ENV: _startUpFile, ...env } = request.env;
    const args = ["--noprofile", "--norc", "-c", SCRIPT, "bash", `${directory}/before`, ...request.args];
    const status = await start(args, env);
    const left = statOf(`${directory}/after`) && readState(decodeUtf8(readFileSync(`${directory}/after`)));
    return { status, left, changed: left ? changes(variables, left.variables) : new Map() };
  } finally {
    if (directory) rmSync(directory, { recursive: true, force: true });
  }
}
