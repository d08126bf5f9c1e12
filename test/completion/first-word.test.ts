import { afterAll, expect, test } from "bun:test";
import { ruleFiles } from "../../src/completion/rules/load.ts";
import { runScript } from "../../src/interpreter/script.ts";
import { linesOf } from "../../src/syntax/statements.ts";
import { furnished, Tabs } from "./harness.ts";

const tabs = furnished();
afterAll(() => tabs[Symbol.dispose]());
for (const name of ["~/bin/statistician", "~/bin/chpick", "zz-local", "build.sh"])
  tabs.write(name, "#!/bin/sh\n", 0o755);
tabs.shell.scope.setEnvironment("PATH", `.:${tabs.home}/bin:${tabs.env.PATH}`);
tabs.write("~/.gitsh_completions", ":deploy (staging|production)\n\n!chpick --special\n");
tabs.sh("git config --global alias.Sw.command switch");
await runScript(tabs.shell, linesOf("# Ships it.\n:function deploy (push)\n:set which topic"));

test.each([
  ["stat", "status "],
  ["stati", "statistician "],
  ["chpi", "chpick "],
  ["zz-loc", "zz-loc"],
  ["./bui", "./build.sh "],
  ["depl", "deploy "],
  ["deploy st", "deploy staging "],
  [":deploy pro", ":deploy production "],
  ["expo", "export "],
  ["br", "branch "],
  ["brea", "break "],
  ["cd s", "cd src/"],
  ["ls cle", "ls clean "],
  ["chpick --sp", "chpick --special "],
  ["log | grep cle", "log | grep clean "],
  ["git swi", "git switch "],
  ["git depl", "git depl"],
  ["git switch to", "git switch topic "],
  ["!git switch to", "!git switch topic "],
  ["$ git switch to", "$ git switch topic "],
  ["Sw to", "Sw topic "],
  [":whi", ":while "],
  [":help prom", ":help prompt "],
  [":set --l", ":set --list "],
  [":if swi", ":if switch "],
  [":if :not switch to", ":if :not switch topic "],
  [":if a (b) :else :if c (d) :else (switch to", ":if a (b) :else :if c (d) :else (switch topic "],
  [":while :test -d sr", ":while :test -d src/"],
  [":for f in cle", ":for f in clean "],
  [":for f in @(swi", ":for f in @(switch "],
  [":function f (\n  switch to", ":function f (\n  switch topic "],
  ["switch ${1:-to", "switch ${1:-topic} "],
  ['switch "${1:-$whi', 'switch "${1:-$which}" '],
])("%j becomes %j", async (line, expected) => {
  expect(await tabs.press(line)).toBe(expected);
});

test("a function is described by its comment, and an alias by its own name", async () => {
  expect(await tabs.descriptions(":depl")).toEqual({ ":deploy": "Ships it." });
  expect(await tabs.words("Sw")).toEqual(["Sw"]);
});

test("without habits, a first word is git's or has its mark", async () => {
  using strict = new Tabs();
  strict.sh("git config --global gitsh.shellHabits false");
  expect([await strict.words("expo"), await strict.words("mkdi")]).toEqual([[], []]);
});

test.each([
  ["/opt/gitsh/bin/gitsh", "/opt/gitsh/etc/gitsh/completions"],
  ["/opt/homebrew/Cellar/gitsh/1.1.0/bin/gitsh", "/opt/homebrew/etc/gitsh/completions"],
])("%s reads %s", (executable, file) => {
  expect(ruleFiles("/home/ann", executable)).toContain(file);
});
