import type { Entry, Head } from "./notation.ts";

export function parse(line: string, options: { startRule: "Head" }): Head;
export function parse(line: string, options: { startRule: "Entry" }): Entry;

declare class GrammarError extends Error {
  location: { start: { offset: number } };
}

export { GrammarError as SyntaxError };
