import type { Completion } from "../host.ts";
import { ESCAPE } from "../keys/keyboard.ts";
import type { Command, Commands, Invocation, Line } from "../line.ts";
import { OpenMenu, startQuery, waitFor } from "../open-menu.ts";
import { textOf } from "../screen/cells.ts";
import { Menu } from "../screen/menu.ts";
import { isBlank } from "../text/motions.ts";

/** Descriptions change the menu's shape, so a short wait for them saves a jump. */
const DESCRIPTION_PATIENCE_MS = 100;
const PLAIN_LIST_ROWS = 100;

async function candidates(line: Line): Promise<Completion | undefined> {
  const query = startQuery(line);
  const completion = await waitFor(line, query.answer, query);
  return completion?.candidates.length ? completion : undefined;
}

function insert(line: Line, completion: Completion, replacement: string): true {
  line.buffer.replace(completion.start, completion.end, replacement);
  return true;
}

async function show(line: Line, completion: Completion | undefined): Promise<boolean> {
  if (!completion) return false;
  const { display } = line.session;
  const size = display.isDumb ? { ...display.size, rows: PLAIN_LIST_ROWS } : display.size;
  const menu = new Menu(completion, size);
  await waitFor(line, menu.describePage() ?? Promise.resolve(), { patienceMs: DESCRIPTION_PATIENCE_MS });
  if (display.isDumb) {
    const rows = menu.rows(size, size.rows, line.prompt.styles);
    line.paint();
    display.printAbove(rows.map((row) => `${textOf(row)}\n`).join(""));
  } else line.menu = new OpenMenu(line, menu);
  return true;
}

const complete: Command = async (line, { keys }) => {
  if (line.variables["disable-completion"]) {
    line.buffer.insert(keys);
    return true;
  }
  const completion = await candidates(line);
  if (completion?.candidates.length === 1) return insert(line, completion, completion.replacement(0));
  if (completion?.commonPrefix === undefined) return show(line, completion);
  insert(line, completion, completion.commonPrefix);
  return !line.variables["show-all-if-ambiguous"] || show(line, await candidates(line));
};

/** Puts each candidate in the line in turn, and then what was typed. */
function cycle(direction: number): Command {
  return async (line, { count }) => {
    if (line.prequel?.kind === "cycle") {
      line.sequel = line.prequel;
      return line.prequel.step(direction * count);
    }
    const completion = await candidates(line);
    if (!completion) return false;
    const { length } = completion.candidates;
    if (length === 1) return insert(line, completion, completion.replacement(0));
    const typed = line.buffer.text.slice(completion.start, completion.end);
    let { end } = completion;
    let index = length;
    const step = (by: number): boolean => {
      index = (((index + by) % (length + 1)) + length + 1) % (length + 1);
      line.buffer.replace(completion.start, end, index < length ? completion.replacement(index) : typed);
      end = line.buffer.cursor;
      return index < length;
    };
    line.sequel = { kind: "cycle", step };
    return step(direction * count);
  };
}

export const COMPLETING: Commands = {
  complete,
  "menu-complete": cycle(1),
  "menu-complete-backward": cycle(-1),
  "possible-completions": async (line) => show(line, await candidates(line)),
};

const MENU_MOVES: Readonly<Record<string, (menu: Menu) => void>> = {
  complete: (menu) => menu.move(1),
  "menu-complete": (menu) => menu.move(1),
  "next-history": (menu) => menu.move(1),
  "history-search-forward": (menu) => menu.move(1),
  "menu-complete-backward": (menu) => menu.move(-1),
  "previous-history": (menu) => menu.move(-1),
  "history-search-backward": (menu) => menu.move(-1),
  "forward-char": (menu) => menu.moveAcross(1),
  "backward-char": (menu) => menu.moveAcross(-1),
};

/** By key, since the commands that these are bound to are often on Up and Down as well. */
const PAGE_MOVES: Readonly<Record<string, (menu: Menu) => void>> = {
  "\x1b[5~": (menu) => menu.moveAcross(-1),
  "\x1b[6~": (menu) => menu.moveAcross(1),
};

/** True if the open menu used the key up. A key that neither works the menu nor narrows it closes it. */
export async function offerToMenu(line: Line, open: OpenMenu, { command = "", keys }: Invocation): Promise<boolean> {
  const { completion, selected } = open.shown;
  const chosen = selected === undefined ? undefined : completion.replacement(selected);
  const typed = command === "self-insert" ? keys : undefined;
  const isDirectory = chosen?.endsWith("/") === true;
  if (chosen !== undefined && (command === "accept-line" || typed === " " || (typed === "/" && isDirectory))) {
    line.closeMenu();
    return insert(line, completion, typed === " " && isDirectory ? `${chosen} ` : chosen);
  }
  const narrows = typed !== undefined && !isBlank(typed);
  if (narrows || (command === "backward-delete-char" && line.buffer.cursor > open.openedAt)) {
    open.shown.selected = undefined;
    return false;
  }
  const move = PAGE_MOVES[keys] ?? MENU_MOVES[command];
  const menu = move ? await open.settled() : open.shown;
  const isOnlyChoice = menu.length === 1 && (command === "complete" || command === "menu-complete");
  if (move && menu.length > 0 && !isOnlyChoice) {
    move(menu);
    return true;
  }
  line.closeMenu();
  if (isOnlyChoice) return insert(line, menu.completion, menu.completion.replacement(0));
  return command === "abort" || (command === "" && keys === ESCAPE);
}
