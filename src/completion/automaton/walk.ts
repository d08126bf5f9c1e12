import { isOptional, type OptionList, type Pattern } from "../rules/pattern.ts";
import type { SourceName } from "../sources/table.ts";
import { isOption, optionsGiven, readOption, type Usage } from "./options.ts";
import { compile, type Exit, exits, type State } from "./states.ts";

/** What a walk knows of the line. */
export interface Walk {
  readonly usage: Usage;
  /** What guards test: the options on the line, and the operation that git is in the middle of. */
  readonly facts: ReadonlySet<string>;
  /** The last word that each variable matched. */
  readonly matched: Map<SourceName, string>;
  /** States made on the way, kept so that paths which meet again become one. */
  readonly made: Map<Pattern | OptionList, Map<State, State>>;
}

interface Arrival {
  readonly state: State;
  /** `word`: a rule names the last word. `value`: it is an option that needs a value. `guess`: any word would do. */
  readonly by: "word" | "value" | "guess";
}

export function startWalk(words: readonly string[], usage: Usage, operation: string | undefined): Walk {
  const facts = optionsGiven(words);
  if (operation) facts.add(operation.toLowerCase());
  return { usage, facts, matched: new Map(), made: new Map() };
}

function once(walk: Walk, part: Pattern | OptionList, next: State, make: () => State): State {
  const states = walk.made.get(part) ?? new Map<State, State>();
  const state = states.get(next) ?? make();
  walk.made.set(part, states.set(next, state));
  return state;
}

/** The state after an exit, where `$options` still holds if it did before. */
function beyond(walk: Walk, { transition, options }: Exit): State {
  if (transition.kind === "options") return transition;
  const { next } = transition;
  return options ? once(walk, options, next, () => ({ kind: "options", list: options, next })) : next;
}

async function takeOption(walk: Walk, word: string, list: OptionList, next: State): Promise<Arrival[]> {
  const { valueStart, takes } = await readOption(word, list, walk.usage);
  if (valueStart !== undefined) {
    // Walked only so that its variable remembers the value.
    for (const value of takes) if (value) await step(walk, compile(value), word.slice(valueStart));
    return [{ state: next, by: "guess" }];
  }
  return takes.map((value): Arrival => {
    if (!value) return { state: next, by: "guess" };
    return { state: once(walk, value, next, () => compile(value, next)), by: isOptional(value) ? "word" : "value" };
  });
}

async function take(walk: Walk, exit: Exit, word: string): Promise<Arrival[]> {
  const { transition, options } = exit;
  switch (transition.kind) {
    case "word":
      if (transition.text !== word) return [];
      return [{ state: word === "--" ? transition.next : beyond(walk, exit), by: "word" }];
    case "opt":
    case "options":
      return isOption(word) ? takeOption(walk, word, transition.list, beyond(walk, exit)) : [];
    default:
      if (options && (isOption(word) || word === "--")) return [];
      if (transition.kind === "source") walk.matched.set(transition.name, word);
      return [{ state: beyond(walk, exit), by: "guess" }];
  }
}

function isFallback({ transition }: Exit): boolean {
  return transition.kind === "source" && transition.fallback;
}

async function step(walk: Walk, state: State, word: string): Promise<Arrival[]> {
  const all = exits(state, walk.facts);
  const arrivals: Arrival[] = [];
  for (const exit of all) {
    const { transition } = exit;
    // Most exits are other commands' names, and not worth an await each.
    if (!isFallback(exit) && (transition.kind !== "word" || transition.text === word)) {
      arrivals.push(...(await take(walk, exit, word)));
    }
  }
  if (arrivals.length > 0) return arrivals;
  for (const exit of all) {
    if (isFallback(exit)) arrivals.push(...(await take(walk, exit, word)));
    // `--` ends the options whether or not the rule mentions it.
    if (word === "--" && exit.transition.kind === "options") arrivals.push({ state: exit.transition.next, by: "word" });
  }
  return arrivals;
}

/** The states whose exits offer candidates for the word after `words`. */
export async function follow(walk: Walk, start: State, words: readonly string[]): Promise<State[]> {
  let arrivals: Arrival[] = [{ state: start, by: "word" }];
  for (const word of words) {
    const states = new Set(arrivals.map(({ state }) => state));
    arrivals = [];
    for (const state of states) arrivals.push(...(await step(walk, state, word)));
  }
  const needsValue = arrivals.some(({ by }) => by === "value");
  return [...new Set(arrivals.filter(({ by }) => !needsValue || by !== "guess").map(({ state }) => state))];
}
