import type { Key } from "../keys/key-reader.ts";
import { ESCAPE } from "../keys/keyboard.ts";
import { isText } from "../keys/keymap.ts";
import type { Commands, Line } from "../line.ts";
import { previousGrapheme } from "../text/graphemes.ts";
import { backwardField, isAlphanumeric, skipForward } from "../text/motions.ts";
import { copyEntry, recall } from "./recalling.ts";

/** Directions through the history. */
const [OLDER, NEWER] = [1, -1];

/** A pattern is typed as text even when the search began in vi's command mode. */
function readPatternKey(line: Line): Promise<Key> {
  const keymap = line.session.configuration.keymaps[line.mode === "emacs" ? "emacs" : "vi-insert"];
  return line.readKey({ escapeAlone: true, keymap });
}

/** Undefined if the key does not edit the pattern. */
async function editPattern(line: Line, pattern: string, { keys, command }: Key): Promise<string | undefined> {
  if (command === "bracketed-paste-begin") return pattern + (await line.keys.paste());
  if (command === "backward-delete-char") return pattern.slice(0, previousGrapheme(pattern, pattern.length));
  return isText(keys) ? pattern + keys : undefined;
}

/** Moves to the nearest match, which may be at the cursor unless `onward`. */
function moveToMatch(line: Line, pattern: string, direction: number, onward: boolean): boolean {
  const { text, cursor } = line.buffer;
  const from = onward ? cursor - direction : cursor;
  let offset = direction === OLDER ? (from < 0 ? -1 : text.lastIndexOf(pattern, from)) : text.indexOf(pattern, from);
  if (offset < 0) {
    const age = line.history.find(line.history.age, direction, (entry) => entry !== text && entry.includes(pattern));
    if (age === undefined) return false;
    recall(line, age);
    offset = line.buffer.text[direction === OLDER ? "lastIndexOf" : "indexOf"](pattern);
  }
  line.buffer.cursor = offset;
  return true;
}

async function searchIncrementally(line: Line, initialDirection: number): Promise<boolean> {
  const { session } = line;
  const origin = { age: line.history.age, cursor: line.buffer.cursor };
  let [direction, pattern, isFound] = [initialDirection, "", true];
  for (;;) {
    const { text, cursor } = line.buffer;
    const end = cursor + (text.startsWith(pattern, cursor) ? pattern.length : 0);
    line.overlay = {
      prompt: `(${isFound ? "" : "failed "}${direction === OLDER ? "reverse-" : ""}i-search)\`${pattern}': `,
      match: { start: cursor, end, style: line.prompt.styles.selection },
    };
    const key = await readPatternKey(line);
    let edited = await editPattern(line, pattern, key);
    let onward = false;
    if (key.command === "reverse-search-history" || key.command === "forward-search-history") {
      const wanted = key.command === "reverse-search-history" ? OLDER : NEWER;
      onward = pattern !== "" && wanted === direction;
      edited = pattern || (wanted === direction ? (session.lastIncrementalSearch ?? "") : "");
      direction = wanted;
    } else if (key.keys === "\x17") edited = pattern + text.slice(end, skipForward(text, end, isAlphanumeric));
    else if (key.keys === "\x19") edited = pattern + text.slice(end);
    else if (key.command === "abort" || key.keys === "\x07") {
      recall(line, origin.age);
      line.buffer.cursor = origin.cursor;
      return true;
    } else if (edited === undefined) {
      if (key.keys !== ESCAPE && key.keys !== "\n") line.keys.unread(key.keys);
      if (pattern !== "") session.lastIncrementalSearch = pattern;
      return true;
    }
    const cannotMatch = !isFound && !onward && edited !== pattern && edited.startsWith(pattern);
    pattern = edited;
    isFound = pattern === "" || (!cannotMatch && moveToMatch(line, pattern, direction, onward));
    if (!isFound) line.ring();
  }
}

/** Undefined if the user gave up. */
async function readPattern(line: Line, leader: string): Promise<string | undefined> {
  let pattern = "";
  for (;;) {
    line.overlay = { text: leader + pattern };
    const key = await readPatternKey(line);
    if (key.command === "accept-line") return pattern;
    if (key.keys === ESCAPE || key.keys === "\x07") return undefined;
    if (key.command === "backward-delete-char" && pattern === "") return undefined;
    if (key.keys === "\x15") pattern = "";
    else if (key.keys === "\x17") pattern = pattern.slice(0, backwardField(pattern, pattern.length, 1));
    else pattern = (await editPattern(line, pattern, key)) ?? pattern;
  }
}

/** A leading `^` ties the pattern to the start of an entry. */
function searchAgain(line: Line, direction: number): boolean {
  const pattern = line.session.lastSearch;
  if (pattern === undefined) return false;
  const matches = (text: string): boolean =>
    pattern.startsWith("^") ? text.startsWith(pattern.slice(1)) : text.includes(pattern);
  const age = line.history.find(line.foundAge ?? line.history.age, direction, matches);
  if (!age) return false;
  if (line.mode !== "emacs") return recall(line, age);
  line.foundAge = age;
  copyEntry(line, age);
  line.buffer.cursor = line.buffer.text.indexOf(pattern);
  return true;
}

async function search(line: Line, direction: number, leader: string): Promise<boolean> {
  const pattern = await readPattern(line, leader);
  if (pattern === undefined) return true;
  if (pattern !== "") [line.session.lastSearch, line.foundAge] = [pattern, undefined];
  line.session.lastSearchDirection = direction;
  return searchAgain(line, direction);
}

export const SEARCHING: Commands = {
  "reverse-search-history": (line, { count }) => searchIncrementally(line, count < 0 ? NEWER : OLDER),
  "forward-search-history": (line, { count }) => searchIncrementally(line, count < 0 ? OLDER : NEWER),
  "non-incremental-reverse-search-history": (line) => search(line, OLDER, ":"),
  "non-incremental-forward-search-history": (line) => search(line, NEWER, ":"),
  "non-incremental-reverse-search-history-again": (line) => searchAgain(line, OLDER),
  "non-incremental-forward-search-history-again": (line) => searchAgain(line, NEWER),
  "vi-search": (line, { keys }) => (keys === "?" ? search(line, NEWER, "?") : search(line, OLDER, "/")),
  "vi-search-again": (line, { keys }) =>
    searchAgain(line, (line.session.lastSearchDirection ?? OLDER) * (keys === "N" ? -1 : 1)),
};
