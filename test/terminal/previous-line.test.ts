import { expect, test } from "bun:test";
import { referencesIn, resolveReferences } from "../../src/interactive/assist/previous-line.ts";
import { Sandbox } from "../support/sandbox.ts";
import { ShellSession } from "../support/shell.ts";

test.each([
  ["!!", "log -p", "log -p"],
  ["!! | !less", "log -p", "log -p | !less"],
  ["add !$ && diff $(:echo !$) > !$", "!vi 'a b';", "add 'a b' && diff $(:echo 'a b') > 'a b'"],
  ["show !$", "log $(:echo a b) # c", "show $(:echo a b)"],
  ["!$", "!chmod +x ./run", "./run"],
  [`:echo '!!' "!$" \\!! a!! !!a !$x # !!`, "log", `:echo '!!' "!$" \\!! a!! !!a !$x # !!`],
  ["A=!! log", "log", "A=!! log"],
])("%p after %p is %p", (line, previous, expected) => {
  const edits = resolveReferences(line, referencesIn(line), previous);
  expect(edits?.reduceRight((all, { start, end, text }) => all.slice(0, start) + text + all.slice(end), line)).toBe(
    expected,
  );
});

test("Space and Enter replace them, on the screen and in the history", async () => {
  using sandbox = new Sandbox();
  await using shell = await ShellSession.start(sandbox);
  await shell.run(":echo one two");
  shell.type(":echo !$ x");
  await shell.waitForLine("project main@ :echo two x");
  expect(await shell.run("")).toBe("two x");
  expect(await shell.run("!!")).toBe("two x");
  expect(shell.rows.at(-3)).toEndWith(" :echo two x");
  expect(sandbox.read("~/.gitsh_history")).toBe(":echo one two\n:echo two x\n");
});

test("with no previous line nothing runs, and the line stays", async () => {
  using sandbox = new Sandbox();
  await using shell = await ShellSession.start(sandbox);
  shell.type(":echo !! a\r");
  await shell.waitFor(/no previous command.*\nproject main@ :echo !! a$/);
  expect(shell.linesRun).toBe(0);
});

test("they are plain words without gitsh.shellHabits", async () => {
  using sandbox = new Sandbox();
  await using shell = await ShellSession.start(sandbox);
  await shell.run(":set gitsh.shellHabits false");
  expect(await shell.run(":echo !! !$")).toBe("!! !$");
});
