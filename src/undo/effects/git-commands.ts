// What each git command can change. What is not here, be it a command, a subcommand or an option, can change anything.

import type { Config } from "../../git/config.ts";
import type { Invocation } from "../../git/invocation.ts";
import { Arguments } from "./arguments.ts";
import { ANYTHING, combined, type Effects } from "./effects.ts";
import { knowsOptions } from "./git-options.ts";

const COMMIT_HOOKS: readonly string[] = [
  "pre-commit",
  "prepare-commit-msg",
  "commit-msg",
  "post-commit",
  "post-rewrite",
  "pre-auto-gc",
];
const MERGE_HOOKS: readonly string[] = [...COMMIT_HOOKS, "pre-merge-commit", "post-merge"];
const AM_HOOKS: readonly string[] = [
  "applypatch-msg",
  "pre-applypatch",
  "post-applypatch",
  "post-rewrite",
  "pre-auto-gc",
];

const INDEX: Effects = { index: true };
const HEAD: Effects = {
  ...INDEX,
  refs: ["HEAD"],
  stashes: ["autostash"],
  refsLogged: ["notes: Notes added by 'git commit", "notes: Notes added by 'git notes copy'"],
};
const REFS: Effects = { refs: ["HEAD", "refs/"], stashes: ["any"], settings: true };
const FILES: Effects = { ...INDEX, files: "any" };
const CHECKOUT: Effects = { ...HEAD, files: "indexed", discards: true, submodules: "if set" };
const SWITCH: Effects = { ...CHECKOUT, settings: true, hooks: ["post-checkout"] };
const MERGE: Effects = { ...CHECKOUT, hooks: MERGE_HOOKS };
const REBASE: Effects = combined(MERGE, {
  refsLogged: ["rewritten during rebase"],
  hooks: [...AM_HOOKS, "pre-rebase", "post-checkout"],
});
const STASH: Effects = { ...FILES, submodules: "if set" };
const IN_SUBMODULES: Effects = { ...FILES, discards: true, submodules: "surely" };
const WRITES_FILES: Effects = { files: "any", writesInPlace: true };

/** These change nothing that a step holds, but for the file that `--output` names. */
export const READERS: readonly string[] = `annotate backfill blame cat-file check-attr check-ignore check-mailmap
  check-ref-format cherry clone column commit-graph commit-tree count-objects credential credential-cache daemon describe
  diff diff-files diff-index diff-pairs diff-tree fetch-pack fmt-merge-msg for-each-ref format-rev fsck fsck-objects gc
  get-tar-commit-id grep hash-object help imap-send init init-db instaweb last-modified log ls-files ls-remote
  ls-tree merge-base merge-tree mktag mktree multi-pack-index name-rev pack-objects pack-redundant pack-refs patch-id prune
  prune-packed range-diff repack request-pull rev-list rev-parse send-email shortlog show show-branch show-index show-ref
  status stripspace unpack-file unpack-objects update-server-info url-parse var verify-commit verify-pack verify-tag
  version whatchanged write-tree`.split(/\s+/);

const DRY_RUN: RegExp = /^(--dry-run|-[dfqvxX]*n[dfqvxX]*)$/;
const LISTS: RegExp = /^(-l|--list|--(no-)?(contains|merged)(=.*)?|--points-at(=.*)?)$/;

/** Undefined for a command that only reads. */
type Rule = Effects | undefined | ((args: Arguments, config: Config) => Effects | undefined);

function apply(rule: Rule, args: Arguments, config: Config): Effects | undefined {
  return typeof rule === "function" ? rule(args, config) : rule;
}

/** Each key lists subcommands with `|` between them. The empty one is for none. */
function subcommands(rules: Readonly<Record<string, Rule>>): Rule {
  return (args, config) => {
    const key = Object.keys(rules).find((names) => names.split("|").includes(args.first));
    return key === undefined ? ANYTHING : apply(rules[key], args, config);
  };
}

function writes(paths: readonly string[]): Effects | undefined {
  return paths.length > 0 ? { paths: paths.map((path) => ({ path, use: "replaces" })) } : undefined;
}

