// What programs other than git can change.

import { basename } from "node:path";
import type { Environment } from "../../process/command.ts";
import { pathFrom, statOf } from "../../process/lookup.ts";
import { Arguments } from "./arguments.ts";
import { ANYTHING, type Effects, type NamedPath } from "./effects.ts";

/** These write no file, whatever their arguments. Some are sh's own. */
export const READER_PROGRAMS: readonly string[] =
  `: [ [[ ag alias basename bat cal cat cd clear cmp column comm cut date
  declare df diff dirname dirs du echo egrep exit export expr false fgrep file fold grep head hexdump hostname id jq less
  local ls man md5sum more nl od paste popd printenv printf ps pushd pwd read readlink realpath return rev rg seq set
  sha1sum sha256sum shasum shift sleep stat strings tac tail test top tr true tty type uname unalias unset uptime wc which
  whoami yes`.split(/\s+/);

const EDITORS: readonly string[] = `code codium ed emacs emacsclient ex gedit gvim helix hx joe kak kate mate mcedit mg
  micro mvim nano ne nvim pico subl vi view vim vimdiff zed`.split(/\s+/);

export const ANY_PROGRAM: Effects = {
  ...ANYTHING,
  discards: false,
  submodules: undefined,
  looks: true,
  isProgram: true,
};

type Rule = (args: Arguments, cwd: string) => Effects | undefined;

function naming(paths: readonly string[], use: NamedPath["use"]): Effects {
  return { paths: paths.map((path) => ({ path, use })) };
}

/** What `cp` or `mv` reads, and the names that it writes. */
function sourcesAndTargets(args: Arguments, cwd: string): { sources: string[]; targets: string[] } {
  const [chosen] = args.valuesOf("t", "target-directory");
  const target = chosen ?? args.operands.at(-1) ?? "";
  const sources = chosen === undefined ? args.operands.slice(0, -1) : args.operands.filter((each) => each !== chosen);
  const isDirectory = statOf(pathFrom(cwd, target))?.isDirectory() && !args.has("T", "no-target-directory");
  // BSD's cp takes `dir/` for what is in it, and `mv dir Dir` may name one directory twice.
  const inside = (source: string): string[] =>
    source.endsWith("/") || source.toLowerCase() === target.toLowerCase()
      ? [target]
      : [`${target}/${basename(source)}`];
  return { sources, targets: isDirectory ? sources.flatMap(inside) : [target] };
}

function copying(alsoSources: boolean): Rule {
  return (args, cwd) => {
    const { sources, targets } = sourcesAndTargets(args, cwd);
    const effects = naming(alsoSources ? [...sources, ...targets] : targets, "replaces");
    return args.has("bS", "backup", "suffix", "parents") ? { ...ANY_PROGRAM, ...effects } : effects;
  };
}

/** Their forms are too many to rely on, but the usual one names what it replaces. */
const linking: Rule = (args, cwd) => ({ ...ANY_PROGRAM, ...naming(sourcesAndTargets(args, cwd).targets, "replaces") });

const sed: Rule = (args) => {
  const edits = args.has("iI", "in-place");
  const suffix = args.all.flatMap((arg) => /^(?:-[a-zA-Z]*?i|--in-place=)(.+)/.exec(arg)?.[1] ?? []);
  const files = naming(
    args.operands.flatMap((path) => [path, ...suffix.map((end) => path + end)]),
    "edits",
  );
  // A script can write a file, or run a command, of its own.
  const mayDoMore =
    args.has("f", "file") || args.all.some((arg) => /(^|[^a-zA-Z])[gIpM]*([wW] |e( |;|$))/.test(arg) && arg !== "-e");
  return mayDoMore ? { ...ANY_PROGRAM, ...(edits && files) } : edits ? files : undefined;
};

const RULES: Readonly<Record<string, Rule>> = {
  cp: copying(false),
  find: (args) => (args.all.some((arg) => /^-(delete|exec|ok|fls|fprint)/.test(arg)) ? ANY_PROGRAM : undefined),
  install: linking,
  ln: linking,
  // An empty directory is no part of any step.
  mkdir: () => undefined,
  mv: copying(true),
  rm: (args) => naming(args.operands, "replaces"),
  sed,
  sort: (args) => (args.has("o", "output") ? naming(args.valuesOf("o", "output"), "replaces") : undefined),
  tee: (args) => naming(args.operands, args.surely(/^(-a|--append)$/) ? "appends" : "replaces"),
  touch: (args) => naming(args.operands, "appends"),
  tree: (args) => (args.has("oR") ? ANY_PROGRAM : undefined),
  truncate: (args) => naming(args.operands, "replaces"),
  uniq: (args) => (args.operands.length > 1 ? naming(args.operands.slice(-1), "replaces") : undefined),
  unlink: (args) => naming(args.operands, "replaces"),
};

function isEditor([program = "", ...args]: readonly string[], env: Environment): boolean {
  const isChosen = [env.EDITOR, env.VISUAL].some((command) => {
    const [first, ...rest] = command?.trim().split(/\s+/) ?? [];
    // With `EDITOR="env TERM=xterm vi"`, not every `env` is the editor.
    return (
      first &&
      basename(first) === basename(program) &&
      rest.every((word) => word.startsWith("-") || args.includes(word))
    );
  });
  return isChosen || EDITORS.includes(basename(program));
}

/** Undefined for a program that only reads. With no words, the program is not known. Its paths are as it names them. */
export function programEffects(argv: readonly string[], cwd: string, env: Environment): Effects | undefined {
  const [program = "", ...args] = argv;
  // `./ls` may be anything.
  const name = /^\/(usr\/)?bin\/[^/]+$/.test(program) ? basename(program) : program;
  if (READER_PROGRAMS.includes(name)) return undefined;
  if (Object.hasOwn(RULES, name)) return RULES[name]?.(new Arguments(args), cwd);
  return isEditor(argv, env) ? { looks: true, isEditor: true } : ANY_PROGRAM;
}
