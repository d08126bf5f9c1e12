import { Arguments } from "./arguments.ts";
import type { Reach } from "./reach.ts";

const HEAD: Reach = { refs: ["HEAD", "refs/notes/", "refs/stash"], index: true };
const REFS: Reach = { refs: ["HEAD", "refs/"], settings: true };
const INDEX: Reach = { refs: [], index: true };
const CHECKOUT: Reach = { ...HEAD, settings: true, files: "indexed", discards: true };
const IN_PLACE: Reach = { ...CHECKOUT, files: "tracked" };
const FILES: Reach = { ...INDEX, files: "any" };
const PUSH: Reach = { refs: ["refs/remotes/"], remoteRefs: true, pushes: true };

export const ANYTHING: Reach = {
  ...FILES,
  ...REFS,
  reflogs: "all",
  writesInPlace: true,
  discards: true,
  completes: "perhaps",
};

/** These change nothing that a step holds. */
const READERS: readonly string[] = `annotate archive backfill blame bugreport bundle cat-file check-attr check-ignore
  check-mailmap check-ref-format cherry clone column commit-graph commit-tree count-objects credential credential-cache
  credential-store daemon describe diagnose diff diff-files diff-index diff-pairs diff-tree difftool fast-export
  fetch-pack fmt-merge-msg for-each-ref format-patch fsck fsck-objects gc get-tar-commit-id grep hash-object help
  imap-send index-pack init init-db instaweb interpret-trailers last-modified log ls-files ls-remote ls-tree mailinfo
  mailsplit maintenance merge-base merge-tree mktag mktree multi-pack-index name-rev pack-objects pack-redundant
  pack-refs patch-id prune prune-packed range-diff repack repo request-pull rev-list rev-parse send-email shortlog show
  show-branch show-index show-ref status stripspace unpack-file unpack-objects update-server-info var verify-commit
  verify-pack verify-tag version whatchanged write-tree`.split(/\s+/);

const DRY_RUN: RegExp = /^(--dry-run|-[dfqvxX]*n[dfqvxX]*)$/;
const LISTS: RegExp = /^(-l|--list|--(no-)?(contains|merged)(=.*)?|--points-at(=.*)?)$/;

type Rule = Reach | undefined | ((args: Arguments) => Reach | undefined);

function unless(readers: RegExp, reach: Reach): Rule {
  return (args) => (readers.test(args.first) ? undefined : reach);
}

function operation(reach: Reach): Rule {
  return (args) =>
    args.surely(/^--show-current-patch/)
      ? undefined
      : {
          ...reach,
          discards: args.has("", "abort", "skip"),
          completes: args.has("", "abort", "quit") ? undefined : "surely",
        };
}

function branch(args: Arguments): Reach | undefined {
  const removes = args.has("dDmMC", "delete", "move", "copy");
  if (!removes && args.surely(LISTS)) return undefined;
  if (args.operands.length === 0 && !args.has("u", "set-upstream-to", "unset-upstream", "edit-description")) return;
  if (!removes) return REFS;
  const reflogs = args.operands.some((name) => name.includes("@{")) ? "all" : args.operands;
  return { ...REFS, reflogs, renames: !args.has("dD", "delete"), remoteRefs: args.has("r", "remotes") };
}

function clean(args: Arguments): Reach | undefined {
  if (args.surely(DRY_RUN)) return undefined;
  // The value of -e could be taken for a path.
  const paths = args.has("e", "exclude") ? [":/"] : args.operands.length > 0 ? args.operands : ["."];
  return {
    ...INDEX,
    files: "indexed",
    discards: true,
    paths,
    ignoredDirectories: args.has("xX") ? "emptied" : undefined,
  };
}

function config(args: Arguments): Reach | undefined {
  const isQuestion = args.all.length === 1 || args.first === "get" || args.surely(/^--get/);
  const sets = !isQuestion && args.operands.some((word) => /^(branch|remote)\./i.test(word));
  return sets || args.first === "edit" || args.has("e", "edit") ? { refs: [], settings: true } : undefined;
}

function stash(args: Arguments): Reach | undefined {
  const [action = ""] = args.all;
  if (/^(list|show|create)$/.test(action)) return undefined;
  if (/^(drop|clear|store)$/.test(action)) return { refs: ["refs/stash"], discards: true };
  const reach: Reach = { ...HEAD, settings: true, files: "any" };
  if (/^(pop|apply|branch)$/.test(action)) return { ...reach, ignoredDirectories: "created" };
  return args.has("a", "all") ? { ...reach, ignoredDirectories: "emptied" } : reach;
}

