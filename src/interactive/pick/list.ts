import type { EditorStyles } from "../../editor/host.ts";
import { defaultKeymaps } from "../../editor/keys/default-bindings.ts";
import { type Key, KeyReader, LineEnded } from "../../editor/keys/key-reader.ts";
import { ESCAPE, ESCAPE_TIMEOUT_MS } from "../../editor/keys/keyboard.ts";
import type { Keymap } from "../../editor/keys/keymap.ts";
import type { Display } from "../../editor/screen/display.ts";
import type { Terminal } from "../../editor/terminal.ts";
import type { PickRequest } from "../../interpreter/builtins/pick-request.ts";
import { type Arrivals, WATCH_INTERVAL_MS } from "./arrivals.ts";
import { editFilter } from "./filter.ts";
import { OpenList } from "./open-list.ts";

type Action = "take" | "mark" | "mark and move" | "up" | "down" | "page up" | "page down";

const ACTIONS: Readonly<Record<string, Action>> = {
  "accept-line": "take",
  "previous-history": "up",
  "menu-complete-backward": "up",
  "next-history": "down",
  complete: "down",
  "history-search-backward": "page up",
  "history-search-forward": "page down",
};

/** What the key does to the selected row, if anything. */
function actionOf({ keys, command = "" }: Key, list: OpenList, multiple: boolean): Action | undefined {
  if (multiple && command === "complete") return "mark and move";
  if (multiple && keys === " " && (list.filter.text === "" || list.hasMoved)) return "mark";
  return ACTIONS[command];
}

function act(action: Action, list: OpenList, selected: number): void {
  if (action.startsWith("mark") && !list.marked.delete(selected)) list.marked.add(selected);
  const direction = action.endsWith("up") ? -1 : 1;
  if (action.startsWith("page")) list.move(direction * list.pageHeight, { wraps: false });
  else if (action !== "mark") list.move(direction, { wraps: action !== "mark and move" });
}

/** Draws rows as they come, until a key does. It polls, since a list that ends empty must leave no read pending. */
async function showArrivals({ keyboard }: Terminal, arrivals: Arrivals, list: OpenList): Promise<void> {
  for (let patienceMs = 0; !arrivals.hasEnded() && !keyboard.closed; patienceMs = WATCH_INTERVAL_MS) {
    const character = await keyboard.nextWithin(patienceMs);
    if (character !== undefined) return keyboard.unread(character);
    list.paint();
  }
}

async function readKeys(
  terminal: Terminal,
  keys: KeyReader,
  arrivals: Arrivals,
  list: OpenList,
  multiple: boolean,
): Promise<number[] | undefined> {
  const keymap: Keymap = defaultKeymaps().emacs;
  for (;;) {
    await showArrivals(terminal, arrivals, list);
    if (arrivals.hasEnded() && arrivals.rows.length === 0) return [];
    const key = await keys.key(keymap, { timeoutMs: ESCAPE_TIMEOUT_MS, escapeAlone: true });
    const { command = "" } = key;
    const action = actionOf(key, list, multiple);
    const isEnd = key.keys === keys.control.end && list.filter.cursor === list.filter.text.length;
    if (key.keys === ESCAPE || command === "abort" || isEnd) return undefined;
    if (action === "take" && list.marked.size > 0) return [...list.marked].sort((a, b) => a - b);
    if (action) {
      // The key was typed ahead, so it is meant for the best match of all, and not of those that have come so far.
      if (list.selected === undefined && (action === "take" || !list.showsNoMatch)) {
        if (!(await arrivals.waitForEnd(terminal, () => list.paint()))) return undefined;
        list.paint();
      }
      if (list.selected === undefined) continue;
      if (action === "take") return [list.selected];
      act(action, list, list.selected);
    } else if (command === "self-insert") list.filter.type(key.keys);
    else if (command === "bracketed-paste-begin") list.filter.insert((await keys.paste()).replace(/\s+/g, " "));
    else editFilter(list.filter, command);
  }
}

/** The indexes of the chosen rows. The terminal is in raw mode. */
export async function pickFromList(
  terminal: Terminal,
  display: Display,
  request: PickRequest,
  arrivals: Arrivals,
  styles: EditorStyles,
): Promise<number[] | undefined> {
  const list = new OpenList(request, arrivals, display, styles);
  const begin = (): void => {
    terminal.raw({ bracketedPaste: true });
    display.begin();
  };
  const keys = new KeyReader(terminal.keyboard, terminal.controlKeys(), {
    idle: () => list.paint(),
    suspend: () => {
      list.close();
      terminal.restore();
      terminal.suspend();
      begin();
    },
  });
  const unwatch = terminal.watch((disturbance) => {
    if (disturbance === "resumed") display.begin();
    list.paint();
  });
  begin();
  try {
    return await readKeys(terminal, keys, arrivals, list, request.multiple);
  } catch (thrown) {
    if (thrown instanceof LineEnded) return undefined;
    throw thrown;
  } finally {
    unwatch();
    list.close();
  }
}
