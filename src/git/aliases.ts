/** An alias's words by git's own rules, which are neither sh's nor gitsh's. */
export function splitAlias(body: string): string[] {
  const words = body.match(/(?:[^\s'"\\]|\\.|'[^']*'|"(?:[^"\\]|\\.)*")+/gs) ?? [];
  return words.map((word) =>
    word.replace(
      /\\(.)|'([^']*)'|"((?:[^"\\]|\\.)*)"/gs,
      (_: string, escaped?: string, single?: string, double?: string): string =>
        escaped ?? single ?? double?.replace(/\\(.)/gs, "$1") ?? "",
    ),
  );
}