const TABLE: ReadonlyMap<string, Rule> = new Map<string, Rule>([
  ...READERS.map((name): [string, Rule] => [name, undefined]),
  ...Object.entries<Rule>({
    add: (args) => (args.surely(DRY_RUN) ? undefined : INDEX),
    am: operation({ ...CHECKOUT, files: "any" }),
    apply: (args) => (args.surely(/^--(check|stat|numstat|summary)$/) && !args.has("", "apply") ? undefined : FILES),
    bisect: unless(/^(log|view|visualize|terms|help)$/, { ...ANYTHING, reflogs: undefined, discards: false }),
    branch,
    checkout: (args) => {
      if (args.has("p", "patch", "ignore-skip-worktree-bits")) return { ...CHECKOUT, files: "any" };
      return args.all[0] === "--" ? IN_PLACE : CHECKOUT;
    },
    "cherry-pick": operation(CHECKOUT),
    clean,
    commit: (args) => (args.surely(/^--dry-run$/) ? undefined : { ...HEAD, completes: "surely" }),
    config,
    fetch: REFS,
    merge: operation(CHECKOUT),
    mergetool: { ...FILES, writesInPlace: true },
    mv: FILES,
    notes: unless(/^(|list|show|get-ref)$/, { refs: ["refs/notes/"] }),
    pull: operation({ ...CHECKOUT, ...REFS }),
    push: (args) => (args.surely(DRY_RUN) ? undefined : PUSH),
    rebase: operation({ ...CHECKOUT, ...REFS }),
    reflog: (args) => (/^(delete|drop)$/.test(args.first) ? REFS : undefined),
    remote: (args) =>
      /^(|show|get-url)$/.test(args.first)
        ? undefined
        : { ...REFS, remoteRefs: /^(rm|remove|rename)$/.test(args.first) },
    replace: (args) => (args.all.length === 0 || args.surely(LISTS) ? undefined : REFS),
    rerere: unless(/^(status|diff|remaining|gc)$/, { ...FILES, writesInPlace: true }),
    reset: (args) => {
      if (!args.has("", "hard", "merge", "keep")) return HEAD;
      return args.all.every((arg) => /^(--hard|-q|--quiet|HEAD)$/.test(arg)) ? IN_PLACE : CHECKOUT;
    },
    restore: (args) => {
      if (args.surely(/^(-S|--staged)$/) && !args.has("W", "worktree")) return INDEX;
      const isPlain = !args.has("sp", "source", "patch", "ignore-skip-worktree-bits");
      return { ...INDEX, files: isPlain ? "tracked" : "any", discards: true };
    },
    revert: operation(CHECKOUT),
    rm: (args) => (args.surely(/^--cached$/) ? INDEX : { ...INDEX, files: "indexed", discards: true }),
    "sparse-checkout": unless(/^(list|check-rules)$/, FILES),
    stage: INDEX,
    stash,
    submodule: (args) => {
      if (/^(|status|summary)$/.test(args.first)) return undefined;
      return args.first === "deinit" ? { refs: [], destroys: "the files of a submodule" } : FILES;
    },
    switch: CHECKOUT,
    "symbolic-ref": (args) => (args.operands.length > 1 || args.has("d", "delete") ? REFS : undefined),
    tag: (args) =>
      args.operands.length === 0 || args.surely(LISTS) || args.surely(/^(-v|--verify|-n\d*)$/)
        ? undefined
        : { refs: ["refs/tags/"] },
    "update-index": INDEX,
    "update-ref": (args) => ({ ...REFS, reflogs: args.has("", "stdin") ? "all" : args.operands }),
    worktree: (args) => {
      if (args.first === "list") return undefined;
      return args.first === "remove" ? { refs: [], destroys: "a work tree" } : { refs: [] };
    },
  }),
]);

export function isInTable(name: string): boolean {
  return TABLE.has(name);
}

/** Undefined for a command that only reads. */
export function reachOf(name: string, args: readonly string[]): Reach | undefined {
  if (args[0] === "--help" || args[0] === "-h") return undefined;
  const rule = TABLE.get(name);
  return typeof rule === "function" ? rule(new Arguments(args)) : rule;
}
