import { expect, test } from "bun:test";
import { builtins } from "../src/interpreter/builtins/table.ts";
import { KEYWORDS } from "../src/syntax/keywords.ts";
import { Sandbox } from "./support/sandbox.ts";
import { ShellSession } from "./support/shell.ts";

const namesIn = (text = "") => Array.from(text.matchAll(/(?<=^ +|: +|:\w+ ):(\w+)/gm), (match) => match[1]);

test(":help starts with undo, and lists each command once, also one that no group names", () => {
  using sandbox = new Sandbox({ repository: false });
  const { stdout } = sandbox.gitsh(["-c", ":help"]);
  expect(stdout).toStartWith("Take back:\n  :undo ");
  expect(namesIn(stdout).sort()).toEqual([...builtins().keys(), ...KEYWORDS.keys()].sort());
  expect(namesIn(stdout.split("\nOther:")[1])).toEqual(["cd", "exit", "help", "q"]);
});

test(":help fits 24 rows of 80 columns, with the line that asked and the next prompt", async () => {
  using sandbox = new Sandbox();
  await using shell = await ShellSession.start(sandbox, { columns: 80, rows: 24 });
  const lines = (await shell.run(":help")).split("\n");
  expect(lines.length).toBeLessThanOrEqual(22);
  expect(shell.rows.slice(-lines.length - 1, -1)).toEqual(lines);
});
