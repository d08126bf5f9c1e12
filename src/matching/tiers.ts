/** How well a name matches, the best first. */
export const TIER = { exact: 0, prefix: 1, otherCase: 2, part: 3, substring: 4, subsequence: 5, none: 6 } as const;

export type Tier = (typeof TIER)[keyof typeof TIER];

/** Typed text, made ready for many names. */
export interface Pattern {
  readonly text: string;
  readonly characters: readonly string[];
  /** The text has no capital, and so matches either case. */
  readonly isAnyCase: boolean;
}

/** UTF-16 offsets; `end` is exclusive. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

/** In lower case, with every character at the offset that it had. */
export function fold(text: string): string {
  const lower = text.toLowerCase();
  return lower.length === text.length ? lower : text.replaceAll("İ", "i").toLowerCase();
}

export function patternOf(text: string): Pattern {
  return { text, characters: [...text], isAnyCase: fold(text) === text };
}

/** `/`, `-`, `_`, `.` or a space. */
function endsPart(code: number): boolean {
  return code === 0x2f || code === 0x2d || code === 0x5f || code === 0x2e || code === 0x20;
}

/** The first place, from the occurrence at `first` on, where the text starts a part. Negative if there is none. */
function partStart(name: string, text: string, first: number): number {
  let at = first;
  while (at > 0 && !endsPart(name.charCodeAt(at - 1))) at = name.indexOf(text, at + 1);
  return at;
}

function holdsInOrder(name: string, characters: readonly string[]): boolean {
  let at = -1;
  for (let index = 0; index < characters.length; index++) {
    at = name.indexOf(characters[index] ?? "", at + 1);
    if (at < 0) return false;
  }
  return true;
}

/** Pass `folded` where one name meets many patterns. */
export function tierOf({ text, characters, isAnyCase }: Pattern, name: string, folded: string = fold(name)): Tier {
  const searched = isAnyCase ? folded : name;
  const first = searched.indexOf(text);
  if (first < 0) return characters.length > 1 && holdsInOrder(searched, characters) ? TIER.subsequence : TIER.none;
  if (first > 0) return partStart(searched, text, first) < 0 ? TIER.substring : TIER.part;
  if (!name.startsWith(text)) return TIER.otherCase;
  return name.length === text.length ? TIER.exact : TIER.prefix;
}

/** The characters that earn the name its tier. None if that is worse than `worst`. */
export function matchedStretches(pattern: Pattern, name: string, worst: Tier = TIER.subsequence): Stretch[] {
  const { text, characters, isAnyCase } = pattern;
  const tier = tierOf(pattern, name);
  if (text === "" || tier > worst) return [];
  const searched = isAnyCase ? fold(name) : name;
  if (tier !== TIER.subsequence) {
    const start = Math.max(searched.indexOf(text), partStart(searched, text, searched.indexOf(text)));
    return [{ start, end: start + text.length }];
  }
  let end = 0;
  return characters.map((character) => {
    const start = searched.indexOf(character, end);
    end = start + character.length;
    return { start, end };
  });
}
