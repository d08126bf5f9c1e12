import { dirname, join } from "node:path";
import { readTextFile } from "../../process/decode.ts";
import { statOf } from "../../process/lookup.ts";
import { exits, type State } from "../automaton/states.ts";
import { embeddedBlocks } from "./embedded.generated.js";
import { type Block, parseBlocks } from "./lines.ts";
import { addBlock, extendedRulebook, type Rulebook } from "./rulebook.ts";

const MS_BETWEEN_PAUSES = 1;

export interface Automaton {
  readonly start: State;
  /** The commands that only the embedded rules name. Not every git has them all. */
  readonly presumed: ReadonlySet<string>;
}

export function ruleFiles(home: string, executable: string = process.execPath): string[] {
  // Homebrew's PREFIX/bin holds only a link into its cellar.
  const prefix = dirname(dirname(executable)).replace(/\/Cellar\/[^/]+\/[^/]+$/, "");
  const beside = join(prefix, "etc/gitsh/completions");
  return [...new Set(["/etc/gitsh/completions", beside, join(home, ".gitsh_completions")])];
}

/** Lets keys through now and then, since this runs behind the first prompt. */
async function addBlocks(book: Rulebook, blocks: Iterable<Block>): Promise<Rulebook> {
  let paused = performance.now();
  for (const block of blocks) {
    addBlock(book, block);
    if (performance.now() - paused < MS_BETWEEN_PAUSES) continue;
    await new Promise<void>((resume) => setImmediate(resume));
    paused = performance.now();
  }
  return book;
}

function* eachEmbeddedBlock(): Generator<Block> {
  for (const json of embeddedBlocks.split("\n")) yield JSON.parse(json);
}

export function embeddedRules(): Promise<Rulebook> {
  return addBlocks(extendedRulebook(), eachEmbeddedBlock());
}

function firstWords(branches: State[]): Set<string> {
  const first = exits({ kind: "fork", branches }, new Set());
  return new Set(first.flatMap(({ transition }) => (transition.kind === "word" ? transition.text : [])));
}

async function build(
  files: readonly (readonly [string, string])[],
  warn: (message: string) => void,
): Promise<Automaton> {
  let book = await embeddedRules();
  const embeddedCount = book.rules.length;
  for (const [file, text] of files) {
    book = await addBlocks(extendedRulebook(book), parseBlocks(text));
    for (const { line, column, cause } of book.faults) warn(`${file}:${line}:${column}: ${cause}`);
  }
  const [embedded, added] = [book.rules.slice(0, embeddedCount), book.rules.slice(embeddedCount)];
  // The user's come first, so that their descriptions win.
  return {
    start: { kind: "fork", branches: [...added, ...embedded] },
    presumed: firstWords(embedded).difference(firstWords(added)),
  };
}

/** Gives the function that has the automaton for the files as they are now. Each fault is reported only once. */
export function createLoader(warn: (message: string) => void): (files: readonly string[]) => Promise<Automaton> {
  const reported = new Set<string>();
  const warnOnce = (message: string): void => {
    if (!reported.has(message)) warn(message);
    reported.add(message);
  };
  const read = (file: string): string => {
    const stats = statOf(file);
    const text = stats?.isFile() ? readTextFile(file) : undefined;
    if (text === undefined && (stats?.isFile() || stats?.isDirectory())) warnOnce(`${file}: cannot be read`);
    return text ?? "";
  };
  let last: { texts: readonly string[]; automaton: Promise<Automaton> } | undefined;
  return (files) => {
    const contents = files.map((file): [string, string] => [file, read(file)]);
    const texts = contents.map(([, text]) => text);
    if (!last || !Bun.deepEquals(last.texts, texts)) last = { texts, automaton: build(contents, warnOnce) };
    return last.automaton;
  };
}
