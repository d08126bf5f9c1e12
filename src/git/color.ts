const NAMES: readonly string[] = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];

/** The codes that turn each attribute on and off. */
const ATTRIBUTES: ReadonlyMap<string, readonly [number, number]> = new Map([
  ["bold", [1, 22]],
  ["dim", [2, 22]],
  ["italic", [3, 23]],
  ["ul", [4, 24]],
  ["blink", [5, 25]],
  ["reverse", [7, 27]],
  ["strike", [9, 29]],
]);

/** The SGR parameters for one colour, empty for `normal`. `base` is 30 for text and 40 for background. */
function colorCode(word: string, base: number): string | undefined {
  if (word === "normal" || word === "-1") return "";
  if (word === "default") return String(base + 9);
  if (/^#([0-9a-f]{3}){1,2}$/.test(word)) {
    const digits = word.length === 4 ? word.replace(/\w/g, "$&$&") : word;
    return `${base + 8};2;${[1, 3, 5].map((at) => Number.parseInt(digits.slice(at, at + 2), 16)).join(";")}`;
  }
  const named = NAMES.indexOf(word.replace(/^bright/, ""));
  const index = /^\d+$/.test(word) ? Number(word) : named >= 0 && word.startsWith("bright") ? named + 8 : named;
  if (index < 0 || index > 255) return undefined;
  return index < 8 ? String(base + index) : index < 16 ? String(base + 52 + index) : `${base + 8};5;${index}`;
}

/** The escape sequence for a colour in git's syntax, or undefined if git would reject it. */
export function parseColor(value: string): string | undefined {
  const attributes = new Set<number>();
  const colors: string[] = [];
  let reset = false;
  for (const word of value.toLowerCase().match(/\S+/g) ?? []) {
    const color = colors.length < 2 ? colorCode(word, 30 + 10 * colors.length) : undefined;
    const attribute = ATTRIBUTES.get(word.replace(/^no-?/, ""));
    if (word === "reset") reset = true;
    else if (color !== undefined) colors.push(color);
    else if (attribute) attributes.add(attribute[word.startsWith("no") ? 1 : 0]);
    else return undefined;
  }
  const codes = [...[...attributes].sort((a, b) => a - b), ...colors.filter((color) => color !== "")];
  return reset || codes.length > 0 ? `\x1b[${(reset ? ["", ...codes] : codes).join(";")}m` : "";
}
