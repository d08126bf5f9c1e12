import { readFileSync } from "node:fs";
import { decodeUtf8 } from "./decode.ts";

/** gitsh's arguments. Bun replaces bytes that are not UTF-8; where /proc allows, they are marked as `decodeUtf8` does. */
export function ownArguments(): string[] {
  const args = process.argv.slice(2);
  if (!args.some((arg) => arg.includes("\ufffd"))) return args;
  try {
    return decodeUtf8(readFileSync("/proc/self/cmdline"))
      .split("\0")
      .slice(-args.length - 1, -1);
  } catch {
    return args;
  }
}
