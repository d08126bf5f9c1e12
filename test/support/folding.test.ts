import { expect, test } from "bun:test";
import { readdirSync, renameSync, statSync } from "node:fs";
import { foldingDirectory, lacksFolding } from "./folding.ts";
import { Sandbox } from "./sandbox.ts";

test.skipIf(lacksFolding)("a folding directory ignores case and normal form, and keeps spellings", () => {
  using folding = foldingDirectory();
  using sandbox = new Sandbox({ parent: folding.path });
  expect(sandbox.sh("git config core.ignorecase")).toBe("true\n");

  const { ino } = statSync(sandbox.write("docs/Caf\u00e9", "first"));
  sandbox.write("DOCS/cafE\u0301", "second");
  expect(readdirSync(sandbox.path("docs"))).toEqual(["Caf\u00e9"]);
  expect(sandbox.read("docs/Caf\u00e9")).toBe("second");

  renameSync(sandbox.path("docs/Caf\u00e9"), sandbox.path("docs/CAF\u00c9"));
  expect(readdirSync(sandbox.path("docs"))).toEqual(["CAF\u00c9"]);
  expect(statSync(sandbox.path("docs/caf\u00e9")).ino).toBe(ino);
});
