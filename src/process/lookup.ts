import { accessSync, constants, readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import type { Environment } from "./command.ts";

/** Undefined for a path that cannot be reached, whatever the reason. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Keeps `..`, which only the kernel can follow through symbolic links. */
export function pathFrom(directory: string, path: string): string {
  return path.startsWith("/") ? path : `${directory === "/" ? "" : directory}/${path}`;
}

/** With its symbolic links resolved, or as it is if it cannot be reached. */
export function physicalPath(path: string): string {
  return statOf(path) ? realpathSync(path) : path;
}

export function mayExecute(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

export function isExecutable(path: string): boolean {
  return statOf(path)?.isFile() === true && mayExecute(path);
}

function searchPath(env: Environment, cwd: string): string[] {
  return (env.PATH ?? "/usr/local/bin:/usr/bin:/bin").split(":").map((entry) => pathFrom(cwd, entry || "."));
}

/** Without the entries of PATH that count from the working directory. */
export function withAbsolutePath(env: Environment): Environment {
  const entries = env.PATH?.split(":") ?? [];
  const absolute = entries.filter((entry) => entry.startsWith("/"));
  return absolute.length === entries.length ? env : { ...env, PATH: absolute.join(":") || "/dev/null" };
}

/** The executable that `name` means. Failing that, a file of that name which cannot be run, if there is one. */
export function findProgram(
  name: string,
  env: Environment,
  cwd: string,
): { path: string; executable: boolean } | undefined {
  if (name === "") return undefined;
  if (name.includes("/")) {
    const path = pathFrom(cwd, name);
    return statOf(path) && { path, executable: isExecutable(path) };
  }
  let unusable: string | undefined;
  for (const directory of searchPath(env, cwd)) {
    const path = pathFrom(directory, name);
    if (!statOf(path)?.isFile()) continue;
    if (mayExecute(path)) return { path, executable: true };
    unusable ??= path;
  }
  return unusable === undefined ? undefined : { path: unusable, executable: false };
}

/** The names of the programs on PATH that start with `prefix`. */
export function programsOnPath(prefix: string, env: Environment, cwd: string): string[] {
  const names = new Set<string>();
  for (const directory of searchPath(env, cwd)) {
    try {
      for (const name of readdirSync(directory)) {
        if (name.startsWith(prefix) && isExecutable(pathFrom(directory, name))) names.add(name);
      }
    } catch {
      // PATH often names directories that do not exist.
    }
  }
  return [...names];
}

/** `a` and `a/b` for `a/b/c`. */
export function parentsOf(name: string): string[] {
  const parents: string[] = [];
  for (let end = name.indexOf("/"); end >= 0; end = name.indexOf("/", end + 1)) parents.push(name.slice(0, end));
  return parents;
}
