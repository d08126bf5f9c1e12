import { expect, test } from "bun:test";
import { type Change, compose, reversed } from "../../src/undo/change.ts";
import type { FileValue } from "../../src/undo/values.ts";

/** A capital is uncommitted content, a small letter is what git has, and `-` is no file. */
function fileOf(letter: string): FileValue | null {
  return letter === "-" ? null : { type: /[A-Z]/.test(letter) ? "copy" : "blob", mode: 0o644, hash: letter };
}

/** `f:Ab` changes the file f from A to b, and `f~A` is its earlier text A. */
function changes(text: string): Change[] {
  return Array.from(text.matchAll(/(\w)([:~])(\S)(\S?)/g), ([, name, mark, before, after]) => ({
    kind: mark === ":" ? "file" : "text",
    name,
    before: fileOf(before),
    after: fileOf(after || "-"),
  }));
}

test.each([
  ["different files stay apart", "f:Aa", "g:Bb", "f:Aa g:Bb"],
  ["one file goes from its first value to its last", "f:Aa", "f:ab", "f:Ab"],
  ["there and back is nothing", "f:Aa", "f:aA", ""],
  ["nor is a file that came and went", "f:-A", "f:A-", ""],
  ["work done and overwritten in between is an earlier text", "f:aA", "f:Bb", "f:ab f~B"],
  ["also where the file ends as it began", "f:ab", "f:Ba", "f~B"],
  ["but not what the first side has", "f:Aa", "f:Ab", "f:Ab"],
  ["nor what git has", "f:Aa", "f:bc", "f:Ac"],
  ["each earlier text is there once", "f~A f~B", "f~A", "f~A f~B"],
])("%s", (_, first, second, wanted) => {
  expect(compose(changes(first), changes(second))).toEqual(changes(wanted));
});

const branch = (before: string, after: string, logs?: Change["logs"]): Change => ({
  kind: "ref",
  name: "f",
  before: { type: "hash", hash: before },
  after: { type: "hash", hash: after },
  logs,
});

test("a ref and a file of one name stay apart", () => {
  expect(compose([branch("1", "2")], changes("f:Aa"))).toHaveLength(2);
});

test("a branch keeps the reflog that it had first, on the side where it had it", () => {
  const log = (message: string) => [{ hash: "1", name: "", email: "", date: "", message }];
  const [joined] = compose([branch("1", "2", { before: log("first") })], [branch("2", "3", { before: log("later") })]);
  expect(reversed(joined)).toEqual(branch("3", "1", { after: log("first") }));
});
