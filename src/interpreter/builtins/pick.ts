import { fstatSync } from "node:fs";
import { excerpt, Failure } from "../../process/failure.ts";
import { stopIfInterrupted } from "../failure.ts";
import { print } from "../output.ts";
import type { Shell } from "../shell.ts";
import type { Builtin } from "./builtin.ts";
import { giveUp } from "./flow.ts";
import { inputArrives, inputChoices } from "./pick-input.ts";
import { gitChoices, LISTS } from "./pick-lists.ts";

interface Arguments {
  readonly words: string[];
  multiple: boolean;
  all: boolean;
  field?: string;
  revisions?: readonly string[];
}

/** True in `… | :pick` and `:pick < file`, and false for whatever gitsh itself was started with. */
function hasOwnInput({ streams: [input] }: Shell): boolean {
  return input !== 0 && !fstatSync(input).isCharacterDevice();
}

/** Any other word is left among `words`, since a prompt may start with a dash. */
function readArguments(args: readonly string[]): Arguments {
  const read: Arguments = { words: [], multiple: false, all: false };
  const rest = [...args];
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    if (arg === "--") read.revisions = rest.splice(0);
    else if (arg === "--multi") read.multiple = true;
    else if (arg === "--all") read.all = true;
    else if (arg === "--field") read.field = rest.shift() ?? "";
    else if (arg.startsWith("--field=")) read.field = arg.slice("--field=".length);
    else read.words.push(arg);
  }
  return read;
}

function fieldOf(line: string, field: string): string {
  const value = line.trim().split(/\s+/)[Number(field) - 1];
  if (!value) throw new Failure(`pick: there is no field ${field} in: ${excerpt(line)}`);
  return value;
}

export function requireUsable(names: readonly string[], kind: string | undefined): void {
  if (names.length === 0) throw new Failure(`pick: there is ${kind ? `no ${kind}` : "nothing"} to choose from`);
  if (!names.every((name) => name.isWellFormed())) throw new Failure("pick: the choice is not valid UTF-8");
}

export const pick: Builtin = {
  parameters: `[--multi] [--field N] [${LISTS.join("|")}] [PROMPT]`,
  summary: "Choose from a list, and print the choice",
  details:
    "The list is the one named, or else the lines piped in. Type to narrow it.\n" +
    "With --multi, Tab marks several. Escape abandons the whole command line.\n" +
    "--field prints one field of a piped line. commit takes --all, or -- REVISION...\n" +
    "  switch $(:pick branch)\n" +
    "  add @(:pick --multi file)\n" +
    "  show $(log --oneline | :pick --field 1)",
  async run(shell: Shell, args: readonly string[]): Promise<number | "usage"> {
    const { words, multiple, all, field, revisions } = readArguments(args);
    const list = hasOwnInput(shell) ? undefined : LISTS.find((name) => name === words[0]);
    const [prompt = `${list ?? "pick"}>`, ...extra] = words.slice(list ? 1 : 0);
    if (extra.length > 0 || prompt.startsWith("--")) return "usage";
    if ((all || revisions) && list !== "commit") throw new Failure("pick: only commit takes --all or revisions");
    if (field !== undefined && list) throw new Failure("pick: --field is only for lines that are piped in");
    if (field !== undefined && !/^[1-9]\d*$/.test(field)) {
      throw new Failure(`pick: --field takes a number from 1 up, not '${excerpt(field)}'`);
    }
    const picker = await shell.session.services.picker(shell);
    if (!picker) throw new Failure("pick: there is no terminal to choose on");
    const [input] = shell.streams;
    if (!list && fstatSync(input).isCharacterDevice()) return "usage";

    const choices = list ? await gitChoices(shell, list, { all, revisions }) : inputChoices(input);
    // Until it writes, the command in front may need the terminal: for a password, or for a list of its own.
    if (!list) await inputArrives(input, shell.session.interruption.signal);
    stopIfInterrupted(shell);
    const names = await picker({ choices, prompt, multiple });
    if (!names) giveUp(shell);
    requireUsable(names, list);
    const values = field === undefined ? names : names.map((name) => fieldOf(name, field));
    const ending = values.some((value) => value.includes("\n")) ? "\0" : "\n";
    await print(shell, values.map((value) => value + ending).join(""));
    return 0;
  },
};
