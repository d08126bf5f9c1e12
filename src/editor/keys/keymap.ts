/** A command, by Readline's name for it, or text to be read as keys. */
export type Binding = string | { readonly macro: string };

export type KeymapName = "emacs" | "vi-insert" | "vi-command";

/** Each command's key sequences. */
export type BindingTable = Readonly<Record<string, readonly string[]>>;

export class Keymap {
  private readonly bindings: Map<string, Binding> = new Map();
  private readonly prefixes: Set<string> = new Set();
  private readonly insertsText: boolean;

  constructor(tables: readonly BindingTable[], { insertsText }: { insertsText: boolean }) {
    this.insertsText = insertsText;
    for (const [command, sequences] of tables.flatMap((table) => Object.entries(table))) {
      for (const keys of sequences) this.bind(keys, command);
    }
  }

  bind(keys: string, binding: Binding): void {
    this.bindings.set(keys, binding);
    for (let length = 1; length < keys.length; length++) this.prefixes.add(keys.slice(0, length));
  }

  lookUp(keys: string): Binding | undefined {
    return this.bindings.get(keys) ?? (this.insertsText && isText(keys) ? "self-insert" : undefined);
  }

  /** True if a longer sequence starts with these keys. */
  isPrefix(keys: string): boolean {
    return this.prefixes.has(keys);
  }
}

/** True for one character that is not a control character. */
export function isText(keys: string): boolean {
  const code = keys.codePointAt(0) ?? 0;
  return keys.length === (code > 0xffff ? 2 : 1) && code >= 0x20 && code !== 0x7f;
}
