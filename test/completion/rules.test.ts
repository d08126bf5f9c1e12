import { afterAll, expect, test } from "bun:test";
import { copyFileSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { embeddedRules } from "../../src/completion/rules/load.ts";
import { SOURCES } from "../../src/completion/sources/table.ts";
import { executable, projectRoot } from "../support/sandbox.ts";
import { Tabs } from "./harness.ts";

const tabs = new Tabs();
afterAll(() => tabs[Symbol.dispose]());
tabs.sh("git tag v1 && git remote add origin /origin && git config alias.ship '!true'");

const DEPLOY = `# Blank lines separate rules.
(deploy|ship) $opt* $remote? --? $path+ # after a rule
  --force # skip the checks
  # between options
  --to (staging|production)
  --since $tag?
\t-F $path
`;

function withRules(text: string | Uint8Array) {
  tabs.write("~/.gitsh_completions", text);
  tabs.warnings.length = 0;
}

test.each([
  [DEPLOY, "depl", "deploy"],
  [DEPLOY, "deploy ", "README origin"],
  [DEPLOY, "ship -", "-- --force --since --to -F"],
  [DEPLOY, "deploy --to ", "production staging"],
  [DEPLOY, "deploy --to=s", "--to=staging"],
  [DEPLOY, "deploy --since ", "README origin v1"],
  [DEPLOY, "deploy --unknown --f", "--force"],
  [DEPLOY, "deploy anything ", "README"],
  [DEPLOY, "deploy -- --f", ""],
  [DEPLOY.replace(/^/gm, "    "), "deploy --to ", "production staging"],
  ["x a? b", "x ", "a b"],
  ["x a* b", "x a a ", "a b"],
  ["x a+ b", "x ", "a"],
  ["x a+ b", "x a ", "a b"],
  ["x (a|b c|$tag) d", "x b ", "c d"],
  ["x ( a | b? )* c", "x a b ", "a b c"],
  ["x a\n\nx b\nx c", "x ", "a b c"],
  ["x a", "x b ", ""],
  ["x (--abort|format:)", "x ", "--abort format:"],
  ["x $anything a", "x ", ""],
  ["x $branch a", "x --any-word ", "a"],
  ["x $opt a", "x -- ", ""],
  ["x $opt a", "x - ", ""],
  ["x (a b|fallback::$tag c)", "x ", "a v1"],
  ["x (a b|fallback::$tag c)", "x a ", "b"],
  ["x (a b|fallback::$tag c)", "x z ", "c"],
  ["fallback::$command $tag", "unruled ", "README v1"],
  ["fallback::$command $tag", "switch ", "main"],
  ["switch $tag", "switch ", "main v1"],
  ["commit --fixup $tag", "commit --fixup v", "v1"],
  ["commit $opt*\n  --author $tag", "commit --auth", "--author="],
  ["x $opt\n  --mode=fast\n  -name", "x --mode=f", "--mode=fast"],
  ["x $opt\n  --mode=fast\n  -name", "x -na", "-name"],
  ["!make (all|clean)", "!make ", "all clean"],
  // What the original's language lacks
  ["x $options $tag $remote\n  -a", "x -a ", "v1"],
  ["x $options $tag $remote\n  -a|--all", "x v1 -", "--all -a"],
  ["x $options $tag $remote\n  -a", "x -- -a ", "origin"],
  ["x $options\n  --to=$tag", "x --t", "--to="],
  ["x $options $remote\n  --to=$tag", "x --to ", "v1"],
  ["x $options $remote\n  --to=$tag?", "x --to ", "origin"],
  ["x $options $remote\n  -t $tag", "x -at ", "v1"],
  ["x $options\n  $git(stash push)", "x --keep", "--keep-index"],
  ["x $options ($with(-t) a|$without(-t) b)", "x -st ", "a"],
  ["x $options ($with(-t) a|$without(-t) b)", "x -s ", "b"],
  ["x $after($'+' $tag)", "x a+", "a+v1"],
  ["x $pair(a b|c d)", "x ", "a= c="],
  ["x $pair(a b|c d)", "x c=", "c=d"],
  ["$v = a\n  b\n  c|d\n\nx $v", "x ", "a b c d"],
  ["$o =\n  -a\n\nx $options\n  $o", "x -", "-a"],
  ["$when = ($when|soon)\n\nx $when", "x ", "always auto never soon"],
  ["$when = soon", "log --color=s", ""],
])("with %p, %p offers %p", async (rules, line, expected) => {
  withRules(rules);
  expect(await tabs.offered(line)).toBe(expected);
  expect(tabs.warnings).toEqual([]);
});

test("comments describe options, alternatives and, doubled, commands", async () => {
  withRules(`${DEPLOY}\n$v =\n  a # first\n\nx y $v ## why\nx z # not a description`);
  expect(await tabs.descriptions("deploy --")).toEqual({
    "--": "",
    "--force": "skip the checks",
    "--since": "",
    "--to": "",
  });
  expect(await tabs.descriptions("x ")).toEqual({ y: "why", z: "" });
  expect(await tabs.descriptions("x y ")).toEqual({ a: "first" });
});

test.each([
  ["x $brunch\n  --hidden $too", "2:3: unknown variable $brunch"],
  ["x (a|b", '2:3: "(" is never closed'],
  ["x a)", '2:4: ")" closes nothing'],
  ["x a|b", '2:4: "|" belongs inside parentheses'],
  ["x (a|)", "2:6: an alternative is empty"],
  ["* x", '2:1: "*" has nothing to repeat'],
  ["x (a??)", '2:6: "?" has nothing to repeat'],
  ["x $", '2:3: "$" must start the name of a variable'],
  ["x fallback::$opt", "2:13: fallback:: cannot be used with $opt"],
  ["x $with(a)", "2:1: $with and $without take options, as in $with(-d|--delete)"],
  ["x $during(lunch)", "2:1: $during and $outside take any of rebase, am, merge, cherry-pick, revert, bisect"],
  ["x $opt\n  force", '3:3: an indented line is an option, so it starts with "-"'],
  ["x $opt\n  --a $opt", "3:7: $opt belongs on the first line of a rule"],
  ["\n  --lost", "3:3: this option belongs to no rule: a blank line ends a rule"],
  ["$path = a", "2:1: $path cannot be defined again"],
  ["$loop = a $loop", "2:11: unknown variable $loop"],
  [`x ${"(".repeat(50_000)}`, "2:203: parentheses nest deeper than 200"],
])("fault %# is reported once, and the other rules work", async (faulty, fault) => {
  withRules(`before a\n${faulty}\nafter b`);
  expect([await tabs.offered("before "), await tabs.offered("after ")]).toEqual(["a", "b"]);
  expect(tabs.warnings).toEqual([`${tabs.path("~/.gitsh_completions")}:${fault}`]);
});

test("$reported offers a word only if git has it, and matches it anyway", async () => {
  withRules("worktree $reported(add) ## mine\n\nworktree $reported(absent) there");
  const described = await tabs.descriptions("worktree a");
  expect(described).toEqual({ add: "mine" });
  expect(await tabs.offered("worktree absent ")).toBe("there");
});

test("a word in a legacy encoding is a fault, and a comment is not", () => {
  tabs.write("~/.gitsh_completions", Buffer.from("x caf\xe9\nx tea # th\xe9\n", "latin1"));
  expect(tabs.gitsh(["--complete", "x "])).toEqual({
    status: 0,
    stdout: "tea\n",
    stderr: `gitsh: ${tabs.path("~/.gitsh_completions")}:1:3: this word is not valid UTF-8: save the file as UTF-8\n`,
  });
});

test("a faulty option costs only its own line, and --complete names it on standard error", () => {
  withRules("x $opt\n  --a (\n  --b # bee\n");
  expect(tabs.gitsh(["--complete", "x --"])).toEqual({
    status: 0,
    stdout: "--b\tbee\n",
    stderr: `gitsh: ${tabs.path("~/.gitsh_completions")}:2:8: an alternative is empty\n`,
  });
});

test.each([
  ["a byte-order mark", Buffer.from(`\ufeff${DEPLOY}`)],
  ["CRLF", Buffer.from(DEPLOY.replaceAll("\n", "\r\n"))],
  ["UTF-16", Buffer.from(`\ufeff${DEPLOY.replaceAll("\n", "\r\n")}`, "utf16le")],
  ["big-endian UTF-16", Buffer.from(`\ufeff${DEPLOY}`, "utf16le").swap16()],
  ["no final line break", Buffer.from(DEPLOY.trimEnd())],
  ["Latin-1 in a comment", Buffer.from(`# caf\xe9\n${DEPLOY}`, "latin1")],
])("a file with %s reads the same", async (_, bytes) => {
  withRules(bytes);
  expect(await tabs.descriptions("deploy -")).toEqual({
    "--": "",
    "--force": "skip the checks",
    "--since": "",
    "--to": "",
    "-F": "",
  });
  expect(tabs.warnings).toEqual([]);
});

test("rules beside the executable add up with the user's", () => {
  using own = new Tabs();
  mkdirSync(own.path("~/prefix/bin"), { recursive: true });
  copyFileSync(executable, own.path("~/prefix/bin/gitsh"));
  own.write("~/prefix/etc/gitsh/completions", "x shared");
  own.write("~/.gitsh_completions", "x mine");
  expect(own.run([own.path("~/prefix/bin/gitsh"), "--complete", "x "]).stdout).toBe("mine\nshared\n");
});

test("the embedded rules have no fault", async () => {
  expect((await embeddedRules()).faults).toEqual([]);
});

test("the manual lists every variable", () => {
  const manual = readFileSync(join(projectRoot, "man/gitsh_completions.5"), "utf8");
  expect(Object.keys(SOURCES).filter((name) => !manual.includes(`\n.It Li $${name}\n`))).toEqual([]);
});
