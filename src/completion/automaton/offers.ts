import type { OptionList, WordPattern } from "../rules/pattern.ts";
import type { SourceName } from "../sources/table.ts";
import { isOption, readOption } from "./options.ts";
import { compile, type Exit, exits, type State } from "./states.ts";
import { follow, type Walk } from "./walk.ts";

type Supply =
  | WordPattern
  | { readonly kind: "source"; readonly name: SourceName }
  | { readonly kind: "options"; readonly list: OptionList };

/** Candidates for what follows `lead` in the word being typed, each to be followed by `tail`. */
export type Offer = Supply & { readonly lead: string; readonly tail: string };

async function offersFromAll(walk: Walk, states: readonly State[], word: string, start: number): Promise<Offer[]> {
  const offers: Offer[] = [];
  for (const exit of states.flatMap((state) => exits(state, walk.facts))) {
    const found = offersFromExit(walk, exit, word, start);
    offers.push(...(Array.isArray(found) ? found : await found));
  }
  return offers;
}

async function optionOffers(walk: Walk, list: OptionList, word: string): Promise<Offer[]> {
  const names: Offer = { kind: "options", list, lead: "", tail: "" };
  const mayHoldValue = isOption(word) && (word.startsWith("--") ? word.includes("=") : word.length > 2);
  if (!mayHoldValue) return [names];
  const { valueStart, takes } = await readOption(word, list, walk.usage);
  if (valueStart === undefined) return [names];
  const values = takes.flatMap((value) => (value ? compile(value) : []));
  // A rule may also list an option whole with its value, as in `--pretty=oneline`.
  const whole = list.listed.filter(({ name }) => name.length > valueStart);
  return [
    ...(await offersFromAll(walk, values, word, valueStart)),
    ...whole.map(({ name, description }): Offer => ({ kind: "word", text: name, description, lead: "", tail: "" })),
  ];
}

async function pairOffers(walk: Walk, inner: State, word: string, start: number): Promise<Offer[]> {
  const equals = word.indexOf("=", start);
  if (equals < 0) return (await offersFromAll(walk, [inner], word, start)).map((offer) => ({ ...offer, tail: "=" }));
  return offersFromAll(walk, await follow(walk, inner, [word.slice(start, equals)]), word, equals + 1);
}

function offersFromExit(walk: Walk, exit: Exit, word: string, start: number): Offer[] | Promise<Offer[]> {
  const { transition, options } = exit;
  const lead = word.slice(0, start);
  const dashed = word.startsWith("-");
  if (transition.kind === "opt" || transition.kind === "options") {
    return dashed ? optionOffers(walk, transition.list, word) : [];
  }
  if (transition.kind === "word") {
    const { text, description, ifReported } = transition;
    return options && text === "--" ? [] : [{ kind: "word", text, description, ifReported, lead, tail: "" }];
  }
  if (options && dashed) return [];
  if (transition.kind === "source") return [{ kind: "source", name: transition.name, lead, tail: "" }];
  if (transition.kind === "pair") return pairOffers(walk, transition.inner, word, start);
  const separator = word.lastIndexOf(transition.separator);
  return separator < start
    ? []
    : offersFromAll(walk, [transition.inner], word, separator + transition.separator.length);
}

/** What the states offer for a word that starts with `word`. */
export async function offersFrom(walk: Walk, states: readonly State[], word: string): Promise<Offer[]> {
  const offers = await offersFromAll(walk, states, word, 0);
  if (word !== "" || offers.every(({ kind }) => kind === "word")) return offers;
  // Like options, `--` and `--abort` wait for their dash, unless there could be nothing but words.
  return offers.filter((offer) => offer.kind !== "word" || !offer.text.startsWith("-"));
}
