import type { Completion, Matched } from "../editor/host.ts";
import { homeOf } from "../expansion/home.ts";
import { commandsWithHelper } from "../git/listings/manual.ts";
import { typedLexicon } from "../interpreter/first-word.ts";
import { gitWithoutOverrides } from "../interpreter/git/choose.ts";
import type { Shell } from "../interpreter/shell.ts";
import { type Candidate, candidatesOf, commonPrefix, describeWords } from "./candidates.ts";
import { likenessTo, typedFor } from "./likeness.ts";
import { placeOf, restOfWord } from "./line/place.ts";
import { fixedStart, readStem, spell } from "./line/stem.ts";
import type { Found } from "./rounds.ts";
import { type Automaton, createLoader, ruleFiles } from "./rules/load.ts";
import { type Search, type SearchRequest, searchCandidates } from "./search.ts";

export interface WordCompletion extends Completion {
  /** Each candidate as a whole word, unquoted. */
  readonly words: readonly string[];
}

export interface Completer {
  preload(shell: Shell): Promise<void>;
  complete(shell: Shell, request: SearchRequest): Promise<WordCompletion>;
}

function nothingAt(cursor: number): WordCompletion {
  return {
    start: cursor,
    end: cursor,
    candidates: [],
    words: [],
    commonPrefix: undefined,
    replacement: () => "",
    describe: async () => [],
  };
}

function completionOf({ request, place, stem }: Search, { batches, kind }: Found): WordCompletion {
  const { text, cursor, ignoreCase } = request;
  const fixed = fixedStart(stem);
  const candidates = candidatesOf(batches).filter(({ word }) => word.startsWith(fixed));
  const words = candidates.map(({ word }) => word);
  const prefix = kind === "prefix" ? commonPrefix(words) : "";
  const closed = ({ word, continues }: Candidate): string => spell(stem, word, true) + (continues ? "" : stem.quote);

  // With the cursor inside a word, an only candidate may take the place of the rest of it.
  const rest = restOfWord(text, place.word.start, cursor);
  const [only] = candidates.length === 1 ? candidates : [];
  const end = only && closed(only).endsWith(rest) ? cursor + rest.length : cursor;
  const isClosedLater = stem.quote !== "" && end < cursor + rest.length;

  return {
    start: place.word.start,
    end,
    candidates,
    words,
    isGuess: kind === "guess",
    commonPrefix: prefix.length > stem.value.length ? spell(stem, prefix, false) : undefined,
    replacement(index: number): string {
      const candidate = candidates[index];
      if (!candidate) return text.slice(place.word.start, end);
      if (isClosedLater) return spell(stem, candidate.word, true);
      return closed(candidate) + (candidate.continues || text[end] === " " ? "" : " ");
    },
    matched(index: number, description: string): Matched {
      const { label = "", batch = { names: [] } } = candidates[index] ?? {};
      const { stretches } = likenessTo(typedFor(batch, { typed: stem.value, ignoreCase }));
      return batch.bySubject
        ? { label: [], description: stretches(description) }
        : { label: stretches(label), description: [] };
    },
    describe(indexes: readonly number[]): Promise<string[]> {
      const shown = indexes.map((index) => words[index] ?? "");
      return describeWords(batches, shown).catch(() => shown.map(() => ""));
    },
  };
}

/** `warn` is told of each faulty rule once. */
export function createCompleter(warn: (message: string) => void): Completer {
  const load = createLoader(warn);
  const automatonFor = (shell: Shell): Promise<Automaton> => load(ruleFiles(homeOf(shell.scope)));
  return {
    async preload(shell: Shell): Promise<void> {
      await Promise.all([gitWithoutOverrides(shell).then(commandsWithHelper), automatonFor(shell)]);
    },

    async complete(shell: Shell, request: SearchRequest): Promise<WordCompletion> {
      const automaton = await automatonFor(shell);
      const place = placeOf(request.text, request.cursor, await typedLexicon(shell));
      if (!place) return nothingAt(request.cursor);
      const search: Search = { shell, request, place, stem: await readStem(shell, place) };
      const found = await searchCandidates(search, automaton);
      // What came before the interruption is only some of the candidates, and must not pass for all.
      return request.signal.aborted ? nothingAt(request.cursor) : completionOf(search, found);
    },
  };
}
