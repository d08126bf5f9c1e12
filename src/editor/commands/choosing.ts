import { ESCAPE } from "../keys/keyboard.ts";
import type { Choice, Invocation, Line } from "../line.ts";
import type { OpenMenu } from "../open-menu.ts";
import type { Menu } from "../screen/menu.ts";
import { isBlank } from "../text/motions.ts";
import { insert } from "./completing.ts";

const ACCEPTING: ReadonlySet<string> = new Set([
  "accept-line",
  "vi-eof-maybe",
  "operate-and-get-next",
  "insert-comment",
  "edit-and-execute-command",
  "vi-edit-and-execute-command",
]);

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

/** The selected candidate, with the way back to the line as it is now. */
export function selectedChoice(line: Line): Choice | undefined {
  const { completion, selected } = line.menu?.shown ?? {};
  if (!completion || selected === undefined) return undefined;
  const { buffer, mode, insertionStart } = line;
  const { text } = buffer;
  const take = (): void => {
    line.closeMenu();
    [line.mode, line.insertionStart] = [mode, insertionStart];
    if (line.buffer.text !== text) line.buffer.replace(0, line.buffer.text.length, text);
    insert(line, completion, completion.replacement(selected));
  };
  return { take, macro: undefined };
}

/**
 * True if the key would have run the line, and took a candidate instead. A macro may close the menu on its way to
 * running the line, so what was selected is remembered for as long as that macro plays.
 */
export function takesChoice(line: Line, selected: Choice | undefined, { command = "" }: Invocation): boolean {
  const { keyboard } = line.session.terminal;
  const { macro } = keyboard;
  const isInForce = macro !== undefined || line.menu !== undefined;
  const choice = selected ?? (line.choice?.macro === macro ? line.choice : undefined);
  line.choice = choice && macro !== undefined ? { ...choice, macro } : undefined;
  if (!choice || !isInForce || !ACCEPTING.has(command)) return false;
  keyboard.stopMacro();
  choice.take();
  return true;
}

/** True if the open menu used the key up. A key that neither works the menu nor narrows it closes it. */
export async function offerToMenu(line: Line, open: OpenMenu, { command = "", keys }: Invocation): Promise<boolean> {
  const { completion, selected } = open.shown;
  const chosen = selected === undefined ? undefined : completion.replacement(selected);
  const typed = command === "self-insert" ? keys : undefined;
  const isDirectory = chosen?.endsWith("/") === true;
  if (chosen !== undefined && (typed === " " || (typed === "/" && isDirectory))) {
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
  // A macro's Escape is there to leave vi's insert mode, and the rest of the macro counts on that.
  const isPressed = line.session.terminal.keyboard.macro === undefined;
  return command === "abort" || (keys === ESCAPE && (command === "" || isPressed));
}
