import { expect, test } from "bun:test";
import fc from "fast-check";
import { RankedRows } from "../../src/matching/rows.ts";
import { matchedStretches, patternOf, TIER, tierOf } from "../../src/matching/tiers.ts";
import { runs } from "../support/arbitraries.ts";

function bracketed(name: string, stretches: { start: number; end: number }[]) {
  return stretches.reduceRight(
    (text, { start, end }) => `${text.slice(0, start)}[${text.slice(start, end)}]${text.slice(end)}`,
    name,
  );
}

test.each([
  ["main", "[main]", "exact"],
  ["main", "[main]tenance", "prefix"],
  ["main", "[MAIN]", "otherCase"],
  ["main", "domain/[Main]", "part"],
  ["main", "a-[main]", "part"],
  ["main", "a_[main]", "part"],
  ["main", "a.[main]", "part"],
  ["main", "a [main]", "part"],
  ["main", "do[main]", "substring"],
  ["main", "[m]y-[a]n[i]matio[n]", "subsequence"],
  ["main", "niam", "none"],
  ["Main", "main", "none"],
  ["Main", "x/[Main]", "part"],
  ["été", "İİ-[ÉTÉ]", "part"],
  ["😀b", "[😀]a[b]", "subsequence"],
  ["aa", "a", "none"],
])("%s in %s is %s", (typed, marked, tier) => {
  const name = marked.replace(/[[\]]/g, "");
  expect(tierOf(patternOf(typed), name)).toBe(TIER[tier]);
  expect(bracketed(name, matchedStretches(patternOf(typed), name))).toBe(marked);
});

function ranked(filter: string, lines: string[], list = new RankedRows()) {
  list.add(lines.map((line) => ({ name: line.split(": ")[0], description: line.split(": ")[1] ?? "" })));
  return list.order(filter).map((index) => lines[index]);
}

test.each([
  ["main", ["main", "maintenance", "Mainly", "x/main", "domain", "my-animation", "a: main", "b: remain", "c: m a i n"]],
  ["fix form", ["fix form", "a fix form", "form-fix", "prefix/form", "a: fix form", "b: form to fix", "fix: reform"]],
])("%p ranks by name, and then by description", (filter, expected) => {
  expect(ranked(filter, ["other: thing", "fix", ...expected.toReversed()])).toEqual(expected);
});

test("rows of one rank keep their order", () => {
  expect(ranked("a", ["az", "x", "ab", "am"])).toEqual(["az", "ab", "am"]);
});

test("capitals tell cases apart, unless they then find nothing", () => {
  expect(ranked("B", ["b", "aB"])).toEqual(["aB"]);
  expect(ranked("B", ["b", "a"])).toEqual(["b"]);
});

test("a hash matches only by its start", () => {
  const commits = ["1a2d3d4: Other", "0000000: Add it", "add1234: Other"];
  expect(ranked("add", commits, new RankedRows(TIER.otherCase))).toEqual([commits[2], commits[1]]);
});

test("typing and deleting while rows arrive gives the order that a fresh list has", () => {
  const text = fc.string({ unit: fc.constantFrom(..."abB /"), maxLength: 5 });
  const step = fc.oneof(fc.record({ name: text, description: text }), fc.constantFrom(..."abB /\b\b"));
  fc.assert(
    fc.property(fc.array(step, { maxLength: 40, size: "max" }), (steps) => {
      const list = new RankedRows();
      let filter = "";
      for (const each of steps) {
        if (typeof each === "string") filter = each === "\b" ? filter.slice(0, -1) : filter + each;
        else list.add([each]);
        const fresh = new RankedRows();
        fresh.add(list.rows);
        expect(list.order(filter)).toEqual(fresh.order(filter));
      }
    }),
    runs(200),
  );
});
