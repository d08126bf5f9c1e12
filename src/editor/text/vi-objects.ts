import { graphemeAt } from "./graphemes.ts";
import { isBlank, lineEnd, lineStart, skipBackward, skipForward } from "./motions.ts";
import { bigKind, type Kind, smallKind } from "./vi-motions.ts";

export type Range = readonly [start: number, end: number];

/** Undefined if the cursor is at no such thing. */
export type TextObject = (text: string, from: number, count: number) => Range | undefined;

const QUOTES = "\"'`";
/** Each pair, and then any letter that names it too. */
const BRACKETS: readonly string[] = ["()b", "[]", "{}B", "<>"];

const isSpace = (grapheme: string): boolean => grapheme !== "\n" && isBlank(grapheme);

/** With the blanks behind it, or failing those, the ones in front. */
function withBlanks(text: string, [start, end]: Range): Range {
  const after = skipForward(text, end, isSpace);
  return after > end ? [start, after] : [skipBackward(text, start, isSpace), end];
}

function word(kind: Kind, isAround: boolean): TextObject {
  return (text, from, count) => {
    if (from === lineEnd(text, from)) return undefined;
    const isLike = (offset: number): ((grapheme: string) => boolean) => {
      const first = kind(graphemeAt(text, offset));
      return (grapheme) => grapheme !== "\n" && kind(grapheme) === first;
    };
    const [start, last] = [skipBackward(text, from, isLike(from)), lineEnd(text, from)];
    let end = start;
    for (let left = count; left > 0 && end < last; left--) {
      if (isAround) end = skipForward(text, end, isSpace);
      end = skipForward(text, end, isLike(end));
    }
    return isAround && !isSpace(text.charAt(start)) ? withBlanks(text, [start, end]) : [start, end];
  };
}

/** Quotes pair up from the line's start. Outside any pair, it is the next one. */
function quoted(quote: string, isAround: boolean): TextObject {
  return (text, from) => {
    let open: number | undefined;
    for (let at = lineStart(text, from), last = lineEnd(text, from); at < last; at++) {
      if (text[at] === "\\") at++;
      else if (text[at] !== quote) continue;
      else if (open === undefined) open = at;
      else if (at < from) open = undefined;
      else return isAround ? withBlanks(text, [open, at + 1]) : [open + 1, at];
    }
    return undefined;
  };
}

/** The `count`th pair out from the cursor. Outside any pair, it is the next one. */
function bracketed([opening, closing]: string, isAround: boolean): TextObject {
  return (text, from, count) => {
    const opens: number[] = [];
    const pairs: Range[] = [];
    for (let at = 0; at < text.length; at++) {
      if (text[at] === "\\") at++;
      else if (text[at] === opening) opens.push(at);
      else if (text[at] === closing) {
        const open = opens.pop();
        if (open !== undefined && at >= from) pairs.push([open, at]);
      }
    }
    const enclosing = pairs.filter(([open]) => open <= from);
    const pair = (enclosing.length > 0 ? enclosing : pairs.sort(([a], [b]) => a - b))[count - 1];
    return pair && (isAround ? [pair[0], pair[1] + 1] : [pair[0] + 1, pair[1]]);
  };
}

/** What `name` means after an operator's `i`, or after its `a`. */
export function textObject(name: string, isAround: boolean): TextObject | undefined {
  if (name === "w" || name === "W") return word(name === "w" ? smallKind : bigKind, isAround);
  if (QUOTES.includes(name)) return quoted(name, isAround);
  const pair = BRACKETS.find((names) => names.includes(name));
  return pair === undefined ? undefined : bracketed(pair, isAround);
}
