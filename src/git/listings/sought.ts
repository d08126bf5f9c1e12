/** What names are looked for by. A listing may let through more than those that match. */
export interface Sought {
  readonly typed: string;
  /** How `typed` may lie in a name. */
  readonly reach: "prefix" | "substring" | "subsequence";
  readonly ignoreCase: boolean;
  /** `-` and `_` are alike. */
  readonly mapCase: boolean;
}

export function escapeGlob(text: string): string {
  return text.replace(/[*?[\\]/g, "\\$&");
}

/** In git's wildcard notation, for git to match with the same regard for case. */
export function globOf({ typed, reach, ignoreCase, mapCase }: Sought): string {
  const characters = Array.from(typed, (character) => {
    // Git knows the other case of ASCII letters only.
    if (ignoreCase && character > "\x7f") return "*";
    if (mapCase && "-_".includes(character)) return "[-_]";
    return escapeGlob(character);
  });
  return `${reach === "prefix" ? "" : "*"}${characters.join(reach === "subsequence" ? "*" : "")}*`;
}
