import { fold, matchedStretches, type Pattern, patternOf, type Stretch, TIER, type Tier, tierOf } from "./tiers.ts";

export interface Row {
  readonly name: string;
  readonly description: string;
}

interface Filter {
  /** All of the words together, if there are several. */
  readonly phrase: Pattern | undefined;
  readonly words: readonly Pattern[];
}

/** What one filter makes of the first `seen` rows. */
interface Ranking {
  readonly filter: Filter;
  seen: number;
  /** Indexes of rows: as they came, by rank, and in the order to show them in. */
  readonly matched: number[];
  readonly ranks: number[][];
  order: readonly number[];
}

/** A row's rank is where its match lies, plus the tier of that match. */
const [PHRASE_IN_NAME, WORDS_IN_NAME, PHRASE_IN_DESCRIPTION, WORDS_IN_EITHER, UNMATCHED] = [0, 6, 12, 18, 24];

function filterOf(text: string): Filter {
  const words = text.split(" ").filter((word) => word !== "");
  return { phrase: words.length > 1 ? patternOf(words.join(" ")) : undefined, words: words.map(patternOf) };
}

/** Ranks a growing list against a filter that is being typed, looking only at rows that may still match. */
export class RankedRows<Item extends Row> {
  readonly rows: Item[] = [];
  private readonly rowNames: string[] = [];
  private readonly descriptions: string[] = [];
  private readonly worstInName: Tier;
  /** For the filter and each start of it, the shortest first. */
  private readonly rankings: Map<string, Ranking> = new Map();

  /** `worstInName` is the last tier in which a name can match. */
  constructor(worstInName: Tier = TIER.subsequence) {
    this.worstInName = worstInName;
  }

  add(rows: readonly Item[]): void {
    for (const row of rows) {
      this.rows.push(row);
      this.rowNames.push(fold(row.name));
      this.descriptions.push(fold(row.description));
    }
  }

  /** The indexes of the rows that match, the best first. Capitals that find nothing are tried in lower case. */
  order(text: string): readonly number[] {
    return this.ranking(text).order;
  }

  matched(text: string, { name, description }: Row): Record<keyof Row, Stretch[]> {
    const { phrase, words } = this.ranking(text).filter;
    const inName = (pattern: Pattern, worst: Tier): Stretch[] =>
      matchedStretches(pattern, name, worst < this.worstInName ? worst : this.worstInName);
    const found = (patterns: readonly Pattern[], worst: Tier): Record<keyof Row, Stretch[]> => ({
      name: patterns.flatMap((pattern) => inName(pattern, worst)),
      description: patterns.flatMap((pattern) =>
        inName(pattern, worst).length > 0 ? [] : matchedStretches(pattern, description, worst),
      ),
    });
    const whole = found(phrase ? [phrase] : [], TIER.substring);
    return whole.name.length + whole.description.length > 0 ? whole : found(words, TIER.subsequence);
  }

  private ranking(text: string): Ranking {
    const lower = fold(text);
    for (const known of this.rankings.keys()) if (!lower.startsWith(fold(known))) this.rankings.delete(known);
    const ranking = this.upToDate(text);
    return ranking.order.length > 0 ? ranking : this.upToDate(lower);
  }

  private upToDate(text: string): Ranking {
    let ranking = this.rankings.get(text);
    if (ranking?.seen === this.rows.length) return ranking;
    if (!ranking) {
      const wider = [...this.rankings].findLast(([known]) => text.startsWith(known))?.[1];
      const ranks = Array.from({ length: UNMATCHED }, (): number[] => []);
      ranking = { filter: filterOf(text), seen: wider?.seen ?? 0, matched: [], ranks, order: [] };
      this.rankings.set(text, ranking);
      const indexes = wider?.matched ?? [];
      for (let at = 0; at < indexes.length; at++) this.place(ranking, indexes[at] ?? 0);
    }
    for (; ranking.seen < this.rows.length; ranking.seen++) this.place(ranking, ranking.seen);
    ranking.order = ([] as number[]).concat(...ranking.ranks);
    return ranking;
  }

  private place({ filter, matched, ranks }: Ranking, index: number): void {
    const rank = this.rank(filter, index);
    if (rank === UNMATCHED) return;
    matched.push(index);
    ranks[rank]?.push(index);
  }

  private rank({ phrase, words }: Filter, index: number): number {
    const { name, description } = this.rows[index] ?? { name: "", description: "" };
    let worst: Tier = TIER.exact;
    let needsDescription = false;
    for (let at = 0, word = words[0]; word; word = words[++at]) {
      let tier = tierOf(word, name, this.rowNames[index]);
      if (tier > this.worstInName) {
        tier = description === "" ? TIER.none : tierOf(word, description, this.descriptions[index]);
        if (tier === TIER.none) return UNMATCHED;
        needsDescription = true;
      }
      if (tier > worst) worst = tier;
    }
    const whole = phrase ? tierOf(phrase, needsDescription ? description : name) : TIER.none;
    if (whole <= TIER.substring) return (needsDescription ? PHRASE_IN_DESCRIPTION : PHRASE_IN_NAME) + whole;
    return (needsDescription ? WORDS_IN_EITHER : WORDS_IN_NAME) + worst;
  }
}
