import { excerpt, Misuse } from "../../process/failure.ts";
import { MAX_NESTING, NESTING_TOO_DEEP } from "../../syntax/limits.ts";
import { print } from "../output.ts";
import type { Shell } from "../shell.ts";
import type { Builtin } from "./builtin.ts";

/** Loosest first. */
const LEVELS: readonly (readonly string[])[] = [
  ["+", "-"],
  ["*", "/", "%"],
];

function apply(left: bigint, operator: string, right: bigint): bigint {
  if (operator === "+") return left + right;
  if (operator === "-") return left - right;
  if (operator === "*") return left * right;
  if (right === 0n) throw new Misuse("math: division by zero");
  return operator === "/" ? left / right : left % right;
}

function calculate(expression: string): bigint {
  const tokens = (expression.match(/[-+*/%()]|[^-+*/%()\s]+/g) ?? []).reverse();
  const unexpected = (token: string | undefined, wanted: string): Misuse =>
    new Misuse(
      `math: expected ${wanted}, but ${token === undefined ? "the expression ends" : `got '${excerpt(token)}'`}`,
    );

  function operand(depth: number): bigint {
    if (depth > MAX_NESTING) throw new Misuse(`math: ${NESTING_TOO_DEEP}`);
    const token = tokens.pop();
    if (token === "-" || token === "+") return apply(0n, token, operand(depth + 1));
    if (token !== undefined && /^\d+$/.test(token)) return BigInt(token);
    if (token !== "(") throw unexpected(token, "an integer");
    const value = operations(0, depth + 1);
    const close = tokens.pop();
    if (close !== ")") throw unexpected(close, "an operator or )");
    return value;
  }

  function operations(level: number, depth: number): bigint {
    const operators = LEVELS[level];
    if (!operators) return operand(depth);
    let value = operations(level + 1, depth);
    while (operators.includes(tokens.at(-1) ?? ""))
      value = apply(value, tokens.pop() ?? "", operations(level + 1, depth));
    return value;
  }

  const value = operations(0, 0);
  if (tokens.length > 0) throw unexpected(tokens.pop(), "an operator");
  return value;
}

export const math: Builtin = {
  parameters: "EXPRESSION...",
  summary: "Print the value of a sum in integers",
  details: "It takes + - * / % and parentheses:\n  :math ($a + 1) * 2",
  takes: "text",
  async run(shell: Shell, args: readonly string[]): Promise<number | "usage"> {
    if (args.length === 0) return "usage";
    // Or `$empty + 1` would pass for 1.
    if (args.some((arg) => arg.trim() === "")) throw new Misuse("math: expected an integer, but got an empty word");
    await print(shell, `${calculate(args.join(" "))}\n`);
    return 0;
  },
};
