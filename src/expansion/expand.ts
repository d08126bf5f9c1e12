import { excerpt, Failure } from "../process/failure.ts";
import type { Modified, Part, Setting, Word } from "../syntax/tree.ts";
import { closingBracket } from "../syntax/walk.ts";
import { withoutAffix } from "./affix.ts";
import { expandBraces, type Segment } from "./braces.ts";
import type { Context } from "./context.ts";
import { hasWildcard, isPattern, matchPaths, spellPattern } from "./glob.ts";
import { expandTildes } from "./home.ts";
import type { Scope } from "./scope.ts";
import { spliceValues, substitutionValue } from "./substitution.ts";
import { lookUp, plainValue, variableValue } from "./variables.ts";

/** An argument, but for its glob, which waits until the kind of command is known. */
export interface Field {
  readonly text: string;
  readonly pattern?: string;
  /** The text if it is taken for `NAME=value`, where `~` expands after the `=`. */
  readonly assignment?: string;
}

async function collect(
  context: Context,
  parts: readonly Part[],
  inQuotes: boolean,
  segments: Segment[],
): Promise<void> {
  const add = (value: string): void => void segments.push({ value, active: false });
  for (const part of parts) {
    if (part.type === "text") segments.push(part);
    else if (part.type === "variable") add(await variableValue(context, part.name, part.braced));
    else if (part.type === "modified") add(await modifiedValue(context, part, inQuotes));
    else if (part.type === "substitution") add(await substitutionValue(context, part, inQuotes));
    else if (part.type === "quoted") {
      add("");
      await collect(context, part.parts, true, segments);
    } else if (part.type === "punctuation") {
      add(part.open);
      await collect(context, part.parts, inQuotes, segments);
      add(closingBracket(part));
    }
  }
}

export async function segmentsOf(
  context: Context,
  parts: readonly Part[],
  inQuotes: boolean = false,
): Promise<Segment[]> {
  const segments: Segment[] = [];
  await collect(context, parts, inQuotes, segments);
  return segments;
}

async function modifiedValue(
  context: Context,
  { name, operator, parts, whole }: Modified,
  inQuotes: boolean,
): Promise<string> {
  const named = await lookUp(context, whole);
  if (typeof named === "string") return named;
  const word = async (): Promise<Segment[]> => {
    const segments = await segmentsOf(context, parts, inQuotes);
    return inQuotes ? segments : expandTildes(context.scope, segments);
  };
  if (!operator.startsWith(":")) return withoutAffix(await variableValue(context, name), operator, await word());
  const value = await lookUp(context, name);
  if (typeof value === "string" && value !== "") return value;
  const text = textOf(await word());
  if (operator === ":-") return text;
  throw new Failure(`${excerpt(name)}: ${text || "is empty or not set"}`);
}

export function textOf(segments: readonly Segment[]): string {
  return segments.map((segment) => segment.value).join("");
}

function asAssignment(scope: Scope, [first, ...rest]: readonly Segment[]): string | undefined {
  const name = first?.active ? /^\w+(?==)/.exec(first.value)?.[0] : undefined;
  if (!first || name === undefined) return undefined;
  const value = [{ ...first, value: first.value.slice(name.length + 1) }, ...rest];
  return `${name}=${textOf(expandTildes(scope, value, name))}`;
}

/** The field of a word that is one plain text or variable, as most are. */
function plainField(scope: Scope, { parts }: Word): Field | undefined {
  const only = parts.length === 1 ? parts[0] : undefined;
  if (only?.type === "text") return /[~{*?[]/.test(only.value) ? undefined : { text: only.value };
  const text = only?.type === "variable" ? plainValue(scope, only.name) : undefined;
  return text === undefined ? undefined : { text };
}

/** What `expandWords` would give, with no wait, if every word is plain. */
export function plainFields(scope: Scope, words: readonly Word[]): Field[] | undefined {
  const fields: Field[] = [];
  for (const word of words) {
    const field = plainField(scope, word);
    if (!field) return undefined;
    fields.push(field);
  }
  return fields;
}

/** `mayBeEmpty` lets an `@(…)` give no words. */
export async function expandWords(
  context: Context,
  words: readonly Word[],
  mayBeEmpty: boolean = false,
): Promise<Field[]> {
  const fields: Field[] = [];
  let fromBraces = 0;
  for (const word of words) {
    const first = word.parts[0];
    const plain = plainField(context.scope, word);
    if (plain) fields.push(plain);
    else if (first?.type === "arguments" || first?.type === "splice") {
      const values =
        first.type === "splice" ? await spliceValues(context, first, mayBeEmpty) : context.scope.args.slice(1);
      for (const text of values) fields.push({ text });
    } else {
      const segments = expandTildes(context.scope, await segmentsOf(context, word.parts));
      const texts = expandBraces(segments, (segment) => segment.value, fromBraces);
      const patterns = segments.some(isPattern) ? expandBraces(segments, spellPattern, fromBraces) : [];
      if (texts.length > 1) fromBraces += texts.length;
      // As in sh, `{,a}` gives no empty argument, while `""{,a}` does.
      const keepsEmpty = segments.some((segment) => !segment.active);
      const assignment = texts.length === 1 ? asAssignment(context.scope, segments) : undefined;
      texts.forEach((text, index) => {
        if (text !== "" || keepsEmpty)
          fields.push({ text, pattern: hasWildcard(patterns[index]) ? patterns[index] : undefined, assignment });
      });
    }
  }
  return fields;
}

/** Fails on what a program could not be handed unchanged. */
function checked(text: string): string {
  if (!text.isWellFormed()) throw new Failure(`'${excerpt(text)}' is not valid UTF-8, so it cannot be an argument`);
  if (text.includes("\0")) throw new Failure(`'${excerpt(text)}' holds a NUL, so it cannot be an argument`);
  return text;
}

/** A pattern that matches nothing stays as it is, unless `dropsUnmatched`. */
export function toArguments(
  scope: Scope,
  fields: readonly Field[],
  expandsGlobs: boolean,
  dropsUnmatched: boolean = false,
): string[] {
  const args: string[] = [];
  for (const { text, pattern } of fields) {
    const paths = expandsGlobs && pattern !== undefined ? matchPaths(pattern, scope.cwd) : undefined;
    if (!paths || (paths.length === 0 && !dropsUnmatched)) args.push(checked(text));
    else for (const path of paths) args.push(checked(path));
  }
  return args;
}

/** The value of a `NAME=value` setting, in which braces and globs are text. */
export async function expandValue(context: Context, { name, value }: Setting): Promise<string> {
  return checked(textOf(expandTildes(context.scope, await segmentsOf(context, value.parts), name)));
}
