import { expandHome } from "../../expansion/home.ts";
import { warnOnce } from "../../interpreter/failure.ts";
import { readSettings, type Settings } from "../../interpreter/settings.ts";
import type { Shell } from "../../interpreter/shell.ts";
import { pathFrom } from "../../process/lookup.ts";
import { describeError } from "../../process/system-error.ts";
import { appendHistory, loadHistory, trimHistory } from "./file.ts";

/** Until the shell exits, the file may be this much over its size, so that few commands pay for a trim. */
const SLACK = 0.1;

function continues(entry: string, prefix: string): boolean {
  return entry.length > prefix.length && entry.startsWith(prefix);
}

/** This shell's entries, and its share in keeping the history file. */
export class History {
  /** Set when `.gitshrc` stopped short, perhaps of the line that asks for a longer history. */
  isSizeInDoubt: boolean = false;
  private path: string = "";
  private size: number = 0;
  private mayTrim: boolean = false;
  private loaded: string[] | undefined = undefined;
  /** Entries in the file beyond its size, as far as this shell knows. */
  private surplus: number = 0;
  private readonly failedPaths: Set<string> = new Set();
  private lastSearch: { prefix: string; index: number } | undefined = undefined;

  constructor(private readonly shell: Shell) {}

  configure(settings: Settings): void {
    const path = pathFrom(
      this.shell.session.startDirectory,
      expandHome(this.shell.scope, settings.text("historyFile") || "/dev/null"),
    );
    const size = settings.count("historySize");
    if (path !== this.path || size !== this.size) this.loaded = undefined;
    this.path = path;
    this.size = size;
    // A slip in the setting must not cut a long history down to the default.
    this.mayTrim = settings.isCountSure("historySize");
  }

  /** Oldest first. */
  entries(): string[] {
    if (this.loaded) return this.loaded;
    this.loaded = [];
    this.lastSearch = undefined;
    this.tolerate("read", () => {
      const { entries, hasMore } = loadHistory(this.path, this.size);
      this.loaded = entries;
      this.surplus = hasMore ? Number.POSITIVE_INFINITY : 0;
    });
    return this.loaded;
  }

  add(text: string): void {
    // In the file, a leading tab would join it to the entry before.
    const entry = text.replace(/^[\t\n]+/, "");
    const entries = this.entries();
    if (text.startsWith(" ") || entry.trim() === "" || entry === entries.at(-1) || this.size === 0) return;
    this.lastSearch = undefined;
    if (entries.push(entry) > this.size) {
      entries.shift();
      this.surplus += 1;
    }
    this.tolerate("write", () => appendHistory(this.path, entry));
    if (this.surplus > this.size * SLACK) this.trim();
  }

  trim(): void {
    this.surplus = 0;
    if (this.mayTrim && !this.isSizeInDoubt) this.tolerate("write", () => trimHistory(this.path, this.size));
  }

  /** The latest entry that goes on from `prefix`. */
  suggest(prefix: string): string | undefined {
    const entries = this.entries();
    // Nothing newer than the last match can match a longer prefix.
    let index =
      this.lastSearch && prefix.startsWith(this.lastSearch.prefix) ? this.lastSearch.index : entries.length - 1;
    while (index >= 0 && !continues(entries[index] ?? "", prefix)) index -= 1;
    this.lastSearch = { prefix, index };
    return entries[index];
  }

  private tolerate(verb: "read" | "write", action: () => void): void {
    try {
      action();
    } catch (error) {
      if (this.failedPaths.has(this.path)) return;
      this.failedPaths.add(this.path);
      void warnOnce(this.shell, `cannot ${verb} the history file ${this.path}: ${describeError(error)}`);
    }
  }
}

/** For `:history` in a script. */
export async function storedHistory(shell: Shell): Promise<readonly string[]> {
  const history = new History(shell);
  history.configure(await readSettings(shell));
  return history.entries();
}
