import type { Key } from "node:readline";
import { PassThrough, Writable } from "node:stream";
import { AutocompletePrompt } from "@clack/core";
import type { EditorStyles } from "../../editor/host.ts";
import type { Terminal } from "../../editor/terminal.ts";
import type { PickRequest } from "../../interpreter/builtins/pick-request.ts";
import { createFilter, type Option } from "./filter.ts";
import { ERASE_FRAME, type PickView, pageHeight, pickFrame } from "./frame.ts";

const CANCELS: readonly string[] = ["\x1b", "\x03", "\x04", "\x07"];
const UP: readonly string[] = ["\x1b[A", "\x1bOA", "\x10", "\x1b[Z"];
const DOWN: readonly string[] = ["\x1b[B", "\x1bOB", "\x0e"];
const EDITS: Readonly<Record<string, Key>> = {
  "\x7f": { name: "backspace" },
  "\b": { name: "backspace" },
  "\x15": { name: "u", ctrl: true },
  "\x17": { name: "w", ctrl: true },
};

function suspend(terminal: Terminal): void {
  terminal.write(ERASE_FRAME);
  terminal.restore();
  terminal.suspend();
  terminal.raw();
}

/**
 * Clack keeps the list's state, but is kept off the terminal: it would swallow keys typed past Enter,
 * and it draws names raw.
 */
export async function pickFromList(
  terminal: Terminal,
  request: PickRequest,
  styles: EditorStyles,
): Promise<number[] | undefined> {
  const filter = createFilter(request.choices);
  const input = new PassThrough();
  const closing = new AbortController();
  const list = new AutocompletePrompt<Option>({
    input,
    output: new Writable({ write: (_chunk, _encoding, done) => done() }),
    signal: closing.signal,
    multiple: request.multiple,
    options() {
      return filter(this.userInput);
    },
    render: () => "",
  });
  void list.prompt();

  const press = (text: string | undefined, key: Key, times: number = 1): void => {
    for (let pressed = 0; pressed < times; pressed++) input.emit("keypress", text, key);
  };
  const focused = (): number | undefined => list.filteredOptions[list.cursor]?.value;
  const edit = (text: string | undefined, key: Key): void => {
    // A new query starts from its best match.
    list.focusedValue = undefined;
    press(text, key);
  };

  const view = (): PickView => {
    const { userInput: query, filteredOptions: options, cursor: focus, selectedValues: marked } = list;
    return { request, query, options, focus, marked };
  };
  const paint = (): void => terminal.write(pickFrame(view(), terminal.size(), styles));
  const unwatch = terminal.watch(paint);

  try {
    for (;;) {
      paint();
      const { query, options, focus, marked } = view();
      const key = await terminal.keyboard.nextKey();
      const current = focused();
      const page = pageHeight(terminal.size());
      if (key === undefined || CANCELS.includes(key)) return undefined;
      if (key === terminal.controlKeys().suspend) suspend(terminal);
      else if (key === "\r" || key === "\n") {
        if (request.multiple && marked.length > 0) return marked.toSorted((a, b) => a - b);
        if (current !== undefined) return [current];
      } else if (UP.includes(key)) press(undefined, { name: "up" });
      else if (key === "\x1b[5~") press(undefined, { name: "up" }, Math.min(page, focus));
      else if (key === "\x1b[6~") press(undefined, { name: "down" }, Math.min(page, options.length - 1 - focus));
      else if (request.multiple && (key === "\t" || (key === " " && (query === "" || list.isNavigating)))) {
        if (current !== undefined) list.toggleSelected(current);
      } else if (DOWN.includes(key) || key === "\t") press(undefined, { name: "down" });
      else if (EDITS[key]) edit(undefined, EDITS[key]);
      else if (key >= " ") edit(key, { sequence: key });
    }
  } finally {
    unwatch();
    closing.abort();
    terminal.write(ERASE_FRAME);
  }
}
