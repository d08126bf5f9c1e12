import { expect, test } from "bun:test";
import fc from "fast-check";
import { runs, textOf } from "../support/arbitraries.ts";
import { Sandbox } from "../support/sandbox.ts";

test("prefixes and suffixes go as they do in sh", () => {
  using sandbox = new Sandbox({ repository: false });
  const value = textOf([..."ab/.*-"], 7);
  const pattern = textOf([..."ab/.**?", "[ab]", "[!a]", "[a-c]", "[[:alpha:]]", "'*'", "\\*", '"a"'], 4);
  const cases = fc.sample(fc.tuple(value, fc.constantFrom("#", "##", "%", "%%"), pattern), runs(500));
  const script = (set: string, echo: string) =>
    cases.map(([text, operator, affix]) => `${set}'${text}'; ${set}\${v${operator}${affix}}; ${echo} "=$v"\n`).join("");
  const expected = sandbox.run(["sh"], { input: script("v=", "echo") });
  expect(expected.stdout.split("\n")).toHaveLength(cases.length + 1);
  expect(sandbox.gitsh([], { input: script(":set v ", ":echo") })).toEqual(expected);
});
