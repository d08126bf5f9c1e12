import fc from "fast-check";

/** Seeded and quick. `GITSH_FUZZ=100 scripts/test` runs a hundred times as many cases, on a new seed. */
export function runs(count: number) {
  const factor = Number(process.env.GITSH_FUZZ ?? 0);
  return factor ? { numRuns: count * factor } : { numRuns: count, seed: 20261221 };
}

export function textOf(pieces: readonly string[], maxLength = 30) {
  return fc.array(fc.constantFrom(...pieces), { maxLength, size: "max" }).map((chosen) => chosen.join(""));
}

export const LANGUAGE_PIECES = [
  ..." \t\n\r'\"$()&|;#\\<>*?[]{}~@^!:=,-./%12aé😀",
  ...["$(", "@(", "@{", "${", "$@", "&&", "||", "2>", ">&", "A=", "a.b=", "\\\n", " ", "log"],
  ...[":if ", ":else ", ":for x in ", ":while ", ":not ", ":function f ", "${a:-", "${a#", "$#"],
];

/** Any argument, weighted towards the characters that the language cares about. */
export const anyArgument = fc.oneof(
  textOf(LANGUAGE_PIECES, 12),
  fc.string({ unit: "binary" }).map((text) => text.replaceAll("\0", "")),
);
