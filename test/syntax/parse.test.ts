import { expect, test } from "bun:test";
import fc from "fast-check";
import { measureStatement } from "../../src/syntax/measure.ts";
import { parse, parseStatement } from "../../src/syntax/parse.ts";
import { linesOf, readStatements } from "../../src/syntax/statements.ts";
import { visitStages, wordsOf } from "../../src/syntax/walk.ts";
import { LANGUAGE_PIECES, runs, textOf } from "../support/arbitraries.ts";

const joined = (...parts: (string | fc.Arbitrary<string>)[]) =>
  fc.tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part))).map((all) => all.join(""));
const several = (item: fc.Arbitrary<string>, minLength = 0) =>
  fc.array(item, { minLength, maxLength: 3 }).map((all) => all.join(""));

const { script } = fc.letrec<Record<string, string>>((tie) => {
  const rarely = (common: fc.Arbitrary<string>, nested: fc.Arbitrary<string>) =>
    fc.oneof({ maxDepth: 2, depthIdentifier: "nesting" }, { weight: 5, arbitrary: common }, nested);
  const part = rarely(
    fc.constantFrom("a", "-b", "1", "$v", "${a.b}", "$?", "'a\nb\\''", '"\\"$v\\\n"', "\\ ", "x\\\n", "{a,b}", "*"),
    fc.oneof(
      fc.constantFrom("%(a #(b))", "a@{1 $v}", "a^{/x}"),
      fc.constantFrom("${v:-a #{b}}", "${v##*/}", "${v%'}'}", "${#}", "${a.b#it's.c}"),
      joined("${v:-$(", tie("script"), ")}"),
      joined("$(", tie("script"), ")"),
      joined('"$(', tie("script"), ')"'),
    ),
  );
  const word = several(part, 1);
  const argument = rarely(word, fc.oneof(fc.constantFrom("$@", '"$@"', "$# "), joined("@(", tie("script"), ")")));
  const redirections = several(fc.constantFrom(" > f", " 2>>f", " <f", " 2>&1", " >&2", " 1> $v"));
  const settings = several(fc.oneof(joined("A=", word, " "), fc.constant("a.b= ")));
  const command = joined(
    fc.constantFrom("log", "!ls", ":echo", "!A=1 ls"),
    several(joined(fc.constantFrom(" ", " \\\n "), argument)),
  );
  const block = joined("(", tie("script"), ")");
  const branch = joined(command, fc.constantFrom("", " && :not log", " | log"), " ", block);
  const form = fc.oneof(
    block,
    joined(":if ", branch, several(joined(" :else :if ", branch)), fc.option(joined(" :else ", block), { nil: "" })),
    joined(":while ", branch),
    joined(":for in in", several(joined(" ", argument)), " ", block),
    joined(":function iffy-2 ", block),
    joined(":not ", command),
  );
  const stage = joined(settings, rarely(command, form), redirections);
  const joint = fc.constantFrom(" && ", "||", " | ", "; ", "\n", " && # c\n\n", "|\n", " # c\n");
  return { script: joined(stage, several(joined(joint, stage)), fc.constantFrom("", ";", "\n")) };
});
if (!script) throw new Error("no arbitrary");

test("every prefix of a valid script is complete or incomplete", () => {
  fc.assert(
    fc.property(script, (source) => {
      expect(parse(`${source}\n`).problem).toBeUndefined();
      for (let length = 0; length < Math.min(source.length, 400); length++) {
        const prefix = source.slice(0, length);
        if (parse(prefix).problem?.verdict === "invalid") throw new Error(`invalid prefix: ${prefix}`);
      }
    }),
    runs(100),
  );
});

test("any text gives a tree that reaches its end, with ranges inside it", () => {
  fc.assert(
    fc.property(textOf(LANGUAGE_PIECES), (source) => {
      const { body, end, operators, comments } = parse(source);
      expect(end).toBe(source.length);
      const ranges = [...operators, ...comments];
      visitStages(body, (stage) => ranges.push(stage, ...wordsOf(stage)));
      expect(ranges.filter((range) => !(0 <= range.start && range.start <= range.end && range.end <= end))).toEqual([]);
    }),
    runs(3000),
  );
});

test("measuring a statement finds the end that parsing it finds", () => {
  fc.assert(
    fc.property(fc.oneof(script, textOf(LANGUAGE_PIECES, 12)), fc.nat(), (whole, cut) => {
      for (const text of [`${whole}\nnext\n`, `${whole.slice(0, cut % (whole.length + 1))}\n`]) {
        const { end, problem } = parseStatement(text, 0);
        if (problem?.verdict === "invalid") continue;
        expect(measureStatement(text, 0)).toEqual({ end, verdict: problem ? "unfinished" : "finished" });
      }
    }),
    runs(3000),
  );
});

test("a script gives the same statements however its lines arrive", async () => {
  const collect = async (readLines: ReturnType<typeof linesOf>) =>
    (await Array.fromAsync(readStatements(readLines))).map(({ parse, line }) => [
      line,
      parse.source.slice(parse.start, parse.end),
    ]);
  await fc.assert(
    fc.asyncProperty(script, async (source) => {
      const lines = `${source}\n`.split(/(?<=\n)/);
      expect(await collect(async () => lines.shift())).toEqual(await collect(linesOf(`${source}\n`)));
    }),
    runs(100),
  );
});

test.each([
  ["a &&", "incomplete"],
  ["(a", "incomplete"],
  ["a 'b", "incomplete"],
  ["a $(b", "incomplete"],
  ["a \\", "incomplete"],
  [":if a (b", "incomplete"],
  [":if a (b) :else :if c &&", "incomplete"],
  [":for x in a \\", "incomplete"],
  [":if a", "invalid"],
  [":if a (b) :else", "invalid"],
  ["a ${b:-c", "invalid"],
  ["a &", "invalid"],
  ["a %(b", "invalid"],
  ["a ${b", "invalid"],
  ["a >", "invalid"],
  ["A=1", "invalid"],
  ["(a &", "invalid"],
])("the finished line %p is %s", (line, verdict) => {
  expect(parse(`${line}\n`).problem?.verdict).toBe(verdict);
});
