import { compile, type State } from "../automaton/states.ts";
import type { Block, Fault, Line } from "./lines.ts";
import type { Entry, Head, Notation } from "./notation.ts";
import type { OptionList, Pattern } from "./pattern.ts";
import { type Definition, isPredefined, type Names, RuleError, resolve } from "./resolve.ts";

/** The rules read so far. Each file adds to it, and sees the definitions of those before. */
export interface Rulebook {
  /** The first state of each. */
  readonly rules: State[];
  readonly definitions: Map<string, Definition>;
  readonly faults: Fault[];
}

export function extendedRulebook(base?: Rulebook): Rulebook {
  return { rules: [...(base?.rules ?? [])], definitions: new Map(base?.definitions), faults: [] };
}

/** Runs `use` on a sound line, and notes the fault of any other. */
function attempt<Content extends Head | Entry>(
  book: Rulebook,
  { line, column, content }: Line<Content>,
  use: (content: Content) => void,
): void {
  if (content.kind === "fault") {
    book.faults.push(content);
    return;
  }
  try {
    use(content);
  } catch (error) {
    if (!(error instanceof RuleError)) throw error;
    book.faults.push({ kind: "fault", line, column: error.column ?? column, cause: error.message });
  }
}

/** Adds an indented line to the options, and gives the alternatives that it stands for in a definition. */
function addEntry(entry: Entry, options: OptionList, names: Names): Pattern[] {
  if (entry.kind === "git") {
    options.askedOfGit.push(entry.command);
    return [];
  }
  if (entry.kind === "unnamed") {
    const group = entry.pattern.kind === "variable" ? names.definitions.get(entry.pattern.name)?.options : undefined;
    options.listed.push(...(group?.listed ?? []));
    options.askedOfGit.push(...(group?.askedOfGit ?? []));
    return [resolve(entry.pattern, names)];
  }
  const argument = entry.pattern && resolve(entry.pattern, names);
  const { description } = entry;
  return entry.names.map((name): Pattern => {
    if (name.startsWith("-")) options.listed.push({ name, argument, description });
    const word: Pattern = { kind: "word", text: name, description };
    return argument ? { kind: "sequence", items: [word, argument] } : word;
  });
}

function isOptionEntry(entry: Entry): boolean {
  if (entry.kind === "named") return entry.names.every((name) => name.startsWith("-"));
  return entry.kind === "git" || (entry.pattern.kind === "variable" && !isPredefined(entry.pattern.name));
}

function isWords(notation: Notation): boolean {
  return notation.kind === "choice"
    ? notation.items.every(isWords)
    : notation.kind === "word" && notation.text !== "--";
}

/** Gives a description to a rule's last word, or choice of words. */
function described(notation: Notation, description: string | undefined): Notation {
  if (notation.kind === "word") return { ...notation, description };
  if (notation.kind !== "choice" && notation.kind !== "sequence") return notation;
  const last = notation.items.findLast(isWords);
  const items = notation.items.map((item) =>
    notation.kind === "choice" || item === last ? described(item, description) : item,
  );
  return { kind: notation.kind, items };
}

function addRule(book: Rulebook, head: Head & { kind: "rule" }, entries: readonly Line<Entry>[]): void {
  const options: OptionList = { listed: [], askedOfGit: [] };
  const pattern = resolve(described(head.pattern, head.description), { definitions: book.definitions, options });
  for (const line of entries) {
    attempt(book, line, (entry) => {
      if (!isOptionEntry(entry)) throw new RuleError('an indented line is an option, so it starts with "-"');
      addEntry(entry, options, book);
    });
  }
  book.rules.push(compile(pattern));
}

function addDefinition(book: Rulebook, head: Head & { kind: "definition" }, entries: readonly Line<Entry>[]): void {
  if (isPredefined(head.name)) throw new RuleError(`$${head.name} cannot be defined again`);
  const options: OptionList = { listed: [], askedOfGit: [] };
  const items = head.pattern ? [resolve(head.pattern, book)] : [];
  for (const line of entries) attempt(book, line, (entry) => items.push(...addEntry(entry, options, book)));
  book.definitions.set(head.name, { pattern: { kind: "choice", items }, options });
}

function startsWithOption({ pattern }: Head): boolean {
  const first = pattern?.kind === "sequence" ? pattern.items[0] : pattern;
  return first?.kind === "word" && first.text.startsWith("-");
}

/** A fault in the first line drops the block; one in an indented line drops that line. */
export function addBlock(book: Rulebook, { head, entries }: Block): void {
  attempt(book, head, (content) => {
    if (head.column > 1 && startsWithOption(content)) {
      throw new RuleError("this option belongs to no rule: a blank line ends a rule");
    }
    if (content.kind === "rule") addRule(book, content, entries);
    else addDefinition(book, content, entries);
  });
}
