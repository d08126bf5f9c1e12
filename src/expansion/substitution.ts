import { excerpt, Failure } from "../process/failure.ts";
import type { Splice, Substitution } from "../syntax/tree.ts";
import type { Context } from "./context.ts";

function refusal(context: Context, part: Substitution | Splice, what: string, status: number): Failure {
  return new Failure(`${excerpt(context.sourceOf(part))} ${what}, so its command did not run`, status);
}

function withoutTrailingBreaks(text: string): string {
  let end = text.length;
  while (text[end - 1] === "\n") end -= 1;
  return text.slice(0, end);
}

export async function substitutionValue(context: Context, part: Substitution, inQuotes: boolean): Promise<string> {
  const result = await context.run(part);
  if (!result) return context.sourceOf(part);
  const { output, status } = result;
  const trimmed = withoutTrailingBreaks(output);
  // `rev-parse` and others print a bare line break as they fail.
  if (status !== 0 && (trimmed === "" || context.isStrict)) throw refusal(context, part, "failed", status);
  if (inQuotes) return trimmed;
  const finalBreak = output.endsWith("\r\n") ? 2 : output.endsWith("\n") ? 1 : 0;
  return output.slice(0, output.length - finalBreak).replace(/[ \t-\r]+/g, " ");
}

/** Each NUL-ended item if there is a NUL, and otherwise each line, leaving out empty ones. */
export function splitItems(text: string): string[] {
  if (!text.includes("\0")) return text.split("\n").filter((line) => line !== "");
  // A line break after the last NUL is no item.
  return text.split("\0").filter((item, index, items) => item !== "" && !(item === "\n" && index === items.length - 1));
}

export async function spliceValues(context: Context, part: Splice, mayBeEmpty: boolean): Promise<string[]> {
  const result = await context.run(part);
  if (!result) return [context.sourceOf(part)];
  const { output, status } = result;
  if (status !== 0) throw refusal(context, part, "failed", status);
  const items = splitItems(output);
  if (items.length === 0 && !mayBeEmpty) throw refusal(context, part, "gave nothing", 1);
  return items;
}
