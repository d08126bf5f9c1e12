const TAKES_A_VALUE: ReadonlySet<string> = new Set([
  "-C",
  "-c",
  "--attr-source",
  "--config-env",
  "--git-dir",
  "--namespace",
  "--super-prefix",
  "--work-tree",
]);

/** Where the subcommand stands after git's own options: `args.length` or more if there is none. */
export function subcommandIndex(args: readonly string[]): number {
  let index = 0;
  while (args[index]?.startsWith("-")) index += TAKES_A_VALUE.has(args[index] ?? "") ? 2 : 1;
  return index;
}

/** True if git's own options send it to some other repository than the working directory's. */
export function leavesDirectory(args: readonly string[]): boolean {
  return args.slice(0, subcommandIndex(args)).some((arg) => arg === "-C" || /^--(git-dir|bare)/.test(arg));
}
