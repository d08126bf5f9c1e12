// When a bare `rm` or `mv` is the program, since git's would have nothing to work on.

import { basename, resolve } from "node:path";
import { ask } from "../../git/git.ts";
import { locate } from "../../git/trust/location.ts";
import { physicalPath, statOf } from "../../process/lookup.ts";
import { gitGuardedUntilTrusted, gitWithoutOverrides } from "../git/choose.ts";
import type { Shell } from "../shell.ts";

/** The options that git's command has and the program lacks, however they are cut short or run together. */
const GIT_OPTIONS: ReadonlyMap<string, RegExp> = new Map([
  ["rm", /^--(c|dr|ig|no-[^p]|pa|q|s)|^-[a-z]*[hnq]/],
  ["mv", /^--(dr|sp)|^-[a-z]*[hk]/],
]);

export function isRmOrMv(name: string = ""): boolean {
  return GIT_OPTIONS.has(name);
}

export function splitOptions(args: readonly string[]): { options: string[]; operands: string[] } {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  const isOption = (arg: string, index: number): boolean => index < end && /^-./.test(arg);
  return { options: args.filter(isOption), operands: args.filter((arg, at) => at !== end && !isOption(arg, at)) };
}

export function hasGitOption([name = "", ...args]: readonly string[]): boolean {
  return splitOptions(args).options.some((option) => GIT_OPTIONS.get(name)?.test(option));
}

/** A directory that files are moved into may hold tracked ones: only those that would be replaced count. */
function pathsOf(cwd: string, name: string | undefined, operands: readonly string[]): readonly string[] {
  const last = operands.at(-1) ?? "";
  if (name !== "mv" || operands.length < 2 || !statOf(resolve(cwd, last))?.isDirectory()) return operands;
  return operands.slice(0, -1).flatMap((source) => [source, `${last}/${basename(source)}`]);
}

/** `args` are undefined if they are not known. */
export async function isForProgram(shell: Shell, name: string, args: readonly string[] | undefined): Promise<boolean> {
  const location = await locate(await gitWithoutOverrides(shell));
  if (location === "none") return true;
  if (location === "unknown" || !args || hasGitOption([name, ...args])) return false;
  const { cwd } = shell.scope;
  const { operands } = splitOptions(args);
  if (operands.length === 0) return false;
  const top = location.workTree;
  const inside = pathsOf(cwd, name, operands).filter((path) =>
    [resolve(cwd, path), physicalPath(resolve(cwd, path))].some((full) => `${full}/`.startsWith(`${top}/`)),
  );
  if (inside.length === 0) return true;
  // A link that leads into the work tree from outside fails the question, and so stays git's.
  const git = await gitGuardedUntilTrusted(shell);
  return git !== undefined && (await ask(git, ["ls-files", "-z", "--", ...inside])) === "";
}
