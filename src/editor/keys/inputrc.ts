import { printable } from "../printable.ts";
import { holds } from "./conditions.ts";
import { defaultKeymaps } from "./default-bindings.ts";
import { ESCAPE } from "./keyboard.ts";
import type { Keymap, KeymapName } from "./keymap.ts";
import { parseKeyName, parseSequence } from "./notation.ts";
import { defaultVariables, firstWord, setVariable, type Variables } from "./variables.ts";

export interface Configuration {
  readonly variables: Variables;
  readonly keymaps: Readonly<Record<KeymapName, Keymap>>;
  /** The first mistake in the files, as a printable line. */
  fault: string | undefined;
}

export interface InputrcContext {
  readonly env: Readonly<Record<string, string | undefined>>;
  readFile(path: string): string | undefined;
  isCommand(name: string): boolean;
}

const APPLICATION = "gitsh";
const MOST_INCLUDES = 100;
const LONGEST_SEQUENCE = 256;

type Target = readonly [keymap: KeymapName, prefix: string];

const TARGETS: ReadonlyMap<string, Target> = new Map([
  ["emacs", ["emacs", ""]],
  ["emacs-standard", ["emacs", ""]],
  ["emacs-meta", ["emacs", ESCAPE]],
  ["emacs-ctlx", ["emacs", "\x18"]],
  ["vi", ["vi-command", ""]],
  ["vi-move", ["vi-command", ""]],
  ["vi-command", ["vi-command", ""]],
  ["vi-insert", ["vi-insert", ""]],
]);

/** Each method that reads a line returns what is wrong with it, if anything is. */
class Reader {
  readonly configuration: Configuration = {
    variables: defaultVariables(),
    keymaps: defaultKeymaps(),
    fault: undefined,
  };
  private readonly context: InputrcContext;
  private readonly open: string[] = [];
  private includes: number = 0;
  private target: Target = ["emacs", ""];

  constructor(context: InputrcContext) {
    this.context = context;
  }

  readFile(name: string): boolean {
    const path = this.resolve(name);
    const text = this.context.readFile(path);
    if (text === undefined) return false;
    this.open.push(path);
    const conditions: boolean[] = [];
    for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
      const fault = this.readLine(line.trim(), conditions);
      if (fault) this.configuration.fault ??= printable(`${path}: line ${index + 1}: ${fault}`);
    }
    this.open.pop();
    return true;
  }

  /** An include is relative to its file: the working directory must not get to choose what keys do. */
  private resolve(name: string): string {
    if (name.startsWith("~/")) return (this.context.env.HOME ?? "") + name.slice(1);
    return name.startsWith("/") ? name : (this.open.at(-1)?.replace(/[^/]*$/, "") ?? "") + name;
  }

  private readLine(line: string, conditions: boolean[]): string | undefined {
    if (line === "" || line.startsWith("#")) return undefined;
    if (line.startsWith("$")) return this.readDirective(line.slice(1).trimStart(), conditions);
    if (conditions.includes(false)) return undefined;
    return firstWord(line) === "set" ? this.readSetting(line.slice(3).trimStart()) : this.readBinding(line);
  }

  private readDirective(line: string, conditions: boolean[]): string | undefined {
    const directive = firstWord(line);
    const argument = line.slice(directive.length).trim();
    if (directive === "if") {
      const term = this.context.env.TERM?.toLowerCase() ?? "";
      conditions.push(holds(argument, this.configuration.variables, term, APPLICATION));
    } else if (directive === "else" || directive === "endif") {
      const condition = conditions.pop();
      if (condition === undefined) return `$${directive} without $if`;
      if (directive === "else") conditions.push(!condition);
    } else if (!conditions.includes(false)) {
      if (directive !== "include") return `unknown directive $${directive.slice(0, 40)}`;
      if (this.open.includes(this.resolve(argument))) return `${argument} includes itself`;
      if (++this.includes > MOST_INCLUDES) return `more than ${MOST_INCLUDES} includes`;
      this.readFile(argument);
    }
    return undefined;
  }

  private readSetting(line: string): undefined {
    const { variables } = this.configuration;
    const name = firstWord(line);
    const value = line.slice(name.length).trim();
    setVariable(variables, name, value);
    if (name === "keymap") this.target = TARGETS.get(firstWord(value)) ?? this.target;
    if (name === "editing-mode") this.target = [variables[name] === "vi" ? "vi-insert" : "emacs", ""];
  }

  private readBinding(line: string): string | undefined {
    const [, sequence, name, action] = /^(?:"((?:[^"\\]|\\.)*)"|([^"][^:\s]*))[:\s]+(.*)$/s.exec(line) ?? [];
    if (action === undefined) return "expected a key, a colon, and a command or a macro";
    const keys = sequence === undefined ? parseKeyName(name ?? "") : parseSequence(sequence);
    if (!keys || keys.length > LONGEST_SEQUENCE) return `unknown key "${(name ?? sequence)?.slice(0, 40)}"`;
    const [keymapName, prefix] = this.target;
    const keymap = this.configuration.keymaps[keymapName];
    if (/^["']/.test(action)) {
      const macro = /^(["'])((?:(?!\1)[^\\]|\\.)*)\1/s.exec(action)?.[2];
      if (macro === undefined) return "the macro has no closing quote";
      keymap.bind(prefix + keys, { macro: parseSequence(macro) });
    } else if (this.context.isCommand(firstWord(action))) keymap.bind(prefix + keys, firstWord(action));
    return undefined;
  }
}

/** The defaults, as changed by `$INPUTRC`, else `~/.inputrc`, else `/etc/inputrc`. */
export function loadInputrc(context: InputrcContext): Configuration {
  const reader = new Reader(context);
  const names = context.env.INPUTRC ? [context.env.INPUTRC] : ["~/.inputrc", "/etc/inputrc"];
  names.some((name) => reader.readFile(name));
  return reader.configuration;
}
