export type QuoteContext = "bare" | '"' | "'";

/** Source text that stands for exactly `text` inside the given quoting, which it leaves open. */
export function escapeIn(context: QuoteContext, text: string): string {
  if (context === "'") return text.replace(/['\\]/g, "\\$&");
  if (context === '"') return text.replace(/["$\\]/g, "\\$&");
  return (
    text
      .replace(/[ \t\r\f\v'"$()&|;#\\<>*?[\]{}]|^~/g, "\\$&")
      // A backslash would join the lines instead.
      .replaceAll("\n", "'\n'")
  );
}
