import { expect, test } from "bun:test";
import fc from "fast-check";
import { highlight } from "../../src/interactive/assist/highlight.ts";
import { parse } from "../../src/syntax/parse.ts";
import { LANGUAGE_PIECES, runs, textOf } from "../support/arbitraries.ts";

const styles = {
  command: "C",
  program: "P",
  unknownCommand: "U",
  option: "o",
  string: "s",
  variable: "v",
  operator: "p",
  comment: "#",
};
const ROLES = { git: "command", log: "command", ":cd": "command", "!ls": "program" };
const judge = ({ words: [word] }) => ({ role: ROLES[word] ?? "unknownCommand", isPrefix: word === "git" });
const vocabulary = { read: (text) => ({ parse: parse(text, true), judge }) };

test.each([
  ["log --all x && lgo # why", "CCC ooooo   pp UUU #####"],
  [":cd; :dc | !ls >f 2>&1", "CCCp UUU p pPP p  pppp"],
  ["A=1 git -C log log", "vv  CCC oo     CCC"],
  ['log "a $b $(lgo x) c', "CCC sssvvsppUUU  pss"],
  ["$ :if :not log (lgo) :else (log -p", "  ppp pppp CCC pUUUp ppppp pCCC oo"],
  [":for x in ${a:-'b'} (:while lgo", "pppp v pp vvvvvsssv ppppppp UUU"],
  [":function f (log $#); :f", "ppppppppp C pCCC vvpp CC"],
  ["$c --x='y' @(log", "vv oooosss ppCCC"],
])("%s", (text, roles) => {
  const painted = Array.from(text, () => " ");
  for (const { start, end, style } of highlight(text, vocabulary, styles)) painted.fill(style, start, end);
  expect(painted.join("")).toBe(roles);
});

test("spans are in order and inside any text", () => {
  fc.assert(
    fc.property(textOf(LANGUAGE_PIECES), (text) => {
      const edges = [0, ...highlight(text, vocabulary, styles).flatMap(({ start, end }) => [start, end]), text.length];
      expect(edges).toEqual(edges.toSorted((a, b) => a - b));
    }),
    runs(1000),
  );
});
