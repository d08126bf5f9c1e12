import { accessSync, constants, readlinkSync, type Stats } from "node:fs";
import type { Scope } from "../../expansion/scope.ts";
import { excerpt, Misuse, STATUS } from "../../process/failure.ts";
import { pathFrom, statOf } from "../../process/lookup.ts";
import { describeError } from "../../process/system-error.ts";
import type { Shell } from "../shell.ts";
import type { Builtin } from "./builtin.ts";

function integer(text: string): number | bigint {
  // Some programs pad their counts.
  if (!/^\s*[+-]?\d+\s*$/.test(text)) throw new Misuse(`test: '${excerpt(text)}' is not an integer`);
  return text.length < 16 ? Number(text) : BigInt(text);
}

function matches(text: string, source: string, scope: Scope): boolean {
  let expression: RegExp;
  try {
    expression = new RegExp(source);
  } catch (error) {
    throw new Misuse(`test: '${excerpt(source)}': ${describeError(error)}`);
  }
  const match = expression.exec(text);
  scope.groups = Array.from(match ?? [], (group) => group ?? "");
  return match !== null;
}

function file(name: string, scope: Scope): Stats | undefined {
  return name === "" ? undefined : statOf(pathFrom(scope.cwd, name));
}

type Binary = (left: string, right: string, scope: Scope) => boolean;
type Unary = (text: string, scope: Scope) => boolean;

/** True if the system lets `look` have the file. */
function allowing(look: (path: string) => unknown): Unary {
  return (name, scope) => {
    try {
      look(name && pathFrom(scope.cwd, name));
      return true;
    } catch {
      return false;
    }
  };
}

function comparing(accepts: (isLess: boolean, isGreater: boolean) => boolean): Binary {
  return (left, right) => {
    const one = integer(left);
    const other = integer(right);
    return accepts(one < other, one > other);
  };
}

const BINARY: ReadonlyMap<string, Binary> = new Map<string, Binary>([
  ["=", (left, right) => left === right],
  ["==", (left, right) => left === right],
  ["!=", (left, right) => left !== right],
  ["=~", matches],
  ["-eq", comparing((isLess, isGreater) => !isLess && !isGreater)],
  ["-ne", comparing((isLess, isGreater) => isLess || isGreater)],
  ["-lt", comparing((isLess) => isLess)],
  ["-le", comparing((_, isGreater) => !isGreater)],
  ["-gt", comparing((_, isGreater) => isGreater)],
  ["-ge", comparing((isLess) => !isLess)],
]);

const UNARY: ReadonlyMap<string, Unary> = new Map<string, Unary>([
  ["-z", (text) => text === ""],
  ["-n", (text) => text !== ""],
  ["-e", (name, scope) => file(name, scope) !== undefined],
  ["-f", (name, scope) => file(name, scope)?.isFile() === true],
  ["-d", (name, scope) => file(name, scope)?.isDirectory() === true],
  ["-s", (name, scope) => (file(name, scope)?.size ?? 0) > 0],
  ["-r", allowing((path) => accessSync(path, constants.R_OK))],
  ["-w", allowing((path) => accessSync(path, constants.W_OK))],
  ["-x", allowing((path) => accessSync(path, constants.X_OK))],
  ["-L", allowing(readlinkSync)],
]);

/** Undefined for wrong arguments. */
function holds(args: readonly string[], scope: Scope): boolean | undefined {
  const [first = "", second = "", third = ""] = args;
  if (args.length === 2) return UNARY.get(first)?.(second, scope);
  return args.length === 3 ? BINARY.get(second)?.(first, third, scope) : undefined;
}

export const test: Builtin = {
  parameters: "A OP B | OP A",
  summary: "Compare text or integers, or look at a file",
  details:
    "Between two words: = == != for text; -eq -ne -lt -le -gt -ge for integers; =~ for\n" +
    "a JavaScript regular expression, whose groups become $_1, $_2 and so on.\n" +
    "Before one: -z empty, -n not empty. Before a path: -e exists, -f is a file,\n" +
    "-d a directory, -L a symbolic link, -s is not empty, -r -w -x may be read,\n" +
    "written, run. A ! in front turns the answer round.",
  run({ scope }: Shell, args: readonly string[]): number | "usage" {
    // In `! = $x`, the ! is text.
    const isNegated = args[0] === "!" && !(args.length === 3 && BINARY.has(args[1] ?? ""));
    const answer = holds(isNegated ? args.slice(1) : args, scope);
    return answer === undefined ? "usage" : answer !== isNegated ? 0 : STATUS.failure;
  },
};
