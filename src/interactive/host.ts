import type { Completer } from "../completion/complete.ts";
import type { Completion, CompletionRequest, Edit, EditorHost, ListRequest, Span, Stretch } from "../editor/host.ts";
import { printable } from "../editor/printable.ts";
import { meaningOf, typedLexicon } from "../interpreter/first-word.ts";
import type { Settings } from "../interpreter/settings.ts";
import { awaitsMore } from "../interpreter/sh/line.ts";
import { whoseLine } from "../interpreter/sh/whose.ts";
import type { Shell } from "../interpreter/shell.ts";
import { readTextFile } from "../process/decode.ts";
import { Failure } from "../process/failure.ts";
import { parse, parseSh } from "../syntax/parse.ts";
import type { Parse, Range } from "../syntax/tree.ts";
import { visitStages, wordsOf } from "../syntax/walk.ts";
import { highlight, ROLES, type Role, type Vocabulary } from "./assist/highlight.ts";
import { referencesIn, resolveReferences } from "./assist/previous-line.ts";
import { createVocabulary, learnCommands } from "./assist/vocabulary.ts";
import { editExternally } from "./external-editor.ts";
import type { History } from "./history/history.ts";

/** A key has been drawn by then. */
const PAUSE_MS = 5;

/** Words and operators as typed. One that holds a sub-shell stays whole. */
function typedWords(entry: string): string[] {
  const { body, operators } = parse(entry);
  const ranges: Range[] = operators.filter(({ start }) => entry[start] !== "!");
  visitStages(body, (stage) => {
    for (const range of [...stage.settings, ...("name" in stage ? [stage.name] : []), ...wordsOf(stage)]) {
      const isProgram = stage.type === "command" && stage.bang && entry[range.start - 1] === "!";
      ranges.push(isProgram ? { start: range.start - 1, end: range.end } : range);
    }
  });
  let reached = 0;
  return ranges
    .sort((a, b) => a.start - b.start || b.end - a.end)
    .flatMap(({ start, end }) => {
      if (start < reached || start === end) return [];
      reached = end;
      return entry.slice(start, end);
    });
}

/** Joins the editor to the language, git and the history. */
export class ShellHost implements EditorHost {
  private highlighting: { vocabulary: Vocabulary; styles: Record<Role, string> } | undefined = undefined;
  private suggests: boolean = false;
  private hasHabits: boolean = false;
  private completer: Promise<Completer> | undefined = undefined;
  private pause: Timer | undefined = undefined;
  private readonly anticipated: Set<string> = new Set();

  constructor(
    private readonly shell: Shell,
    private readonly entries: History,
    private readonly screen: { warn(message: string): void; redraw(): void },
  ) {}

  /** Before each prompt. */
  configure(settings: Settings): void {
    this.suggests = settings.flag("autosuggest");
    this.hasHabits = settings.flag("shellHabits");
    const styles = Object.fromEntries(ROLES.map((role) => [role, settings.color(role)])) as Record<Role, string>;
    this.highlighting =
      settings.flag("highlight") && settings.hasColor
        ? { vocabulary: createVocabulary(this.shell, settings, this.screen.redraw), styles }
        : undefined;
  }

  /** Once the first prompt is on the screen. What fails here fails again at the Tab that needs it, and is told then. */
  async preload(): Promise<void> {
    await learnCommands(this.shell);
    await (await this.loadCompleter()).preload(this.shell);
    this.entries.entries();
  }

  history(): readonly string[] {
    return this.entries.entries();
  }

  async isComplete(text: string): Promise<boolean> {
    const isOpen = (read: (source: string) => Parse): boolean => read(`${text}\n`).problem?.verdict === "incomplete";
    if (!this.hasHabits) return !isOpen(parse);
    // Only if the languages differ does Enter have to wait for git's list of commands.
    return (!isOpen(parse) && !isOpen(parseSh)) || !awaitsMore(whoseLine(await typedLexicon(this.shell), text));
  }

  words(entry: string): string[] {
    return typedWords(entry);
  }

  highlight(text: string): readonly Span[] {
    return this.highlighting ? highlight(text, this.highlighting.vocabulary, this.highlighting.styles) : [];
  }

  suggest(text: string): string | undefined {
    return this.suggests ? this.entries.suggest(text) : undefined;
  }

  async complete(request: CompletionRequest): Promise<Completion> {
    return (await this.loadCompleter()).complete(this.shell, request);
  }

  anticipate(text: string): void {
    this.learnOptions(text);
    clearTimeout(this.pause);
    if (text.trim().length > 1) this.pause = setTimeout(() => this.prepareForProgram(text).catch(() => {}), PAUSE_MS);
  }

  private async prepareForProgram(text: string): Promise<void> {
    const words = text.trim().replace(/^!/, "").split(/\s+/);
    const { kind } = meaningOf(await typedLexicon(this.shell), { words, isLiteral: true, piped: false });
    if (kind === "program" || text.startsWith("!"))
      await (await import("../interpreter/undo/looks.ts")).anticipateProgram(this.shell, words);
  }

  /** Once an option is begun, learns the command's options. They depend on git alone, so they are kept. */
  private learnOptions(text: string): void {
    const command = /^(?:git )?([a-z-]+) (?:.{0,200} )?-/.exec(text)?.[1];
    if (command === undefined || this.anticipated.has(command)) return;
    this.anticipated.add(command);
    const line = `${command} --`;
    const request = { text: line, cursor: line.length, ignoreCase: false, signal: new AbortController().signal };
    setImmediate(() => this.complete({ ...request, hasKeyWaiting: () => true }).catch(() => {}));
  }

  expand(text: string, typed?: Stretch): readonly Edit[] | undefined {
    const all = this.hasHabits ? referencesIn(text) : [];
    const references = typed ? all.filter(({ end }) => end >= typed.start && end <= typed.end) : all;
    if (references.length === 0) return [];
    const edits = resolveReferences(text, references, this.history().at(-1));
    if (!edits && !typed) this.screen.warn("there is no previous command for !! or !$ to stand for");
    return edits;
  }

  async pick(request: ListRequest): Promise<Edit | undefined> {
    const { pickEntry, pickWords } = await import("./pick/at-cursor.ts");
    const { list } = request;
    try {
      return await (list === "history"
        ? pickEntry(this.shell, request, this.history())
        : pickWords(this.shell, request, list));
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.screen.warn(printable(error.message));
      return undefined;
    }
  }

  editExternally(text: string): Promise<string | undefined> {
    return editExternally(this.shell, text);
  }

  readFile(path: string): string | undefined {
    return readTextFile(path);
  }

  private loadCompleter(): Promise<Completer> {
    this.completer ??= import("../completion/complete.ts").then((module) => module.createCompleter(this.screen.warn));
    return this.completer;
  }
}
