import { afterAll, describe, expect, test } from "bun:test";
import { rmSync } from "node:fs";
import { loneRef } from "../../src/git/listings/lone-ref.ts";
import { listRefs } from "../../src/git/listings/refs.ts";
import { Tabs } from "./harness.ts";

const tabs = new Tabs();
afterAll(() => tabs[Symbol.dispose]());
tabs.sh(`
  mkdir -p app/models docs Lib
  for file in app/models/user_model.rb app/models/post_model.rb docs/README docs/ÉTÉ Lib/one; do echo 1 > $file; done
  git add . && git commit -qm 'Add the models'
  git branch feature/JIRA-123-login-form && git branch blogin && git branch fix-v1 && git branch Release
  git branch x/pay-card && git branch y/pay-cash && git tag v1
  git switch -qc side && git commit -q --allow-empty -m 'Mend the parser' && git switch -q main
  for file in app/models/user_model.rb docs/README Lib/one; do echo 2 > $file; done
  mkdir -p fresh/deep && touch fresh/deep/notes.txt ./-x ./:y`);
const hashOf = (revision: string) => tabs.sh(`git rev-parse --short ${revision}`).trim();
const [head, side] = [hashOf("main"), hashOf("side")];
const found = async (line: string) => [...(await tabs.complete(line)).words];

test.each([
  ["switch login", "switch feature/JIRA-123-login-form "],
  ["switch jira", "switch feature/JIRA-123-login-form "],
  ["switch LOGIN", "switch LOGIN"],
  ["switch rel", "switch Release "],
  ["switch 'login", "switch 'feature/JIRA-123-login-form' "],
  ["switch pay", "switch pay"],
  ["log main..login", "log main..feature/JIRA-123-login-form "],
  ["add user_m", "add app/models/user_model.rb "],
  ["add app/user_m", "add app/models/user_model.rb "],
  ["add models/user", "add app/models/user_model.rb "],
  ["add notes", "add fresh/deep/notes.txt "],
  ["add li", "add Lib/"],
  ["rm post", "rm app/models/post_model.rb "],
  ["rm été", "rm docs/ÉTÉ "],
  ["-C docs rm ../post", "-C docs rm ../app/models/post_model.rb "],
  ["!cat app/models/st_m", "!cat app/models/post_model.rb "],
  ["push --lease", "push --force-with-lease "],
  ["push --no-lease", "push --no-force-with-lease "],
  ["push --frcwl", "push --frcwl"],
  ["!ls -ib", "!ls -ib"],
  [":echo $merge_b", ":echo $_merge_base "],
  [":stor", ":history "],
  ["add -- -", "add -- ./-x "],
  ["add :", "add ./:y "],
  ["reset HEAD@{u", "reset HEAD@{upstream} "],
  [`show ${side.slice(0, 3)}`, `show ${side} `],
  [`log main..${side.slice(0, 5)}`, `log main..${side} `],
])("Tab turns %p into %p", async (line, expected) => {
  expect(await tabs.press(line)).toBe(expected);
});

test.each([
  ["a subsequence", "switch fjlf", "feature/JIRA-123-login-form"],
  ["a subsequence of a path", "add usrmdl", "app/models/user_model.rb"],
  ["what is like a tag's name", "branch -d v1", "fix-v1"],
  ["what is like a file's name", "add README", "docs/README"],
  ["a commit by its subject", "show parser", side],
  ["a commit to fix up", "commit --fixup models", head],
])("%s is only offered", async (_what, line, word) => {
  expect(await tabs.complete(line)).toMatchObject({ words: [word], isGuess: true, commonPrefix: undefined });
});

test("only the best tier is offered, and subjects come ahead of subsequences", async () => {
  expect(await found("switch ogin")).toEqual(["blogin", "feature/JIRA-123-login-form"]);
  expect(await found("switch pay")).toEqual(["x/pay-card", "y/pay-cash"]);
  expect(await found("merge ars")).toEqual([side]);
  expect(await found("merge pcs")).toEqual(["y/pay-cash"]);
});

test("a hash does not get in the way of a name, and may be typed at any length", async () => {
  using own = new Tabs();
  const hash = own.sh("git rev-parse HEAD").trim();
  own.sh(`git branch ${hash.slice(0, 2)}-work`);
  expect(await own.words(`show ${hash.slice(0, 2)}`)).toEqual([`${hash.slice(0, 2)}-work`]);
  expect(await own.words(`show ${hash.slice(0, 12)}`)).toEqual([hash]);
});

test("--complete stays with prefixes", () => {
  expect(tabs.gitsh(["--complete", "switch login"]).stdout).toBe("");
});

test("@{ offers the reflog, and a branch's counterparts", async () => {
  expect(Object.entries(await tabs.descriptions("reset HEAD@{")).slice(0, 4)).toEqual([
    ["HEAD@{upstream}", "the branch that it pulls from"],
    ["HEAD@{push}", "the branch that it pushes to"],
    ["HEAD@{0}", "checkout: moving from side to main"],
    ["HEAD@{1}", "commit: Mend the parser"],
  ]);
  expect(await tabs.descriptions("log @{0")).toEqual({ "@{0}": "commit: Add the models" });
  expect(await found("log v1@{")).toEqual([]);
});

