import type { Prompt, Span } from "./host.ts";
import type { KeymapName } from "./keys/keymap.ts";
import type { Variables } from "./keys/variables.ts";
import { type Cell, promptCells, textCells } from "./screen/cells.ts";
import type { View } from "./screen/frame.ts";
import type { Menu } from "./screen/menu.ts";
import type { Session } from "./session.ts";
import type { TextBuffer } from "./text/buffer.ts";
import type { HistoryCursor } from "./text/history-cursor.ts";

/** Shown in place of the usual things while a command reads keys of its own. */
export interface Overlay {
  readonly prompt?: string;
  readonly text?: string;
  readonly match?: Span;
}

/** As much of a line as its looks depend on. */
interface ShownLine {
  readonly session: Session;
  readonly variables: Variables;
  readonly prompt: Prompt;
  readonly buffer: TextBuffer;
  readonly history: HistoryCursor;
  readonly mode: KeymapName;
  readonly overlay: Overlay | undefined;
  readonly menu: { readonly shown: Menu } | undefined;
}

/** Highlighting and suggesting read the whole text, which beyond this length would hold up every key. */
const LONGEST_ASSISTED = 10_000;

const MODE_STRINGS = {
  emacs: "emacs-mode-string",
  "vi-insert": "vi-ins-mode-string",
  "vi-command": "vi-cmd-mode-string",
} as const;

/** The rest of the history entry on offer, or nothing. */
export function suggestion(line: ShownLine): string {
  const { text, cursor, isEdited } = line.buffer;
  // End, straight after Up, must not make a recalled command longer.
  const isOwnText = isEdited || line.history.age === 0;
  const isTyping = isOwnText && cursor === text.length && line.mode !== "vi-command" && !line.menu && !line.overlay;
  // Without a style of its own it could not be told from what was typed.
  const isVisible = line.prompt.styles.suggestion !== "" && !line.session.display.isDumb;
  if (!isTyping || !isVisible || text === "" || text.length > LONGEST_ASSISTED) return "";
  return line.session.host.suggest(text)?.slice(text.length) ?? "";
}

/** The mode string goes in front of the prompt's last line, and `replacement` in place of it. */
function promptOf(line: ShownLine, replacement: string | undefined): Cell[] {
  const cells = promptCells(line.prompt.text);
  let start = cells.findLastIndex((cell) => cell.text === "\n") + 1;
  while (cells[start]?.width === 0) start++;
  if (replacement !== undefined) return [...cells.slice(0, start), ...textCells(replacement, "")];
  if (!line.variables["show-mode-in-prompt"]) return cells;
  return cells.toSpliced(start, 0, ...promptCells(line.variables[MODE_STRINGS[line.mode]]));
}

function highlighted(line: ShownLine): readonly Span[] {
  const { text } = line.buffer;
  return text === "" || text.length > LONGEST_ASSISTED ? [] : line.session.host.highlight(text);
}

export function editingView(line: ShownLine): View {
  const { buffer, overlay, menu, prompt } = line;
  const prompts = { prompt: promptOf(line, overlay?.prompt), continuation: promptCells(prompt.continuation) };
  if (overlay?.text !== undefined) return { ...prompts, text: overlay.text, cursor: overlay.text.length, spans: [] };
  const text = buffer.text + suggestion(line);
  const suggested = { start: buffer.text.length, end: text.length, style: prompt.styles.suggestion };
  return {
    ...prompts,
    text,
    cursor: buffer.cursor,
    spans: overlay?.match ? [overlay.match] : [...highlighted(line), suggested],
    below: menu && ((height) => menu.shown.rows(line.session.display.size, height, prompt.styles)),
  };
}

export function finalView(line: ShownLine, ending: string): View {
  const text = line.buffer.text + ending;
  const continuation = promptCells(line.prompt.continuation);
  return { prompt: promptOf(line, undefined), continuation, text, cursor: text.length, spans: highlighted(line) };
}
