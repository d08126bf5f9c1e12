import { expect, test } from "bun:test";
import fc from "fast-check";
import { formatPrompt, PLACEHOLDERS } from "../../src/interactive/prompt/format.ts";
import { runs, textOf } from "../support/arbitraries.ts";

const facts = {
  state: "clean",
  head: "main",
  directory: "/home/ann/src",
  home: "/home/ann",
  gitPath: "/usr/bin/git",
  status: 0,
  duration: 0,
  colors: undefined,
} as const;

test.each([
  ["%b|%B", { head: "0123456789abcde" }, "0123456789abcde|0123456789abcde "],
  ["%B", { head: "0123456789abcd😀f" }, "0123456789abcd😀… "],
  ["%d %D %~", {}, "/home/ann/src src ~/src "],
  ["%D %~", { directory: "/" }, "/ / "],
  ["%~", { directory: "/home/annex" }, "/home/annex "],
  ["%g %G", {}, "/usr/bin/git git "],
  ["%u%s%?%o", { divergence: { ahead: 0, behind: 0 }, stashes: 0 }, " "],
  ["%u%s%?", { divergence: { ahead: 2, behind: 1 }, stashes: 3, status: 1 }, " ↑2↓1 ⚑3 [1] "],
  ["%u", { divergence: { ahead: 0, behind: 4 } }, " ↓4 "],
  ["%t", { duration: 2999 }, " "],
  ["%t", { duration: 4250 }, " 4.2s "],
  ["%t", { duration: 59_999 }, " 59.9s "],
  ["%t", { duration: 190_000 }, " 3m10s "],
  ["%t", { duration: 3_900_000 }, " 1h05m "],
  ["%C(bold #ff0000)a%w%C(bleu)%%C(red)%C", { colors: {} }, "\x1b[1;38;2;255;0;0ma\x1b[0m%C(bleu)%C(red)%C "],
  ["%C(red)a%w", {}, "a "],
  ["%%b%n%z%", {}, "%b\n%z% "],
  ["%b", { head: "100%d\x1b[2J" }, "100%d^[[2J "],
])("%p with %j", (format, changes, expected) => {
  expect(formatPrompt(format, { ...facts, ...changes })).toBe(expected);
});

test("no format lets a name's control characters through", () => {
  const format = textOf(["%", "x", ...Object.keys(PLACEHOLDERS).filter((letter) => letter !== "n")]);
  const name = textOf([..."%nb/\x1b\n\x07\x9b"]);
  fc.assert(
    fc.property(format, name, (format, name) => {
      const prompt = formatPrompt(format, { ...facts, head: name, directory: name, gitPath: name });
      expect(prompt).toMatch(/^[^\x00-\x1f\x7f-\x9f]* $/);
    }),
    runs(2000),
  );
});
