import type { Completion } from "../host.ts";
import type { Command, Commands, Line } from "../line.ts";
import { OpenMenu, startQuery, waitFor } from "../open-menu.ts";
import { textOf } from "../screen/cells.ts";
import { Menu } from "../screen/menu.ts";

/** Descriptions change the menu's shape, so a short wait for them saves a jump. */
const DESCRIPTION_PATIENCE_MS = 100;
const PLAIN_LIST_ROWS = 100;

async function candidates(line: Line): Promise<Completion | undefined> {
  const query = startQuery(line);
  const completion = await waitFor(line, query.answer, query);
  return completion?.candidates.length ? completion : undefined;
}

/** Under `skip-completed-text`, what follows the cursor is replaced too as far as it agrees with the replacement. */
export function insert(line: Line, { start, end }: Pick<Completion, "start" | "end">, replacement: string): true {
  const { buffer } = line;
  const { text } = buffer;
  let agreed = start;
  if (line.variables["skip-completed-text"]) {
    for (const character of replacement) {
      if (!text.startsWith(character, agreed)) break;
      agreed += character.length;
    }
  }
  const inserted = agreed > end && text[agreed] === " " ? replacement.replace(/ $/, "") : replacement;
  if (inserted.startsWith(text.slice(start, end))) buffer.replace(start, Math.max(end, agreed), inserted);
  else buffer.replaceApart(start, end, inserted);
  return true;
}

function isSettled({ candidates, isGuess }: Completion): boolean {
  return candidates.length === 1 && !isGuess;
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
  if (completion && isSettled(completion)) return insert(line, completion, completion.replacement(0));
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
    if (isSettled(completion)) return insert(line, completion, completion.replacement(0));
    if (length === 1) return show(line, completion);
    const startsWithPrefix = line.variables["menu-complete-display-prefix"];
    const typed = line.buffer.text.slice(completion.start, completion.end);
    const stem = (startsWithPrefix ? completion.commonPrefix : undefined) ?? typed;
    let { end } = completion;
    let index = length;
    const step = (by: number): boolean => {
      index = (((index + by) % (length + 1)) + length + 1) % (length + 1);
      insert(line, { start: completion.start, end }, index < length ? completion.replacement(index) : stem);
      end = line.buffer.cursor;
      return index < length;
    };
    line.sequel = { kind: "cycle", step };
    return step(startsWithPrefix ? 0 : direction * count);
  };
}

export const COMPLETING: Commands = {
  complete,
  "menu-complete": cycle(1),
  "menu-complete-backward": cycle(-1),
  "possible-completions": async (line) => show(line, await candidates(line)),
};
