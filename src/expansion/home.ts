import { homedir } from "node:os";
import type { Scope } from "./scope.ts";

export function homeOf(scope: Scope): string {
  return scope.env.HOME || homedir();
}

/** Replaces the `~` of `~` or `~/…`. */
export function expandHome(scope: Scope, path: string): string {
  return path === "~" || path.startsWith("~/") ? homeOf(scope) + path.slice(1) : path;
}
