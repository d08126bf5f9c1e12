import table from "../../../etc/git-options" with { type: "text" };

/** An entry with its groups filled in. It is searched as text, not parsed, since a typed command waits for this. */
function entryOf(name: string): string | undefined {
  const start = table.indexOf(`\n${name}:`);
  if (start < 0) return undefined;
  let end = table.indexOf("\n", start + 1);
  while (table[end + 1] === " ") end = table.indexOf("\n", end + 1);
  return table.slice(table.indexOf(":", start) + 1, end).replace(/@\S+/g, (group) => entryOf(group) ?? "");
}

function isKnown(arg: string, entry: string): boolean {
  const letter = /^-([a-zA-Z])/.exec(arg)?.[1];
  if (letter) return letter === "h" || (entry.match(/ -\w+/g) ?? []).join("").includes(letter);
  const name = /^--(?:no-)?(\w[\w-]*)(?:=|$)/.exec(arg)?.[1];
  // Git takes any unambiguous beginning of a long option.
  return !name || name === "help" || entry.includes(` ${name}`);
}

/** False for a command or an option that git did not have when the table was written, and that may do anything. */
export function knowsOptions(command: string, args: readonly string[]): boolean {
  const entry = /^\w[\w-]*$/.test(command) ? entryOf(command) : undefined;
  if (entry === undefined) return false;
  const end = args.findIndex((arg) => arg === "--" || arg === "--end-of-options");
  return (end < 0 ? args : args.slice(0, end)).every((arg) => isKnown(arg, entry));
}
