import { expect, test } from "bun:test";
import fc from "fast-check";
import { asUtf8, formatEntry, lastEntries, parseEntries } from "../../src/interactive/history/format.ts";
import { runs, textOf } from "../support/arbitraries.ts";

const entry = textOf([..."a é😀\\\t\n#"], 8).map((text) => `x${text}`);

test("entries come back whole, and trimming keeps the last ones", () => {
  fc.assert(
    fc.property(fc.array(entry), fc.integer({ min: 1, max: 12 }), (entries, count) => {
      const file = Buffer.from(entries.map(formatEntry).join(""));
      expect(parseEntries(file)).toEqual(entries);
      expect(parseEntries(lastEntries(file, count))).toEqual(entries.slice(-count));
    }),
    runs(1000),
  );
});

test("in any file, the last entries are the last of all its entries", () => {
  const bytes = fc.array(fc.constantFrom(0x0a, 0x0d, 0x09, 0x20, 0x61, 0xff, 0xfe, 0x00, 0xc3), {
    maxLength: 30,
    size: "max",
  });
  fc.assert(
    fc.property(bytes, fc.integer({ min: 1, max: 5 }), (content, count) => {
      const file = asUtf8(Buffer.from(content));
      expect(parseEntries(lastEntries(file, count))).toEqual(parseEntries(file).slice(-count));
    }),
    runs(3000),
  );
});

test("a line of spaces is no entry", () => {
  expect(parseEntries(Buffer.from("a\n  \r\n b\n "))).toEqual(["a", " b"]);
});