test("cherry-pick offers the commits that HEAD lacks", async () => {
  const offered = await tabs.descriptions("cherry-pick ");
  expect(offered).toMatchObject({ [side]: "Mend the parser", side: "Mend the parser" });
  expect(offered).not.toContainKey(head);
  expect([await found("cherry-pick parser"), await found("cherry-pick models")]).toEqual([[side], []]);
});

test.each([
  ["switch si", { label: [{ start: 0, end: 2 }], description: [] }],
  ["switch login", { label: [{ start: 17, end: 22 }], description: [] }],
  ["push --lease", { label: [{ start: 13, end: 18 }], description: [] }],
  ["show parser", { label: [], description: [{ start: 9, end: 15 }] }],
])("%p tells what matched", async (line, matched) => {
  expect((await tabs.complete(line)).matched?.(0, "Mend the parser")).toEqual(matched);
});

test.each([
  ["!cat app/models/USER-m", "!cat app/models/user_model.rb "],
  ["rm app/models/USER-m", "rm app/models/user_model.rb "],
  ["switch FIX_", "switch fix-v1 "],
])("completion-map-case turns %p into %p", async (line, expected) => {
  expect(await tabs.press(line, { ignoreCase: true })).toBe(line);
  expect(await tabs.press(line, { ignoreCase: true, mapCase: true })).toBe(expected);
});

describe("in an odd place", () => {
  test("the way out of a removed directory completes", async () => {
    using own = new Tabs();
    own.sh("mkdir gone remaining");
    own.shell.scope.cwd = own.path("gone");
    rmSync(own.path("gone"), { recursive: true });
    expect(await own.press(":cd ../re")).toBe(":cd ../remaining/");
  });

  test.each([
    ["cherry-pick", "CHERRY_PICK_HEAD"],
    ["revert", "REVERT_HEAD"],
  ])("a stopped %s is seen where git keeps its mark in no file", async (command, mark) => {
    using own = new Tabs();
    if (own.run(["git", "refs", "migrate", "--ref-format=reftable"]).status === 0) {
      own.sh(`git update-ref ${mark} HEAD`);
    } else {
      // A git without reftable finds the name under refs/ as well.
      own.sh(`mkdir .git/reftable && git update-ref refs/${mark} HEAD`);
    }
    expect(await own.words(`${command} --cont`)).toEqual(["--continue"]);
    expect(await own.words(`show ${mark.slice(0, 5)}`)).toEqual([mark]);
  });
});

test("a lone ref that is read from the files is the one that git lists", async () => {
  using own = new Tabs();
  own.sh(`for ref in heads/ab heads/abc heads/b/c heads/gone tags/ba tags/t.1 remotes/o/ab remotes/o/r/ab remotes/p/x; do
      git update-ref refs/$ref HEAD
    done
    for n in $(seq 100 399); do echo create refs/heads/n$n-x HEAD; echo create refs/remotes/o/m$n HEAD; done |
      git update-ref --stdin
    git tag -m Annotated ta && git pack-refs --all && git branch -qD gone && git branch -f abc main
    for ref in heads/ac heads/b/d heads/c/d remotes/p/y; do git update-ref refs/$ref HEAD; done
    git symbolic-ref refs/remotes/p/HEAD refs/remotes/p/none; : > .git/refs/heads/empty
    git rev-parse HEAD > .git/refs/heads/held.lock`);
  const looking = { git: { argv: ["git"], env: own.env, cwd: own.directory }, signal: new AbortController().signal };
  const answered = [];
  for (const namespaces of [["refs/heads/"], ["refs/heads/", "refs/remotes/*/"], ["refs/remotes/", "refs/tags/"]]) {
    for (const typed of "a ab abc ac b b/ b/c b/d c c/ d e g h heads H n1 n39 o o/a p/y r t ta x y".split(" ")) {
      const filter = { namespaces, typed, reach: "prefix", ignoreCase: false, mapCase: false };
      const ref = loneRef(own.path(".git"), [filter]);
      if (ref !== undefined) expect([typed, ref]).toEqual([typed, ...(await listRefs(looking, filter))]);
      answered.push(ref);
    }
  }
  expect(answered).toEqual(expect.arrayContaining(["refs/heads/abc", "refs/heads/ac", "refs/remotes/p/x"]));
  for (let n = 100; n < 400; n++) {
    const filter = { namespaces: ["refs/heads/", "refs/remotes/*/"], reach: "prefix" };
    const lone = (typed: string) => loneRef(own.path(".git"), [{ ...filter, typed }]);
    expect([`n${n}`, `m${n}`, `n${n}`.slice(0, 3)].map(lone)).toEqual([
      `refs/heads/n${n}-x`,
      `refs/remotes/o/m${n}`,
      undefined,
    ]);
  }
});
