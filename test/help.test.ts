import { expect, test } from "bun:test";
import { builtins } from "../src/interpreter/builtins/table.ts";
import { KEYWORDS } from "../src/syntax/keywords.ts";
import { Sandbox } from "./support/sandbox.ts";

const namesIn = (text = "") => Array.from(text.matchAll(/^ {2}:(\S+)/gm), (match) => match[1]);

test(":help starts with undo, and lists each command once, also one that no group names", () => {
  using sandbox = new Sandbox({ repository: false });
  const { stdout } = sandbox.gitsh(["-c", ":help"]);
  expect(stdout).toStartWith("Take back:\n  :undo ");
  expect(namesIn(stdout).sort()).toEqual([...builtins().keys(), ...KEYWORDS.keys()].sort());
  expect(namesIn(stdout.split("\nOther:\n")[1])).toEqual(["cd", "exit", "q"]);
});
