import { expect, test } from "bun:test";
import fc from "fast-check";
import { runs } from "../support/arbitraries.ts";
import { furnished } from "./harness.ts";

const options = runs(200);

function textOf(pieces: string[]) {
  const piece = fc.oneof(
    { weight: 20, arbitrary: fc.constantFrom(...pieces) },
    fc.string({ unit: "binary", maxLength: 2 }),
  );
  return fc.array(piece, { maxLength: 25, size: "max" }).map((all) => all.join(""));
}

const lines = textOf([
  ..."     \n\\'\"$(){}|;#<>!:=-~/*^@\0",
  ...["x ", "checkout ", "log ", "push ", "config ", "stash ", "add ", "-C ", "-c ", "--", "--pretty=", "main", ".."],
  ...["$(", "@(", "${", "$HOME", "&&", "2>&1", "src/", "a", "-a", "@{"],
]);
const rules = textOf([
  ..."    \n\r()|*+?#$=",
  ...["\nx ", "\n  ", "\n  -a ", "--b=", "a", "--", "$opt", "$options", "$path", "$v", "\n$v = ", "fallback::", "$'"],
  ...["$with(", "$without(", "$during(", "am)", "$reported(", "$after(", "$pair(", "$git(", "-a)", "(a|$path)*", "##"],
]);

test("no line makes completion throw, or replace outside the text", async () => {
  using tabs = furnished();
  await fc.assert(
    fc.asyncProperty(lines, lines, fc.boolean(), async (before, after, ignoreCase) => {
      const text = before + after;
      const request = { text, cursor: before.length, ignoreCase, signal: new AbortController().signal };
      const { start, end, words, replacement, describe } = await tabs.completer.complete(tabs.shell, request);
      expect([0, start, before.length, end, text.length]).toEqual(
        [0, start, before.length, end, text.length].sort((a, b) => a - b),
      );
      if (words.length === 0) return;
      expect(replacement(0)).not.toBe("");
      expect(await describe([0])).toHaveLength(1);
    }),
    options,
  );
});

test("no rule file makes completion throw, or spoils the rule after it", async () => {
  using tabs = furnished();
  await fc.assert(
    fc.asyncProperty(rules, fc.constantFrom("x ", "x a -a -", "x --b=", "x -- a a="), async (text, line) => {
      tabs.write("~/.gitsh_completions", `x ${text}\n\nsound rule`);
      await tabs.complete(line);
      expect(await tabs.words("sound ru")).toContain("rule");
      for (const warning of tabs.warnings.splice(0)) expect(warning).toMatch(/:\d+:\d+: (?!Expected)/);
    }),
    options,
  );
});

test("paths through ambiguous rules do not multiply", async () => {
  using tabs = furnished();
  tabs.write("~/.gitsh_completions", "x $options ($opt|$anything|$anything $anything?)* last\n  -a $anything*");
  expect(await tabs.words(`x ${"-a b ".repeat(1000)}l`)).toEqual(["last"]);
});
