import type { OptionHelp } from "../../git/listings/options.ts";
import { isOptional, type OptionList, type Pattern } from "../rules/pattern.ts";
import type { SourceName } from "../sources/table.ts";

/** What git's usage text says of the options in a list. */
export type Usage = (list: OptionList) => Promise<readonly OptionHelp[]>;

/** An option on the line, and what it takes. */
export interface OptionUse {
  /** Where its value starts, if that is within the same word. */
  readonly valueStart: number | undefined;
  /** Patterns for the value; `undefined` among them if it may do without. */
  readonly takes: readonly (Pattern | undefined)[];
}

interface Arguments {
  readonly attached: readonly Pattern[];
  readonly separate: readonly (Pattern | undefined)[];
}

export function isOption(word: string): boolean {
  return word.startsWith("-") && word.length > 1 && word !== "--";
}

export function bareName(option: string): string {
  return option.endsWith("=") ? option.slice(0, -1) : option;
}

/** The options before `--`, with `-ab` counted as `-a` and `-b` too. */
export function optionsGiven(words: readonly string[]): Set<string> {
  const end = words.indexOf("--");
  const options = words.slice(0, end < 0 ? undefined : end).filter(isOption);
  return new Set(
    options.flatMap((word) =>
      word.startsWith("--") ? word.split("=", 1) : [word, ...Array.from(word.slice(1), (letter) => `-${letter}`)],
    ),
  );
}

function listedArguments(list: OptionList, name: string | undefined): Arguments | undefined {
  const listed = list.listed.filter((option) => bareName(option.name) === name);
  if (listed.length === 0) return undefined;
  const attached = listed.flatMap((option) => option.argument ?? []);
  const bare = listed.filter((option) => option.name === name);
  if (bare.length > 0) return { attached, separate: bare.map((option) => option.argument) };
  // As in git, a value that is optional counts only when it is attached.
  return {
    attached,
    separate: listed.map(({ argument }) => (argument && !isOptional(argument) ? argument : undefined)),
  };
}

/** For an option that no rule lists, the placeholder in git's usage text is the only clue. */
function sourceFor(placeholder: string): SourceName {
  if (/\b(file|path|dir|directory)\b/.test(placeholder)) return "path";
  return /\b(commit|rev|revision|object|tree-ish)\b/.test(placeholder) ? "revision" : "anything";
}

async function argumentsOf(name: string, list: OptionList, usage: Usage): Promise<Arguments> {
  const listed = listedArguments(list, name);
  if (listed) return listed;
  const help = (await usage(list)).find((option) => option.short === name || option.long === name);
  if (!help?.placeholder) return { attached: [], separate: [undefined] };
  const guess: Pattern = { kind: "source", name: sourceFor(help.placeholder), fallback: false };
  return listedArguments(list, help.long) ?? { attached: [guess], separate: [help.needsValue ? guess : undefined] };
}

/** Reads `--name`, `--name=value`, `-n`, `-nvalue` and `-abn`. */
export async function readOption(word: string, list: OptionList, usage: Usage): Promise<OptionUse> {
  const equals = word.indexOf("=");
  const name = equals < 0 ? word : word.slice(0, equals);
  if (word.startsWith("--") || (name.length > 2 && listedArguments(list, name))) {
    const { attached, separate } = await argumentsOf(name, list, usage);
    return equals < 0 ? { valueStart: undefined, takes: separate } : { valueStart: equals + 1, takes: attached };
  }
  for (let index = 1; index < word.length; index++) {
    const { attached, separate } = await argumentsOf(`-${word[index]}`, list, usage);
    if (index === word.length - 1) return { valueStart: undefined, takes: separate };
    if (attached.length > 0) return { valueStart: index + 1, takes: attached };
  }
  return { valueStart: undefined, takes: [undefined] };
}
