import { fstatSync } from "node:fs";
import { splitItems } from "../../expansion/substitution.ts";
import type { Described } from "../../git/listings/looking.ts";
import { Failure, STATUS } from "../../process/failure.ts";
import { Stop, stopIfInterrupted } from "../failure.ts";
import { print } from "../output.ts";
import type { Shell } from "../shell.ts";
import { readLimited } from "../subshell.ts";
import type { Builtin } from "./builtin.ts";
import { LISTS, listChoices } from "./pick-lists.ts";

/** True in `… | :pick` and `:pick < file`, and false for whatever gitsh itself was started with. */
function hasOwnInput({ streams: [input] }: Shell): boolean {
  return input !== 0 && !fstatSync(input).isCharacterDevice();
}

async function inputChoices(shell: Shell): Promise<Described[]> {
  const text = await readLimited(shell.streams[0], "pick: the input");
  return splitItems(text).map((name) => ({ name, description: "" }));
}

export const pick: Builtin = {
  parameters: `[--multi] [${LISTS.join("|")}] [PROMPT]`,
  summary: "Choose from a list, and print the choice",
  details:
    "The list is the one named, or else the lines piped in. Type to narrow it.\n" +
    "With --multi, Tab marks several. Escape abandons the whole command line.\n" +
    "  switch $(:pick branch)\n" +
    "  add @(:pick --multi file)",
  async run(shell: Shell, args: readonly string[]): Promise<number | "usage"> {
    const words = args.filter((arg) => arg !== "--multi");
    const list = hasOwnInput(shell) ? undefined : LISTS.find((name) => name === words[0]);
    const [prompt = `${list ?? "pick"}>`, ...extra] = words.slice(list ? 1 : 0);
    if (extra.length > 0 || prompt.startsWith("--")) return "usage";
    const picker = await shell.session.services.picker(shell);
    if (!picker) throw new Failure("pick: there is no terminal to choose on");
    if (!list && fstatSync(shell.streams[0]).isCharacterDevice()) return "usage";

    const choices = list ? await listChoices(shell, list) : await inputChoices(shell);
    stopIfInterrupted(shell);
    if (choices.length === 0) throw new Failure(`pick: there is ${list ? `no ${list}` : "nothing"} to choose from`);
    const indexes = await picker({ choices, prompt, multiple: words.length < args.length });
    if (!indexes) {
      // Other stages of a pipeline must not go on either.
      shell.session.interruption.abort();
      throw new Stop("abandon", STATUS.interrupted);
    }
    const values = indexes.map((index) => choices[index]?.name ?? "");
    if (!values.every((value) => value.isWellFormed())) throw new Failure("pick: the choice is not valid UTF-8");
    const ending = values.some((value) => value.includes("\n")) ? "\0" : "\n";
    await print(shell, values.map((value) => value + ending).join(""));
    return 0;
  },
};
