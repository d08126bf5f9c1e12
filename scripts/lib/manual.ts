// Turns the manual page into plain text for `:help`, since a machine that builds gitsh need not have mandoc.
// It knows only the macros that the page uses; a test holds its words to mandoc's.

const WIDTH = 78;
const INDENT = "    ";
const NO_TOPIC: readonly string[] = ["NAME", "SYNOPSIS", "SEE ALSO", "HISTORY"];
const ESCAPES: Readonly<Record<string, string>> = {
  "&": "",
  e: "\\",
  "(aq": "'",
  "(dq": '"',
  "(ua": "↑",
  "(da": "↓",
  "(:e": "ë",
};
const PLAIN: readonly string[] = ["Ar", "Cm", "Dl", "Em", "Ev", "Ic", "It", "Li", "No", "Pa", "Sx", "Sy"];
const ENCLOSURES: Readonly<Record<string, string>> = { Op: "[]", Pq: "()", Ql: "‘’" };
/** Takes the place of the space on each side of it. */
const GLUE = "\0";

function unescaped(text: string): string {
  return text.replace(/\\(\(..|.)/g, (_: string, name: string): string => {
    const character = ESCAPES[name];
    if (character === undefined) throw new Error(`the manual's \\${name} is unknown to ${import.meta.file}`);
    return character;
  });
}

function inline(tokens: readonly string[]): string {
  const [first, ...rest] = tokens;
  if (first === undefined) return "";
  const enclosure = ENCLOSURES[first];
  if (enclosure) {
    const end = rest.findLastIndex((token) => !/^[.,;:)]$/.test(token)) + 1;
    return `${enclosure[0]}${GLUE}${inline(rest.slice(0, end))}${GLUE}${enclosure[1]}${inline(rest.slice(end))}`;
  }
  if (first === "Fl") {
    const end = [...rest, "No"].findIndex((token) => /^[A-Z][a-z]$/.test(token));
    return inline(rest.map((token, index) => (index < end && /^[-\w]/.test(token) ? `-${token}` : token)));
  }
  const special = { Ns: GLUE, Nm: "gitsh", Oo: `[${GLUE}`, Oc: `${GLUE}]` }[first];
  const word = /^[.,;:)]$/.test(first) ? GLUE + first : unescaped(first.replace(/^"(.*)"$/, "$1"));
  return PLAIN.includes(first) ? inline(rest) : `${special ?? word} ${inline(rest)}`;
}

function macroText(line: string): string {
  const tokens = line.slice(1).match(/"[^"]*"|\S+/g) ?? [];
  const [macro = ""] = tokens;
  if (![...PLAIN, ...Object.keys(ENCLOSURES), "Fl", "Nm"].includes(macro))
    throw new Error(`the manual's .${macro} is unknown to ${import.meta.file}`);
  return inline(tokens)
    .replace(/ *\0[ \0]*/g, "")
    .trimEnd();
}

function render(lines: readonly string[]): string {
  let text = "";
  let paragraph: string[] = [];
  let indent = "";
  let tag: string | undefined;
  let isLiteral = false;
  const flush = (): void => {
    const wrapped = Bun.wrapAnsi(paragraph.join(" "), WIDTH - indent.length).replace(/^(?=.)/gm, indent);
    // A short tag shares its line.
    if (tag !== undefined) text += tag.length < indent.length ? tag + wrapped.slice(tag.length) : `${tag}\n${wrapped}`;
    else text += wrapped;
    if (tag !== undefined || wrapped !== "") text = `${text.trimEnd()}\n`;
    [paragraph, tag] = [[], undefined];
  };
  for (const line of lines) {
    const macro = /^\.(\S+)/.exec(line)?.[1];
    if (macro === undefined && isLiteral) text += `${`${indent}${INDENT}${unescaped(line)}`.trimEnd()}\n`;
    else if (macro === undefined) paragraph.push(unescaped(line));
    else if (!["Pp", "Bl", "El", "Bd", "Ed", "It", "Dl", "Ss"].includes(macro)) paragraph.push(macroText(line));
    else {
      flush();
      if (macro === "It") tag = macroText(line);
      else if (macro === "Dl") text += `${indent}${INDENT}${macroText(line)}\n`;
      else text += macro === "Ss" ? `\n${line.slice(4)}\n` : "\n";
      if (macro === "Bl" || macro === "El") indent = macro === "Bl" ? INDENT : "";
      isLiteral = macro === "Bd";
    }
  }
  flush();
  return `${text.replace(/\n{3,}/g, "\n\n").trim()}\n`;
}

/** Each section and subsection, under the first word of its title that says something. */
export function manualTopics(page: string): [string, string][] {
  const parts = page
    .split(/^\.Sh /m)
    .slice(1)
    .flatMap((section) => [section, ...section.split(/^\.Ss /m).slice(1)]);
  return parts.flatMap((part): [string, string][] => {
    const [title = "", ...lines] = part.trimEnd().split("\n");
    const name =
      title
        .toLowerCase()
        .replace(/^at a /, "")
        .match(/^[a-z-]+/)?.[0] ?? "";
    return NO_TOPIC.includes(title) ? [] : [[name, `${title.toUpperCase()}\n\n${render(lines)}`]];
  });
}
