import { printable } from "../../editor/printable.ts";
import { isGitCommand } from "../../git/commands.ts";
import { excerpt, Failure, STATUS } from "../../process/failure.ts";
import { KEYWORDS } from "../../syntax/keywords.ts";
import { currentConfig, gitWithoutOverrides } from "../git/choose.ts";
import { print } from "../output.ts";
import type { Shell } from "../shell.ts";
import type { Builtin } from "./builtin.ts";

const LANGUAGE = `Type git commands without "git". Other programs go behind "!", though at the
prompt ls, cd and the like need no mark. ":help NAME" describes one of the
above, and ":help TOPIC" shows a part of the manual:
`;

const COLUMNS = 80;

const OTHER_NAMES: ReadonlyMap<string, string> = new Map([
  ["colors", "colours"],
  ["functions", "keywords"],
  ["loops", "keywords"],
]);

type Groups = Readonly<Record<string, string>>;

/** By what a person wants to do. */
const SUMMARISED: Groups = {
  "Take back": "undo redo",
  Branches: "restack sync",
  Find: "pick history",
};

/** These get no summaries, so that the whole fits 24 rows. A command in no group is listed under Other. */
const ONLY_NAMED: Groups = {
  Settings: "set unset export alias unalias source",
  Scripts:
    "if else not test for while break continue function local shift return defer fail echo math read ask confirm sh",
};

type Row = readonly [name: string, command: { readonly summary: string }];

export function usageOf(name: string, { parameters }: Pick<Builtin, "parameters">): string {
  return `usage: :${name} ${parameters}`.trimEnd();
}

export async function manualTopics(): Promise<ReadonlyMap<string, string>> {
  return new Map((await import("./manual.generated.js")).topics);
}

function section(title: string, rows: readonly Row[]): string {
  const lines = rows.map(([name, { summary }]) => `  :${name.padEnd(9)} ${printable(summary)}`.trimEnd());
  return rows.length > 0 ? `${title}:\n${lines.join("\n")}\n` : "";
}

function wrapped(label: string, words: readonly string[]): string {
  const text = Bun.wrapAnsi(words.join(" "), COLUMNS - label.length);
  return `${label}${text.replaceAll("\n", `\n${" ".repeat(label.length)}`)}\n`;
}

function namesOnly(title: string, rows: readonly Row[]): string {
  const names = rows.map(([name]) => `:${name}`);
  return wrapped(`${title}:`.padEnd(10), names);
}

function grouped(commands: readonly Row[]): string {
  const left = new Map(commands);
  const show = (groups: Groups, format: typeof section): string[] =>
    Object.entries(groups).map(([title, names]) => {
      const rows = names.split(" ").flatMap((name) => commands.filter(([other]) => other === name));
      for (const [name] of rows) left.delete(name);
      return format(title, rows);
    });
  return [...show(SUMMARISED, section), ...show(ONLY_NAMED, namesOnly), namesOnly("Other", [...left])].join("");
}

async function overview(shell: Shell, builtins: ReadonlyMap<string, Builtin>): Promise<string> {
  const topics = wrapped("  ", [...(await manualTopics()).keys()]);
  const own = section("Your functions", [...shell.scope.functions()]);
  return `${grouped([...builtins, ...KEYWORDS])}${own}\n${LANGUAGE}${topics}`;
}

async function describe(shell: Shell, builtins: ReadonlyMap<string, Builtin>, asked: string): Promise<string> {
  const name = asked.replace(/^:/, "");
  const own = shell.scope.functionNamed(name);
  if (own) return `:${name} is your function. ${printable(own.summary)}`.trimEnd().concat("\n");
  const topic = asked === name ? (await manualTopics()).get(OTHER_NAMES.get(name) ?? name.toLowerCase()) : undefined;
  const keyword = KEYWORDS.get(name);
  const command = builtins.get(name) ?? (keyword && { ...keyword, details: '":help keywords" tells more.' });
  if (command)
    return `${usageOf(name, command)}\n${command.summary}.\n${command.details}\n${topic ? `\n${topic}` : ""}`;
  if (topic) return topic;
  const isGits = await isGitCommand(await gitWithoutOverrides(shell), await currentConfig(shell), name);
  const hint = isGits ? `for git's own manual, type: help ${name}` : ":help lists the commands and the topics";
  throw new Failure(`help: No such built-in command: ${excerpt(name)}`, STATUS.failure, hint);
}

/** It is given the table that it is itself a part of. */
export function helpWith(builtins: () => ReadonlyMap<string, Builtin>): Builtin {
  return {
    parameters: "[command]",
    summary: "List the built-in commands, or describe one or a topic",
    details: "The : in the command's name is optional. For git's own help, type help.",
    async run(shell: Shell, [name, ...extra]: readonly string[]): Promise<number | "usage"> {
      if (extra.length > 0) return "usage";
      await print(shell, await (name === undefined ? overview(shell, builtins()) : describe(shell, builtins(), name)));
      return 0;
    },
  };
}
