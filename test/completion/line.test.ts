import { afterAll, expect, test } from "bun:test";
import { furnished, Tabs } from "./harness.ts";

const tabs = furnished();
afterAll(() => tabs[Symbol.dispose]());
tabs.sh(`git config alias.sw switch; git config alias.again sw; git config alias.del '-c "a.b=c d" branch "-d"'
  git config alias.shell '!git switch'; git config alias.ping pong; git config alias.pong ping
  git config alias.add switch; git config help.autocorrect 1
  mkdir 'my dir'; touch 'my dir/a b' 'my dir/a c' 'my dir/z' 'odd*' 'odd='`);
tabs.write("~/bin/git-extra", "", 0o755);
tabs.write("~/bin/zz-program", "", 0o755);
tabs.write("~/bin/zz-data", "");
tabs.shell.scope.setEnvironment("PATH", `${tabs.path("~/bin")}:${tabs.env.PATH}`);
tabs.shell.scope.setVariable("folder", "my dir");
tabs.shell.scope.setOverride("alias.temporary", "switch");

test.each([
  "",
  "status && ",
  "status || ",
  "status; ",
  "status | ",
  "status &&\n  ",
  "(",
  "(status\n",
  ":echo $(",
  ':echo "a $(',
  "add @(",
  "A=b ",
  "A=$(",
  "a.b=c (",
  "git ",
  "-C src ",
  "--no-pager -c a.b=c ",
  "> out ",
])("a command can start after %p", async (before) => {
  expect(await tabs.press(`${before}swit`)).toBe(`${before}switch `);
  expect(await tabs.press(`${before}switch to`)).toBe(`${before}switch topic `);
});

test.each([
  // Aliases
  ["aga", "again "],
  ["again to", "again topic "],
  ["SW to", "SW topic "],
  ["temporary to", "temporary topic "],
  ["del v", "del v"],
  ["del to", "del topic "],
  ["shell RE", "shell README "],
  ["ping RE", "ping README "],
  ["add ed", "add edited "],
  ["extr", "extra "],
  // Other kinds of word
  ["!zz-", "!zz-program "],
  ["! zz-", "! zz-program "],
  ["!A=b zz-", "!A=b zz-program "],
  ["!~/bin/zz", "!~/bin/zz-program "],
  ["-C src :c", "-C src :c"],
  ["-C src add e", "-C src add edited "],
  ["-C ~/linked rm d", "-C ~/linked rm docs/"],
  ["-C / --git-dir=$_root/.git switch to", "-C / --git-dir=$_root/.git switch topic "],
  ["switch \\\n to", "switch \\\n topic "],
  ["switch 2>/dev/null to", "switch 2>/dev/null topic "],
  ["switch >RE", "switch >README "],
  ["(status) >> RE", "(status) >> README "],
  ["FILE=RE", "FILE=README "],
  ["switch # to", "switch # to"],
  [":echo $(switch # to", ":echo $(switch # to"],
  // Variables
  [":echo $fol", ":echo $folder "],
  [":echo ${fol", ":echo ${folder} "],
  [":echo $user.n", ":echo $user.name "],
  ["log main..$_pr", "log main..$_prior "],
  [':echo "in $fol', ':echo "in $folder" '],
  [":echo '$fol", ":echo '$fol"],
  ["!cat $folder/z", "!cat $folder/z "],
  ['!cat "$folder/z', '!cat "$folder/z" '],
  ["!cat $_root/RE", "!cat $_root/README "],
  ["log $(merge-base a b)..to", "log $(merge-base a b)..topic "],
  // What is inserted
  ["commit --aut", "commit --author="],
  ["log --pretty=tf", "log --pretty=tformat:"],
  ["-c pull.reb", "-c pull.rebase="],
  ["stash pop ", "stash pop stash@{0} "],
  ["stash pop stash@{", "stash pop stash@{0} "],
  ["!cat my", "!cat my\\ dir/"],
  ["!cat my\\", "!cat my\\ dir/"],
  ["!cat my\\ dir/a", "!cat my\\ dir/a\\ "],
  ["!cat 'my", "!cat 'my dir/"],
  ["!cat 'my dir'/z", "!cat 'my dir'/z "],
  ['commit --author="B', 'commit --author="Bo Li" '],
  ["!cat odd*", "!cat odd\\* "],
  ["!cat 'odd=", "!cat 'odd=' "],
  ["!cat ~/proj", "!cat ~/project/"],
  ["!cat '~/proj", "!cat '~/proj"],
  // Text after the cursor
  ["switch to▌ --force", "switch topic --force"],
  ["swit▌; status", "switch ; status"],
  ["switch to▌pic", "switch topic "],
  ["switch to▌other", "switch topic other"],
  ['switch "to▌" --force', 'switch "topic" --force'],
  ['switch "to▌ --force', 'switch "topic" --force'],
  ['!cat "my▌" z', '!cat "my dir/" z'],
])("Tab turns %p into %p", async (line, expected) => {
  expect(await tabs.press(line)).toBe(expected);
});

test("case is ignored on request", async () => {
  expect(await tabs.press("!cat Read")).toBe("!cat Read");
  for (const [line, expected] of [
    ["!cat Read", "!cat README "],
    ["rm Read", "rm README "],
    ["switch TO", "switch topic "],
    ["log main..TO", "log main..topic "],
    ["SWIT", "switch "],
  ]) {
    expect(await tabs.press(line, { ignoreCase: true })).toBe(expected);
  }
});

test("the menu leaves out what comes before the name", async () => {
  expect((await tabs.complete("add src/")).candidates.map(({ label }) => label)).toEqual(["deep/", "edited"]);
  expect((await tabs.complete("log --color=n")).candidates.map(({ label }) => label)).toEqual(["never"]);
});

test("an alias is described by its body", async () => {
  expect(await tabs.descriptions("aga")).toEqual({ again: "sw" });
});

test("a git that is not dropped is a command without a rule", async () => {
  using own = new Tabs();
  own.sh("git config help.autocorrect 0");
  expect(await own.offered("git ")).toBe("README");
});
