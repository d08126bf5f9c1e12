import { installedCommands } from "../commands.ts";
import { ask, attempt } from "../git.ts";
import { commandsWithHelper, remembered } from "./manual.ts";
import type { Asker } from "./records.ts";

/** One option in a command's usage text. */
export interface OptionHelp {
  readonly short: string | undefined;
  readonly long: string | undefined;
  /** Such as `<file>`. Empty if the option takes no value. */
  readonly placeholder: string;
  /** False also where a value is optional. */
  readonly needsValue: boolean;
  readonly description: string;
}

export interface Reported {
  /** Long options, with `=` after those that need a value, and subcommands. */
  readonly words: readonly string[];
  /** The `--no-` forms that git would rather not show unasked. */
  readonly negations: readonly string[];
}

const DESCRIPTION_COLUMN = 26;
const USAGE_STATUS = 129;

function parseOption(line: string, next: string): OptionHelp | undefined {
  const isBelow = next.startsWith(" ".repeat(DESCRIPTION_COLUMN));
  const isBeside = !isBelow && line[DESCRIPTION_COLUMN - 1] === " ";
  const forms = isBeside ? line.slice(0, DESCRIPTION_COLUMN) : line;
  const match = /^ {4}(?:(-\w)\b(?:, )?)?(?:--(?:\[no-\])?([\w-]+))?([ [=].*)?$/.exec(forms);
  const [, short, long, value = ""] = match ?? [];
  if (!short && !long) return undefined;
  return {
    short,
    long: long && `--${long}`,
    placeholder: value.trim(),
    needsValue: /^ \S/.test(value),
    description: (isBelow ? next : line.slice(forms.length)).trim(),
  };
}

/** Goes by the layout alone, which is the same in every language. */
export function parseUsage(text: string): OptionHelp[] {
  const lines = text.split("\n");
  return lines.flatMap((line, index) => parseOption(line, lines[index + 1] ?? "") ?? []);
}

/** Nothing unless the command is built into git: an alias or a script would run. */
export async function optionHelp({ git, signal }: Asker, command: readonly string[]): Promise<OptionHelp[]> {
  if (!(await installedCommands(git, "builtins")).has(command[0] ?? "")) return [];
  const args = [...command, "-h"];
  const usage = await remembered(git, args, async () => {
    const result = await attempt(git, args, { signal, keepStderr: true });
    // Which of the two it goes to depends on the command and on git's version.
    return result?.status === USAGE_STATUS || result?.status === 0 ? result.stdout + result.stderr : undefined;
  });
  return parseUsage(usage);
}

/** What git itself would have a shell complete after the command. */
export async function reportedWords(asker: Asker, command: readonly string[]): Promise<Reported> {
  const { git, signal } = asker;
  const args = [...command, "--git-completion-helper"];
  const hasHelper = (await commandsWithHelper(git)).includes(command[0] ?? "");
  const answer = hasHelper ? await remembered(git, args, () => ask(git, args, { signal })) : "";
  if (/^[\w =-]*\n$/.test(answer)) {
    const [words = [], negations = []] = answer.split(" -- ").map((part) => part.match(/\S+/g) ?? []);
    return { words: words.filter((word) => word !== "--"), negations };
  }
  // Most commands refuse the helper outside a repository, but still print their usage.
  const usage = await optionHelp(asker, command);
  return {
    words: usage.flatMap(({ long, needsValue }) => (long ? long + (needsValue ? "=" : "") : [])),
    negations: [],
  };
}
