import { expect, test } from "bun:test";
import { Bench } from "./harness.ts";

test.each([
  ["one t¦wo three", "diw", "one ¦ three"],
  ["one t¦wo three", "daw", "one ¦three"],
  ["one t¦wo", "daw", "on¦e"],
  ["one ¦  two three", "diw", "one¦two three"],
  ["one ¦  two three", "daw", "one¦ three"],
  ["a¦a bb cc dd", "d2aw", "¦cc dd"],
  ["a¦a bb cc dd", "3diw", "¦ cc dd"],
  ["log origin/m¦ain -p", "ciwx", "log origin/x¦ -p"],
  ["log origin/m¦ain -p", "ciWx", "log x¦ -p"],
  ["log origin/m¦ain -p", "daW", "log ¦-p"],
  ["a 日¦本 b", "diw", "a ¦ b"],
  ['-m "o¦ne \\" two" -q', 'ci"x', '-m "x¦" -q'],
  ['¦-m "one" -q', 'da"', "-m ¦-q"],
  ["'a' 'b¦' 'c'", "di'", "'a' '¦' 'c'"],
  ["'¦' b", "ci'x", "'x¦' b"],
  ["a `¦b` c", "di`", "a `¦` c"],
  ["a $(b (¦c) d) e", "di(", "a $(b (¦) d) e"],
  ["a $(b (¦c) d) e", "d2i)", "a $(¦) e"],
  ["a $(b (c) d¦) e", "dab", "a $¦ e"],
  ["¦show HEAD@{1}", "ci{2", "show HEAD@{2¦}"],
  ["a [¦b] <c>", "da]", "a ¦ <c>"],
  ["a [¦b] <c>", "di<", "a [b] <¦>"],
  ["n¦o pair", "di(", "n¦o pair"],
  ["n¦o object", "diz", "n¦o object"],
  ["one t¦wo", "yiwP", "one tw¦otwo"],
  ["o¦ne two", "ciwx\\eww.", "x ¦x"],
  ["one t¦wo", "dawu", "one tw¦o"],
])("%s, %s, %s", async (before, keys, after) => {
  const bench = new Bench({ inputrc: "set editing-mode vi" });
  bench.send(`${before.replace("¦", "")}\x1b${before.indexOf("¦") + 1}|`);
  expect((await bench.type(keys)).screen).toBe(`$ ${after}`);
});
