export type QuoteContext = "bare" | '"' | "'";

/**
 * Source text that stands for exactly `text` inside the given quoting, which it leaves open. Gitsh and bash read it
 * alike, since the rest of the line may yet make it either's.
 */
export function escapeIn(context: QuoteContext, text: string): string {
  if (context === "'") return text.replace(/['\\]/g, "'\\$&'");
  if (context === '"') return text.replace(/["$\\]/g, "\\$&").replace(/`+/g, `"'$&'"`);
  return (
    text
      .replace(/[ \t\r\f\v'"$()&|;#\\<>*?[\]{}]|(?<=^|[=:])~/g, "\\$&")
      // A backslash would join the lines instead, and gitsh keeps one that is before a backtick.
      .replace(/[\n`]+/g, "'$&'")
  );
}
