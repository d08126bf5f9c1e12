import { firstWord, type Variables } from "./variables.ts";

/** The release whose behaviour the editor follows, as major × 100 + minor. */
const READLINE_VERSION = 802;

function compare(operator: string, difference: number): boolean {
  if (operator === "!=") return difference !== 0;
  if (difference === 0) return operator.endsWith("=");
  return operator.startsWith(difference < 0 ? "<" : ">");
}

/** The test of an `$if`. */
export function holds(condition: string, variables: Variables, term: string, application: string): boolean {
  const [, left = "", operator = "", right = ""] = /^([\w-]+)\s*([<>=!]=|[<>=])\s*(\S*)/.exec(condition) ?? [];
  const [name, value] = [left.toLowerCase(), right.toLowerCase()];
  if (name === "") return firstWord(condition) === application;
  if (name === "version") {
    const [, major, minor] = /^(\d+)(?:\.(\d*))?$/.exec(value) ?? [];
    return major !== undefined && compare(operator, READLINE_VERSION - Number(major) * 100 - Number(minor ?? 0));
  }
  if (name === "term") return compare(operator, [term, term.split("-")[0]].includes(value) ? 0 : 1);
  const actual: unknown = new Map(Object.entries(variables)).get(name === "mode" ? "editing-mode" : name);
  const spelled = typeof actual === "boolean" ? (actual ? "on" : "off") : String(actual);
  return actual !== undefined && compare(operator, spelled.toLowerCase() === value ? 0 : 1);
}
