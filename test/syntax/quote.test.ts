import { expect, test } from "bun:test";
import fc from "fast-check";
import { commandLine } from "../../src/process/command.ts";
import { parse } from "../../src/syntax/parse.ts";
import { escapeIn } from "../../src/syntax/quote.ts";
import { literalText } from "../../src/syntax/walk.ts";
import { anyArgument, runs } from "../support/arbitraries.ts";
import { Sandbox } from "../support/sandbox.ts";

const spellings = (text: string) => [
  text !== "" && escapeIn("bare", text) === text ? text : `'${escapeIn("'", text)}'`,
  `'${escapeIn("'", text)}'`,
  `"${escapeIn('"', text)}"`,
  escapeIn("bare", text) || "''",
];

test("any string, quoted, parses back to itself", () => {
  fc.assert(
    fc.property(anyArgument, (text) => {
      const { body, problem } = parse(`log ${spellings(text).join(" ")}\n`);
      expect(problem).toBeUndefined();
      const words = body.flatMap((node) => (node.type === "command" ? node.words : []));
      expect(words.map((word) => literalText(word.parts))).toEqual(["log", text, text, text, text]);
    }),
    runs(2000),
  );
});

test("any string, quoted or from a variable, reaches a program unchanged", () => {
  using sandbox = new Sandbox();
  fc.assert(
    fc.property(fc.array(anyArgument, { minLength: 40, maxLength: 40 }), (texts) => {
      const script = `!printf '%s\\\\0' ${texts.flatMap(spellings).join(" ")} $@`;
      const { stdout, stderr } = sandbox.gitsh(["-c", script, ...texts]);
      expect(stderr).toBe("");
      expect(stdout.split("\0")).toEqual([...texts.flatMap((text) => [text, text, text, text]), ...texts, ""]);
    }),
    runs(15),
  );
});

test("sh reads a traced command as the same arguments", () => {
  using sandbox = new Sandbox({ repository: false });
  fc.assert(
    fc.property(fc.array(anyArgument, { minLength: 40, maxLength: 40 }), (texts) => {
      expect(sandbox.sh(commandLine(["printf", "%s\\0", ...texts])).split("\0")).toEqual([...texts, ""]);
    }),
    runs(10),
  );
});
