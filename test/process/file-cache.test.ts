import { afterEach, expect, setSystemTime, test } from "bun:test";
import { currentContent } from "../../src/process/file-cache.ts";
import { statOf } from "../../src/process/lookup.ts";
import { Sandbox } from "../support/sandbox.ts";

afterEach(() => setSystemTime());

test.each([
  ["young", 0, "two"],
  ["settled", 60_000, "one"],
])("with the same times, a %s file is read again only if a change could be hidden", (_age, later, expected) => {
  using sandbox = new Sandbox({ repository: false });
  const path = sandbox.write("f", "one");
  const stats = statOf(path);
  setSystemTime(Date.now() + later);
  currentContent(path, stats);
  sandbox.write("f", "two");
  expect(String(currentContent(path, stats))).toBe(expected);
  sandbox.write("f", "three");
  expect(String(currentContent(path))).toBe("three");
});
