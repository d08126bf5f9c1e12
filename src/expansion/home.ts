import { homedir } from "node:os";
import type { Segment } from "./braces.ts";
import type { Scope } from "./scope.ts";

export function homeOf(scope: Scope): string {
  return scope.env.HOME || homedir();
}

/** Replaces the `~` of `~` or `~/…`. */
export function expandHome(scope: Scope, path: string): string {
  return path === "~" || path.startsWith("~/") ? homeOf(scope) + path.slice(1) : path;
}

/**
 * Expands a bare `~` that starts a word. In the value of a `name` such as PATH it does after each colon too; in other
 * values that could be `host:~/path`.
 */
export function expandTildes(scope: Scope, segments: readonly Segment[], name: string = ""): Segment[] {
  const isList = /^\w*PATH$/.test(name);
  return segments.flatMap((segment, index) => {
    if (!segment.active || !segment.value.includes("~")) return segment;
    const before = [index === 0 && "^", isList && ":"].filter(Boolean).join("|");
    const after = ["/", index === segments.length - 1 && "$", isList && ":"].filter(Boolean).join("|");
    const pieces = before === "" ? [segment.value] : segment.value.split(new RegExp(`(?<=${before})~(?=${after})`));
    const home = { value: homeOf(scope), active: false };
    return pieces.flatMap((value, at) => [...(at > 0 ? [home] : []), { value, active: true }]);
  });
}
