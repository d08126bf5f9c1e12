import type { CompletionRequest } from "../editor/host.ts";
import { installedCommands } from "../git/commands.ts";
import { guard } from "../git/guard.ts";
import type { Looking } from "../git/listings/looking.ts";
import { overriding } from "../git/overrides.ts";
import { currentConfig, plainGit, withScopeOverrides } from "../interpreter/git-access.ts";
import type { Shell } from "../interpreter/shell.ts";
import { type Offer, offersFrom } from "./automaton/offers.ts";
import { follow, startWalk } from "./automaton/walk.ts";
import { gather, matching } from "./gather.ts";
import { readCommand } from "./line/command.ts";
import type { Place } from "./line/place.ts";
import type { Stem } from "./line/stem.ts";
import { startsAtHome, valueOfWord } from "./line/values.ts";
import type { Automaton } from "./rules/load.ts";
import { usageOf } from "./sources/options.ts";
import { type Batch, behind, type Query } from "./sources/source.ts";
import { variableReferences } from "./sources/variables.ts";

export interface Search {
  readonly shell: Shell;
  readonly request: CompletionRequest;
  readonly place: Place;
  readonly stem: Stem;
}

/** Guarded even where the user has run git: a Tab is no request to run anything. */
async function lookingFrom(shell: Shell, signal: AbortSignal): Promise<Looking | undefined> {
  const guarded = await guard(await plainGit(shell));
  if (!guarded) return undefined;
  // A file that is offered though unchanged does less harm than a git that gives up for want of its filter.
  const filters = (await currentConfig(shell)).entries.filter(({ key }) => /^filter\..+\.(clean|process)$/s.test(key));
  const lenient = new Map(filters.map(({ key }) => [key.replace(/\w+$/, "required"), "false"]));
  return { git: withScopeOverrides(shell, overriding(guarded, lenient)), signal };
}

function queryFor({ request, place, stem }: Search, shell: Shell, command: string | undefined): Query {
  let looking: Promise<Looking | undefined> | undefined;
  return {
    shell,
    command,
    typed: stem.value,
    atHome: startsAtHome(place.word),
    ignoreCase: request.ignoreCase,
    matched: new Map(),
    looking: () => (looking ??= lookingFrom(shell, request.signal)),
  };
}

async function commandsThatExist(offers: Offer[], shell: Shell, { presumed }: Automaton): Promise<Offer[]> {
  const installed = await installedCommands(await plainGit(shell), "main");
  // Behind a wrapper that will not list its commands, the rules are all there is to go by.
  const exists = (name: string): boolean => installed.has(name) || (installed.size === 0 && /^\w/.test(name));
  return offers.filter((offer) => offer.kind !== "word" || !presumed.has(offer.text) || exists(offer.text));
}

function withoutBuiltins(offer: Offer): Offer {
  return offer.kind === "source" && offer.name === "command" ? { ...offer, name: "git_command" } : offer;
}

async function searchByRules(search: Search, typed: readonly string[], automaton: Automaton): Promise<Batch[]> {
  const { words, shell } = await readCommand(search.shell, typed);
  const query = queryFor(search, shell, words[0]);
  const walk = startWalk(words, (list) => usageOf(list, query));
  let offers = await offersFrom(walk, await follow(walk, automaton.start, words), query.typed);
  if (words.length === 0) {
    offers = await commandsThatExist(typed.length > 0 ? offers.map(withoutBuiltins) : offers, shell, automaton);
  }
  return gather(offers, { ...query, matched: walk.matched });
}

/** Everything that the word at the cursor could become. */
export async function searchCandidates(search: Search, automaton: Automaton): Promise<Batch[]> {
  const { shell, place, stem } = search;
  if (stem.variable) {
    const lead = stem.value.slice(0, stem.value.length - (stem.pieces.at(-1)?.value.length ?? 0));
    const references = behind(lead, await variableReferences(shell, stem.variable.braced));
    return references.map((batch) => matching(batch, queryFor(search, shell, undefined)));
  }
  if (!place.command) {
    return gather([{ kind: "source", name: "path", lead: "", tail: "" }], queryFor(search, shell, undefined));
  }
  const words: string[] = [];
  for (const word of place.command.earlier) words.push(await valueOfWord(shell, place.source, word));
  if (place.command.bang && words.length > 0) words[0] = `!${words[0]}`;
  return searchByRules(search, words, automaton);
}
