import { lstatSync, readdirSync } from "node:fs";
import { decodeUtf8, encodeUtf8 } from "../process/decode.ts";
import { pathFrom } from "../process/lookup.ts";
import type { Segment } from "./braces.ts";

// Bun.Glob lacks the named classes.
export const CLASSES: Readonly<Record<string, string>> = {
  "[:alnum:]": "a-zA-Z0-9",
  "[:alpha:]": "a-zA-Z",
  "[:blank:]": " \t",
  "[:digit:]": "0-9",
  "[:lower:]": "a-z",
  "[:space:]": " \t-\r",
  "[:upper:]": "A-Z",
  "[:xdigit:]": "0-9a-fA-F",
};

export function isPattern({ value, active }: Segment): boolean {
  return active && /[*?[]/.test(value);
}

export function hasWildcard(pattern: string = ""): boolean {
  return /[*?[]/.test(pattern.replace(/\\./gs, ""));
}

/** The segment in Bun.Glob's notation, in which braces are special too. */
export function spellPattern({ value, active }: Segment): string {
  if (!active) return value.replace(/[*?[\]{}\\!^-]/g, "\\$&");
  return value.replace(/\[:\w+:\]|[{}]/g, (found) => (found.length === 1 ? `\\${found}` : (CLASSES[found] ?? found)));
}

function namesIn(directory: string): string[] {
  try {
    return readdirSync(encodeUtf8(directory), "buffer").map(decodeUtf8);
  } catch {
    return [];
  }
}

function exists(path: string): boolean {
  try {
    return lstatSync(encodeUtf8(path), { throwIfNoEntry: false }) !== undefined;
  } catch {
    return false;
  }
}

/** The matching paths, sorted. One that is not UTF-8 is kept, for the caller to refuse. */
export function matchPaths(pattern: string, cwd: string): string[] {
  let paths = [""];
  for (const [index, step] of pattern.split("/").entries()) {
    const directories = index === 0 ? paths : paths.map((path) => `${path}/`);
    if (!hasWildcard(step)) {
      paths = directories.map((directory) => directory + step.replace(/\\(.)/gs, "$1"));
      continue;
    }
    // A leading ! would negate the pattern.
    const glob = new Bun.Glob(step.replace(/^!/, "\\!"));
    paths = directories.flatMap((directory) =>
      namesIn(pathFrom(cwd, directory))
        .filter((name) => (step.startsWith(".") || !name.startsWith(".")) && glob.match(name.toWellFormed()))
        .map((name) => directory + name),
    );
  }
  return paths.filter((path) => exists(pathFrom(cwd, path))).sort();
}
