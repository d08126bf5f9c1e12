import type { CompletionRequest } from "../editor/host.ts";
import { installedCommands } from "../git/commands.ts";
import { keepsRefsInFiles } from "../git/head.ts";
import type { Asker } from "../git/listings/records.ts";
import { askOperation, type Operation, readOperation } from "../git/operation.ts";
import { discover } from "../git/trust/discovery.ts";
import type { Words } from "../interpreter/first-word.ts";
import { currentConfig, gitAlwaysGuarded, gitWithoutOverrides } from "../interpreter/git/choose.ts";
import type { Shell } from "../interpreter/shell.ts";
import { literalText } from "../syntax/walk.ts";
import { type Offer, offersFrom } from "./automaton/offers.ts";
import { follow, startWalk } from "./automaton/walk.ts";
import { gather, matching } from "./gather.ts";
import { type CommandLine, readCommand } from "./line/command.ts";
import type { Place } from "./line/place.ts";
import type { Stem } from "./line/stem.ts";
import { startsAtHome, valueOfWord } from "./line/values.ts";
import { programArguments } from "./programs/arguments.ts";
import { type Ask, type Found, firstFound } from "./rounds.ts";
import type { Automaton } from "./rules/load.ts";
import type { WordPattern } from "./rules/pattern.ts";
import { usageOf } from "./sources/options.ts";
import { type Batch, behind, hasNames, type Query } from "./sources/source.ts";
import { SOURCES } from "./sources/table.ts";
import { variableReferences } from "./sources/variables.ts";

export interface SearchRequest extends CompletionRequest {
  readonly prefixesOnly?: boolean;
}

export interface Search {
  readonly shell: Shell;
  readonly request: SearchRequest;
  readonly place: Place;
  readonly stem: Stem;
}

async function queryFor({ request, place, stem }: Search, line: CommandLine): Promise<Query> {
  const git = await gitWithoutOverrides(line.shell, async () => line.config);
  let asker: Promise<Asker | undefined> | undefined;
  return {
    shell: line.shell,
    config: line.config,
    git,
    command: line.words[0],
    typed: stem.value,
    atHome: startsAtHome(place.word),
    reach: "prefix",
    ignoreCase: request.ignoreCase,
    mapCase: request.mapCase ?? false,
    matched: new Map(),
    asker: () =>
      (asker ??= gitAlwaysGuarded(line.shell, git, line.config).then(
        (safe) => safe && { git: safe, signal: request.signal },
      )),
  };
}

async function commandsThatExist(offers: Offer[], { git }: Query, { presumed }: Automaton): Promise<Offer[]> {
  const installed = await installedCommands(git, "main");
  // Behind a wrapper that will not list its commands, the rules are all there is to go by.
  const exists = (name: string): boolean => installed.has(name) || (installed.size === 0 && /^\w/.test(name));
  return offers.filter((offer) => offer.kind !== "word" || !presumed.has(offer.text) || exists(offer.text));
}

async function subcommandsThatExist(offers: Offer[], query: Query): Promise<Offer[]> {
  const isInDoubt = (offer: Offer): offer is Offer & WordPattern => offer.kind === "word" && offer.ifReported === true;
  if (!offers.some(isInDoubt)) return offers;
  const reported = (await SOURCES.subcommand(query)).flatMap(({ names }) => names);
  return offers.filter((offer) => !isInDoubt(offer) || reported.includes(offer.text));
}

async function operationUnderWay(query: Query): Promise<Operation | undefined> {
  const gitDir = discover(query.shell.scope)?.gitDir;
  if (gitDir === undefined) return undefined;
  const asker = keepsRefsInFiles(gitDir) ? undefined : await query.asker();
  return asker ? askOperation(asker.git, gitDir, asker.signal) : readOperation(gitDir);
}

/** After `git` or its options, a first word can only be git's. */
function forGitAlone(offer: Offer): Offer[] {
  if (offer.kind === "word" && /^[:!]/.test(offer.text)) return [];
  return [offer.kind === "source" && offer.name === "command" ? { ...offer, name: "git_command" } : offer];
}

async function fromOtherShell(
  { place, request }: Search,
  query: Query,
  [first, ...rest]: readonly string[],
): Promise<Batch[]> {
  const isLiteral = [...(place.command?.earlier ?? []), place.word].every(
    ({ parts }) => literalText(parts) !== undefined,
  );
  if (!first?.startsWith("!") || !isLiteral) return [];
  return [matching(await programArguments(query, [first.slice(1), ...rest], request), query)];
}

async function searchByRules(search: Search, typed: Words, automaton: Automaton): Promise<Found> {
  const line = await readCommand(search.shell, typed);
  const { words } = line;
  const query = await queryFor(search, line);
  const walk = startWalk(words, (list) => usageOf(list, query), (await operationUnderWay(query))?.name);
  let offers = await offersFrom(walk, await follow(walk, automaton.start, words), query.typed);
  // Only the last rule, which is for commands that have none, takes any first word.
  const batches = walk.matched.has("command") ? await fromOtherShell(search, query, words) : [];
  if (hasNames(batches)) return { batches, kind: "prefix" };
  if (words.length === 0) {
    offers = await commandsThatExist(typed.words.length > 0 ? offers.flatMap(forGitAlone) : offers, query, automaton);
  }
  offers = await subcommandsThatExist(offers, query);
  const ask: Ask = (asked, instead) => gather(offers, asked, instead);
  return firstFound(ask, { ...query, matched: walk.matched }, search.request);
}

/** A variable's name, or else a path: a redirection's target, or the value of a `NAME=value`. */
async function searchWithoutRules(search: Search): Promise<Found> {
  const { shell, stem, request } = search;
  const query = await queryFor(search, { shell, config: await currentConfig(shell), words: [] });
  const lead = stem.value.slice(0, stem.value.length - (stem.pieces.at(-1)?.value.length ?? 0));
  const ask: Ask = async (asked, instead) => {
    if (!stem.variable) return gather([{ kind: "source", name: "path", lead: "", tail: "" }], asked, instead);
    const references = instead ? [] : variableReferences(asked, stem.variable.braced);
    return behind(lead, references).map((batch) => matching(batch, asked));
  };
  return firstFound(ask, query, request);
}

/** Everything that the word at the cursor could become. */
export async function searchCandidates(search: Search, automaton: Automaton): Promise<Found> {
  const { shell, place, stem } = search;
  if (stem.variable || !place.command) return searchWithoutRules(search);
  const words: string[] = [];
  for (const word of place.command.earlier) words.push(await valueOfWord(shell, place.source, word));
  if (place.command.bang && words.length > 0) words[0] = `!${words[0]}`;
  return searchByRules(search, { ...place.command, words }, automaton);
}
