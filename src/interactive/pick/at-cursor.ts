import { placeOf, restOfWord } from "../../completion/line/place.ts";
import { fixedStart, readStem, spell, spellBare } from "../../completion/line/stem.ts";
import type { Edit, ListRequest } from "../../editor/host.ts";
import { requireUsable } from "../../interpreter/builtins/pick.ts";
import { gitChoices } from "../../interpreter/builtins/pick-lists.ts";
import type { Choices } from "../../interpreter/builtins/pick-request.ts";
import type { Shell } from "../../interpreter/shell.ts";
import { choose } from "./picker.ts";

/** What stays in front of the choice: an option's name, and before a revision the start of a range or a refspec. */
const LEADS = { path: /^-[^=]*=/, revision: /^.*(\.\.|[\^:=])/s } as const;

/** The entry replaces the whole line. */
export async function pickEntry(
  shell: Shell,
  { terminal, text }: ListRequest,
  history: readonly string[],
): Promise<Edit | undefined> {
  const choices: Choices = {
    async *read() {
      yield Array.from(new Set(history.toReversed()), (name) => ({ name, description: "" }));
    },
  };
  const filter = text.replace(/\s+/g, " ");
  const names = await choose(terminal, shell, { choices, prompt: "history>", multiple: false, filter });
  if (!names) return undefined;
  requireUsable(names, "history");
  return { start: 0, end: text.length, text: names.join("") };
}

/** The choices replace the word at the cursor, which is what the filter starts as. */
export async function pickWords(
  shell: Shell,
  { terminal, text, cursor }: ListRequest,
  list: Exclude<ListRequest["list"], "history">,
): Promise<Edit | undefined> {
  const end = cursor + restOfWord(text, placeOf(text, cursor)?.word.start ?? cursor, cursor).length;
  const place = placeOf(text, end);
  const stem = place && (await readStem(shell, place));
  const [value, fixed] = stem ? [stem.value, fixedStart(stem)] : ["", ""];
  const separated = LEADS[list === "file" ? "path" : "revision"].exec(value)?.[0] ?? "";
  const lead = separated.length > fixed.length ? separated : fixed;

  const names = await choose(terminal, shell, {
    choices: await gitChoices(shell, list, { all: true, onlyChanged: true }),
    prompt: `${list}>`,
    multiple: list === "file",
    filter: value.slice(lead.length).replace(/\s+/g, " "),
    context: text,
  });
  if (!names) return undefined;
  requireUsable(names, list === "file" ? "changed file" : list);
  const words = names.map((name, index) =>
    stem && index === 0 ? spell(stem, lead + name, true) + stem.quote : spellBare(name, false),
  );
  return { start: place?.word.start ?? end, end, text: words.join(" ") + (text[end] === " " ? "" : " ") };
}
