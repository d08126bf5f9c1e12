import type { Modified } from "../syntax/tree.ts";
import type { Segment } from "./braces.ts";
import { CLASSES } from "./glob.ts";

/** Stands for itself in a regular expression, and in a class too. */
function escaped(text: string): string {
  return text.replace(/[^\w]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
}

/** Unlike in a path, `*` takes in a `/` too. */
function expressionFor(pattern: readonly Segment[], star: string): string {
  // With all that is quoted escaped, what is special can be told by looking.
  const spelled = pattern.map(({ value, active }) => (active ? value : escaped(value))).join("");
  const token = /\\u\{\w+\}|\*+|\[[!^]?(?:\[:\w+:\]|.)(?:\[:\w+:\]|[^\]])*\]|./gsu;
  return spelled.replace(token, (text) => {
    if (text.startsWith("\\")) return text;
    if (text.startsWith("*")) return star;
    if (text.length < 3) return text === "?" ? "." : escaped(text);
    const members = text.slice(1, -1).replace(/^[!^]/, "");
    const spelledMembers = members.replace(/\[:\w+:\]|[[\]]/g, (found) => CLASSES[found] ?? escaped(found));
    return `[${/^.[!^]/.test(text) ? "^" : ""}${spelledMembers}]`;
  });
}

/** `#` removes the shortest prefix that matches, `%` the shortest suffix, and either doubled the longest. */
export function withoutAffix(value: string, operator: Modified["operator"], pattern: readonly Segment[]): string {
  const affix = expressionFor(pattern, operator === "##" ? ".*" : ".*?");
  const source = operator.startsWith("#") ? `^${affix}(.*)` : `^(${operator === "%" ? ".*" : ".*?"})${affix}$`;
  try {
    return new RegExp(source, "su").exec(value)?.[1] ?? value;
  } catch {
    // A range that runs backwards matches nothing.
    return value;
  }
}