/** For commands that choose names of their own, in a directory that `-o` may name. */
function writesFiles(args: Arguments): Effects {
  return { ...WRITES_FILES, ...writes(args.valuesOf("o", "output-directory").filter((path) => !/^\.\/?$/.test(path))) };
}

function operation(args: Arguments, effects: Effects): Effects | undefined {
  if (args.surely(/^--show-current-patch/)) return undefined;
  const completes = args.has("", "abort", "quit") ? undefined : "surely";
  return { ...effects, discards: args.has("", "abort", "skip"), completes };
}

/** A name such as `@{-1}` could be any of them. */
function named(namespace: string, names: readonly string[]): string[] {
  return names.some((name) => /@\{|^-$/.test(name)) ? [namespace] : names.map((name) => namespace + name);
}

function branch(args: Arguments): Effects | undefined {
  if (args.has("", "delete-merged") && !args.surely(/^--delete$/))
    return { refs: ["refs/heads/"], dropsReflogs: true, settings: true };
  const [deletes, renames] = [args.has("dD", "delete"), args.has("mMcC", "move", "copy")];
  if (!deletes && !renames && args.surely(LISTS)) return undefined;
  if (args.operands.length === 0 && !args.has("u", "set-upstream-to", "unset-upstream", "edit-description")) return;
  const refs = [...named("refs/heads/", args.all.includes("-") ? ["-"] : args.operands), ...(renames ? ["HEAD"] : [])];
  return {
    refs,
    settings: true,
    dropsReflogs: deletes || renames,
    renames,
    remoteRefs: deletes && args.has("r", "remotes"),
  };
}

function clean(args: Arguments): Effects | undefined {
  if (args.surely(DRY_RUN)) return undefined;
  // The value of -e could be taken for a path.
  const pathspecs = args.has("e", "exclude") ? [] : args.operands.length > 0 ? args.operands : ["."];
  return { files: "indexed", discards: true, pathspecs, ignoredDirectories: args.has("xX") ? "emptied" : undefined };
}

function commit(args: Arguments): Effects | undefined {
  if (args.surely(/^--dry-run$/)) return undefined;
  const commits = args.surely(/^--amend$/)
    ? "amend"
    : args.has("aiop", "all", "allow-empty", "include", "only")
      ? "any"
      : "staged";
  const keepsEntries =
    !args.has("aiop", "all", "interactive", "patch", "pathspec-from-file") && args.operands.length === 0;
  return { ...HEAD, completes: "surely", commits, keepsEntries, hooks: COMMIT_HOOKS };
}

function config(args: Arguments): Effects | undefined {
  if (args.all.length === 1 && !args.has("e", "edit") && args.first !== "edit") return undefined;
  if (/^(get|list)$/.test(args.first) || args.surely(/^(--get|-l$|--list$)/)) return undefined;
  const sets =
    args.operands.some((word) => /^(branch|remote)\./i.test(word)) || args.first === "edit" || args.has("e", "edit");
  const file = args.valuesOf("f", "file").map((path) => ({ path, use: "edits" as const }));
  return sets || file.length > 0 ? { settings: sets, paths: file } : undefined;
}

/** Where refspecs, given or configured, can put what is fetched. Tags follow by themselves. */
function fetch(args: Arguments, { entries }: Config): Effects {
  const configured = entries.filter(({ key }) => /^remote\..+\.fetch$/s.test(key)).map(({ value = "" }) => value);
  const refspecs = [...args.operands, ...args.valuesOf("", "refmap"), ...configured];
  const targets = refspecs.flatMap((refspec) => /^[^:]*:(.+)$/.exec(refspec)?.[1]?.replace(/[^/]*\*.*/, "") ?? []);
  const refs = args.has("", "stdin")
    ? ["refs/"]
    : targets.flatMap((name) => [name, `refs/${name}`, `refs/heads/${name}`]);
  return { refs, fetches: true, settings: args.has("", "set-upstream", "filter"), hooks: ["pre-auto-gc"] };
}

function push(args: Arguments): Effects | undefined {
  if (args.surely(DRY_RUN)) return undefined;
  return args.first === "."
    ? { ...ANYTHING, submodules: undefined }
    : { pushes: true, settings: true, hooks: ["pre-push"] };
}

function reset(args: Arguments): Effects {
  if (!args.has("", "hard", "merge", "keep")) return HEAD;
  return args.all.every((arg) => /^(--hard|-q|--quiet|HEAD)$/.test(arg)) ? { ...CHECKOUT, files: "tracked" } : CHECKOUT;
}

function restore(args: Arguments): Effects {
  if (args.surely(/^(-S|--staged)$/) && !args.has("W", "worktree")) return INDEX;
  const files = args.has("sp", "source", "patch", "ignore-skip-worktree-bits") ? "any" : "tracked";
  return { ...INDEX, files, discards: true, submodules: "if set", hooks: ["post-checkout"] };
}

function stashPush(args: Arguments): Effects {
  return { ...STASH, stashes: ["adds"], ignoredDirectories: args.has("a", "all") ? "emptied" : undefined };
}

const stash: Rule = subcommands({
  "list|show|create": undefined,
  "push|save": stashPush,
  "drop|clear": { stashes: ["drops"], discards: true },
  "store|import": { stashes: ["any"] },
  export: { refs: ["refs/"] },
  "pop|apply": { ...STASH, stashes: ["drops"], ignoredDirectories: "created" },
  branch: { ...SWITCH, ...STASH, discards: false, stashes: ["drops"], ignoredDirectories: "created" },
});

function worktreeAdd(args: Arguments): Effects {
  // Without -b, the branch may get the name of the new directory.
  const names = [...args.operands.map((path) => path.replace(/\/+$/, "").replace(/.*\//s, "")), ...args.operands];
  return { refs: named("refs/heads/", [...names, ...args.valuesOf("[bB]", "")]), settings: true };
}

const RULES: Readonly<Record<string, Rule>> = {
  ...Object.fromEntries(READERS.map((name) => [name, undefined])),
  add: (args) => (args.surely(DRY_RUN) ? undefined : INDEX),
  am: (args) => operation(args, { ...CHECKOUT, files: "any", hooks: AM_HOOKS }),
  apply: (args) => (args.surely(/^--(check|stat|numstat|summary)$/) && !args.has("", "apply") ? undefined : FILES),
  archive: (args) => writes(args.valuesOf("o", "output")),
  bisect: subcommands({
    "log|view|visualize|terms|help": undefined,
    "start|bad|good|new|old|skip|next|reset|replay": { ...SWITCH, discards: false },
  }),
  branch,
  bugreport: writesFiles,
  bundle: subcommands({ "verify|list-heads|unbundle": undefined, create: (args) => writes(args.operands.slice(1, 3)) }),
  checkout: (args) => {
    if (args.has("p", "patch", "ignore-skip-worktree-bits")) return { ...SWITCH, files: "any" };
    return args.all[0] === "--" ? { ...SWITCH, files: "tracked" } : SWITCH;
  },
  "cherry-pick": (args) => operation(args, MERGE),
  clean,
  commit,
  config,
  diagnose: writesFiles,
  difftool: { looks: true, isEditor: true },
  "fast-export": (args) => writes(args.valuesOf("", "export-marks")),
  fetch,
  "format-patch": (args) => (args.surely(/^--stdout$/) ? undefined : writesFiles(args)),
  hook: subcommands({ list: undefined }),
  "index-pack": (args) => writes(args.valuesOf("o", "")),
  "interpret-trailers": (args) =>
    args.has("", "in-place") ? { paths: args.operands.map((path) => ({ path, use: "edits" })) } : undefined,
  mailinfo: (args) => writes(args.operands),
  mailsplit: writesFiles,
  maintenance: subcommands({ "run|start|stop|register|unregister|is-needed": undefined }),
  merge: (args) => operation(args, MERGE),
  "merge-file": (args) => (args.surely(/^(-p|--stdout)$/) ? undefined : writes(args.operands)),
  mergetool: { ...FILES, writesInPlace: true },
  mv: FILES,
  notes: (args) =>
    /^(|list|show|get-ref)$/.test(args.operands[args.all[0] === "--ref" ? 1 : 0] ?? "")
      ? undefined
      : { refs: ["refs/notes/"] },
  pull: (args, settings) => operation(args, combined(REBASE, fetch(args, settings))),
  push,
  // A list of things to do can have an `exec` too.
  rebase: (args) => operation(args, { ...REBASE, runsHooks: args.has("xi", "exec", "interactive", "continue") }),
  reflog: (args) => {
    if (/^(delete|drop|expire|write)$/.test(args.first))
      return args.surely(DRY_RUN) ? undefined : { ...REFS, discards: true };
    // Any other word is a ref to show, or a subcommand that is newer than this table.
    return /^(|show|list|exists|HEAD|stash|\d+)$|[/@]/.test(args.first) ? undefined : ANYTHING;
  },
  refs: subcommands({ "list|exists|verify|optimize": undefined }),
  remote: subcommands({
    "|show|get-url": undefined,
    "rm|remove|rename": { settings: true, remoteRefs: true },
    "set-head|set-branches|set-url": { settings: true },
    "add|update|prune": (args, settings) => ({
      ...(args.has("", "mirror") ? REFS : fetch(args, settings)),
      settings: true,
    }),
  }),
  replace: (args) => (args.all.length === 0 || args.surely(LISTS) ? undefined : { refs: ["refs/replace/"] }),
  repo: subcommands({ "info|structure": undefined }),
  rerere: subcommands({ "status|diff|remaining|gc": undefined, "|clear|forget": { ...FILES, writesInPlace: true } }),
  reset,
  restore,
  revert: (args) => operation(args, MERGE),
  rm: (args) =>
    args.surely(/^--cached$/) ? INDEX : { ...IN_SUBMODULES, files: "indexed", removesSubmodules: args.operands },
  "sparse-checkout": subcommands({
    "list|check-rules": undefined,
    "init|set|add|reapply|disable|clean": { ...FILES, ignoredDirectories: "emptied", discards: true },
  }),
  stage: INDEX,
  stash: (args, settings) => (/^(-|$)/.test(args.all[0] ?? "") ? stashPush(args) : apply(stash, args, settings)),
  submodule: subcommands({
    "|status|summary": undefined,
    "add|init|set-branch|set-url|sync|absorbgitdirs": FILES,
    update: IN_SUBMODULES,
    deinit: (args) => ({ ...IN_SUBMODULES, removesSubmodules: args.has("", "all") ? ["/"] : args.operands.slice(1) }),
  }),
  switch: SWITCH,
  "symbolic-ref": (args) => (args.operands.length > 1 || args.has("d", "delete") ? REFS : undefined),
  tag: (args) =>
    args.operands.length === 0 || args.surely(LISTS) || args.surely(/^(-v|--verify|-n\d*)$/)
      ? undefined
      : { refs: named("refs/tags/", args.operands) },
  "update-index": INDEX,
  "update-ref": { ...REFS, ...INDEX, dropsReflogs: true },
  worktree: subcommands({
    "list|lock|unlock|prune|repair": undefined,
    add: worktreeAdd,
    move: {},
    remove: (args) => ({ workTrees: args.operands.slice(1), discards: true }),
  }),
};

/** Undefined for a command that only reads. Its paths are as it names them. */
export function gitEffects({
  words: [name, ...rest],
  isAdded,
  config,
}: Pick<Invocation, "words" | "isAdded" | "config">): Effects | undefined {
  if (name === undefined || name === "help" || rest[0] === "--help" || (rest[0] === "-h" && !isAdded)) return undefined;
  if (isAdded || !Object.hasOwn(RULES, name)) return ANYTHING;
  const args = new Arguments(rest);
  const known = apply(RULES[name], args, config);
  if (!knowsOptions(name, rest)) return combined(known ?? {}, ANYTHING);
  const output = writes(rest.some((arg) => /^--output(=|$)/.test(arg)) ? args.valuesOf("", "output") : []);
  const effects = output ? combined(known ?? {}, output) : known;
  return effects?.submodules && args.has("", "recurse-submodules") ? { ...effects, submodules: "surely" } : effects;
}
