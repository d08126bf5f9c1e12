import type { Builtin } from "../builtins/builtin.ts";

export const STACK_BUILTINS: Readonly<Record<string, Builtin>> = {
  restack: {
    parameters: "[-n] [--all]",
    summary: "Move branches onto the ones that they were built on",
    details: `After a branch is amended or rebased, or gains commits, this rebases those that
are built on it, each with its own commits only. ":help stacks" tells more.
  -n, --dry-run  only print the plan
  --all          every stack, not only the current branch's`,
    run: async (shell, args) => (await import("./restack.ts")).runRestack(shell, args),
  },
  sync: {
    parameters: "[-n] [--merged] [remote]",
    summary: "Fetch, fast-forward, and delete branches that were merged",
    details: `A branch whose upstream is gone is deleted only if all of its work is in the
default branch. What was built on it is moved first. ":help stacks" tells more.
  -n, --dry-run  fetch, and only say what else would change
  --merged       also delete merged branches whose upstream is not gone`,
    run: async (shell, args) => (await import("./sync.ts")).runSync(shell, args),
  },
};
