// The arguments of `:undo` and `:redo`.

import type { Target } from "../../undo/commands.ts";
import { parseOptions } from "../builtins/options.ts";
import type { Shell } from "../shell.ts";

const FORMS = {
  list: { type: "boolean" },
  into: { type: "string" },
  forget: { type: "boolean" },
  to: { type: "string" },
  show: { type: "boolean" },
} as const;

export interface Asked {
  readonly form: keyof typeof FORMS | undefined;
  readonly directory: string;
  readonly target: Target | undefined;
  readonly paths: readonly string[];
  readonly isDryRun: boolean;
}

export function parseTarget(word: string): Target | undefined {
  const [, number, text] = /^(\d{1,15})(?:\.(\d{1,15}))?$/.exec(word) ?? [];
  return number ? { number: Number(number), text: text ? Number(text) : undefined } : undefined;
}

export function parseAsked(shell: Shell, args: readonly string[]): Asked | undefined {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  const options = parseOptions(shell, args.slice(0, end), FORMS);
  if (!options || end === args.length - 1) return undefined;
  const { values, operands, isDryRun } = options;
  const [form, ...otherForms] = Object.keys(values) as (keyof typeof FORMS)[];
  const [word, ...otherWords] = form === "to" ? [String(values.to), ...operands] : operands;
  const [target, paths] = [word === undefined ? undefined : parseTarget(word), args.slice(end + 1)];
  const takesText = form === "show" || form === "into" || (form === "to" && paths.length > 0);
  const isWrong = [
    otherForms.length + otherWords.length > 0,
    word !== undefined && (!target || form === "list" || form === "forget"),
    target?.text !== undefined && !takesText,
    paths.length > 0 && (form === "into" || form === "show"),
    values.into === "",
  ];
  return isWrong.includes(true) ? undefined : { form, directory: String(values.into), target, paths, isDryRun };
}
