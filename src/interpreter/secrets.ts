const MASK = "***";

const secrets: string[] = [];

export function keepSecret(text: string): void {
  // The second is what an unquoted `$(…)` makes of it.
  for (const form of [text, text.trim().replace(/\s+/g, " ")]) if (form !== "") secrets.push(form);
  // Or masking one could leave the rest of a longer one in view.
  secrets.sort((a, b) => b.length - a.length);
}

/** A command as a trace may show it. */
export function withoutSecrets(argv: readonly string[]): string[] {
  // Its DEFAULT is traced before it has run.
  const shown = argv[0] === ":ask" && argv[1] === "--secret" ? 3 : argv.length;
  return argv.map((arg, index) =>
    index < shown ? secrets.reduce((text, secret) => text.replaceAll(secret, MASK), arg) : MASK,
  );
}
