import { afterAll, expect, test } from "bun:test";
import { furnished, Tabs } from "./harness.ts";

const tabs = furnished();
afterAll(() => tabs[Symbol.dispose]());

const REVISIONS = "HEAD fork/near main origin/HEAD origin/far origin/main topic v1";

test.each([
  ["add ", "edited fresh/ gone new src/"],
  ["add src/", "src/deep/ src/edited"],
  ["add fresh/", "fresh/inner/ fresh/one"],
  ["add ./src/../e", "./src/../edited"],
  ["add -u ", "edited gone src/"],
  ["add -f de", "debug.log"],
  ["add --chmod=", "--chmod=+x --chmod=-x"],
  ["clean ", "fresh/ new"],
  ["clean -fdX ", "debug.log"],
  ["commit -m message ", "edited gone src/ staged"],
  ["commit -am ", ""],
  ["commit -F R", "README"],
  ["commit --cleanup s", "scissors strip"],
  ["commit --author=", "--author=Ann --author=Bo Li"],
  ["commit -un", "-uno -unormal"],
  ["commit -u n", ""],
  ["commit --am", "--amend"],
  ["commit edited --am", "--amend"],
  ["commit -- --am", ""],
  ["restore ", "edited gone src/"],
  ["restore g", "gone"],
  ["restore --staged ", "staged"],
  ["restore -SW ", "edited gone src/ staged"],
  ["restore --source=topic ", "README"],
  ["rm src/", "src/clean src/deep/ src/edited"],
  ["rm n", ""],
  ["reset --hard ", REVISIONS],
  ["reset -- ", "staged"],
  ["reset HEAD ", "staged"],
  ["reset topic -- ", "README staged"],
  ["reset --hard topic ", ""],
  ["branch -d ", "main topic"],
  ["branch --delete main ", "main topic"],
  ["branch -dr o", "origin/HEAD origin/far origin/main"],
  ["branch new ", REVISIONS],
  ["branch --contains v", "v1"],
  ["branch --sort=-comm", "--sort=-committerdate"],
  ["switch ", "far main near topic"],
  ["switch --no-guess ", "main topic"],
  ["switch -c new ", REVISIONS],
  ["switch --track f", "fork/near"],
  ["checkout f", "far fork/near"],
  ["checkout g", "gone"],
  ["checkout -- ", "edited gone src/"],
  ["checkout main -- ", ".gitignore README clean docs/ edited gone src/ staged"],
  ["checkout main -- m", ""],
  ["tag -d ", "v1"],
  ["tag v2 t", "topic"],
  ["merge ", REVISIONS],
  ["merge --abort ", ""],
  ["merge -s ", "octopus ort ours recursive resolve subtree"],
  ["merge -Xth", "-Xtheirs"],
  ["rebase --onto main t", "topic"],
  ["log main..t", "main..topic"],
  ["log main...t", "main...topic"],
  ["log ^t", "^topic"],
  ["log main:t", "main:topic"],
  ["log refs/t", "refs/tags/v1"],
  ["log -n ", ""],
  ["log -n 3 t", "topic"],
  ["log main -- t", ""],
  ["log --pretty=f", "--pretty=format: --pretty=full --pretty=fuller"],
  ["log --color a", ""],
  ["log --color=a", "--color=always --color=auto"],
  ["show topic:", "topic:README"],
  ["show main:src/d", "main:src/deep/"],
  ["diff --cached s", "staged"],
  ["diff --cached -- ", "staged"],
  ["push ", "fork origin"],
  ["push -f ", "fork origin"],
  ["push -o ci.skip ", "fork origin"],
  ["push origin ", "HEAD main topic v1"],
  ["push origin +t", "+topic"],
  ["push origin main:", "main:far main:main main:topic"],
  ["push --delete fork ", "near v1"],
  ["pull origin ", "far main"],
  ["fetch --depth 1 ", "fork origin"],
  ["fetch --all ", ""],
  ["remote re", "remove rename"],
  ["remote -v show ", "fork origin"],
  ["remote add --m", "--master= --mirror="],
  ["stash drop ", "stash@{0}"],
  ["stash pop --index stash@{", "stash@{0}"],
  ["stash -u -- n", "new"],
  ["stash clear ", ""],
  ["reflog expire --gr", ""],
  ["reflog main --gra", "--graph"],
  ["notes --ref=x sh", "show"],
  ["worktree remove ../", "../linked"],
  ["worktree remove ~/", "~/linked"],
  ["config core.filem", "core.fileMode"],
  ["config gitsh.historyS", "gitsh.historySize"],
  ["config branch.t", "branch.topic."],
  ["config remote.fork.u", "remote.fork.uploadpack remote.fork.url"],
  ["config --unset user.", "user.email user.name"],
  ["config pull.rebase m", "merges"],
  ["hash-object --path R", "README"],
  ["help rebas", "rebase"],
  ["--vers", "--version"],
  ["-C ", "docs/ fresh/ src/"],
  ["-c pull.reb", "pull.rebase="],
  ["-c pull.rebase=m", "pull.rebase=merges"],
  [":cd s", "src/"],
  [":cd ~/l", "~/linked/"],
  [":help s", "scoped scripts set settings sh shift source stacks sub-shells sync"],
  [":help :s", ":set :sh :shift :source :sync"],
  [":source .giti", ".gitignore"],
  [":set gitsh.hints ", "false true"],
  [":exit ", ""],
  ["no-such-command s", "src/ staged"],
  ["!cat -n s", "src/ staged"],
])("%p offers %p", async (line, expected) => {
  expect(await tabs.offered(line)).toBe(expected);
});

test.each([
  ["commit --am", "--amend", "amend previous commit"],
  ["commit -", "-m", "commit message"],
  ["commit --no-sign", "--no-signoff", expect.stringContaining("opposite of --signoff")],
  ["stash push --keep", "--keep-index", "keep index"],
  ["stash p", "pop", "bring a stash back and drop it"],
  ["stash pop ", "stash@{0}", "On main: Half done"],
  ["switch ", "topic", "First"],
  ["switch ", "far", "Second"],
  ["push ", "fork", "https://example.com/fork.git"],
  ["config user.n", "user.name", "Ann"],
  ["rebas", "rebase", expect.stringContaining("commits")],
  [":c", ":cd", expect.stringContaining("directory")],
])("after %p, %p is described", async (line, word, description) => {
  expect((await tabs.descriptions(line))[word]).toEqual(description);
});

test("commits come newest first, with their subjects", async () => {
  const [second, first] = tabs.sh("git log --format=%h").split("\n");
  expect(Object.entries(await tabs.descriptions("commit --fixup=amend:"))).toEqual([
    [`--fixup=amend:${second}`, "Second"],
    [`--fixup=amend:${first}`, "First"],
  ]);
});

test("a setting that looks secret is offered without its value", async () => {
  using own = new Tabs();
  own.sh("git config forge.apiToken hunter2; git config forge.user ann");
  expect(await own.descriptions("config forge.")).toEqual({ "forge.apitoken": "", "forge.user": "ann" });
  expect(await own.descriptions(":echo $forge.")).toEqual({ "$forge.apitoken": "", "$forge.user": "ann" });
});

test("everyday commands come before plumbing, and negations wait to be asked for", async () => {
  expect((await tabs.words("chec"))[0]).toBe("checkout");
  expect(await tabs.words("commit --")).not.toContain("--no-signoff");
  expect(await tabs.words("")).not.toContain("--version");
});

test("branches come most recent first, and any number of them is described", async () => {
  using own = new Tabs();
  const commits = Array.from(
    { length: 300 },
    (_, n) => `commit refs/heads/b${n}\ncommitter A <a@b> ${1e9 + n} +0000\ndata <<END\nWork ${n}\nEND\n`,
  );
  own.run(["git", "fast-import"], { input: commits.join("") });
  expect(Object.entries(await own.descriptions("switch b"))).toEqual(
    commits.map((_, n) => [`b${n}`, `Work ${n}`]).reverse(),
  );
});

test("paths count from the working directory", async () => {
  using own = furnished();
  own.shell.scope.cwd = own.path("src");
  expect(await own.offered("add ")).toBe("deep/ edited");
  expect(await own.offered("add ../s")).toBe("../src/");
  expect(await own.offered("add ../src/e")).toBe("../src/edited");
  expect(await own.offered("add ../../")).toBe("");
  expect(await own.offered("restore --staged ../")).toBe("../staged");
  expect(await own.offered("checkout main -- c")).toBe("clean");
  expect(await own.offered("show main:d")).toBe("main:docs/");
  expect(await own.offered("show main:./d")).toBe("main:./deep/");
});

test("conflicted files, submodules, and staged files before the first commit", async () => {
  using own = new Tabs();
  own.sh(`git switch -qc side && echo 1 > README && git commit -qam 1 && git switch -q main
    echo 2 > README && touch other && git add . && git commit -qm 2 && ! git merge side
    git update-index --add --cacheinfo 160000,$(git rev-parse HEAD),library
    git init -q unborn && touch unborn/first && git -C unborn add first`);
  expect(await own.offered("mergetool ")).toBe("README");
  expect(await own.offered("log MERGE")).toBe("MERGE_HEAD");
  expect(await own.offered("submodule update ")).toBe("library");
  expect(await own.offered("-C unborn restore --staged ")).toBe("first");
});

test("a change made elsewhere shows at the next Tab", async () => {
  using own = new Tabs();
  const lines = ["switch n", "add n", "push n", "nn"];
  const offers = () => Promise.all(lines.map((line) => own.offered(line)));
  expect(await offers()).toEqual(["", "", "", ""]);
  own.sh("git branch next && touch note && git remote add near /near && git config alias.nn log");
  expect(await offers()).toEqual(["next", "note", "near", "nn"]);
});

test("outside a repository there are options and paths, and no error", () => {
  using own = new Tabs({ repository: false });
  own.write("file", "");
  const output = (line: string) => own.gitsh(["--complete", line]);
  expect(output("commit --am")).toEqual({ status: 0, stdout: "--amend\tamend previous commit\n", stderr: "" });
  expect(output("!cat ")).toEqual({ status: 0, stdout: "file\n", stderr: "" });
  for (const line of ["add ", "checkout ", "stash pop ", "push ", "show a:", "worktree remove "]) {
    expect(output(line)).toEqual({ status: 0, stdout: "", stderr: "" });
  }
});

test.each([
  ["merge", "merge other", "--abort --continue --quit"],
  ["rebase", "rebase other", "--abort --continue --edit-todo --quit --show-current-patch --skip"],
  ["cherry-pick", "cherry-pick other", "--abort --continue --quit --skip"],
  ["revert", "revert other", "--abort --continue --quit --skip"],
  [
    "am",
    "format-patch -1 --stdout other | git am",
    "--abort --allow-empty --continue --quit --resolved --show-current-patch --skip",
  ],
])("a stopped %s offers only the ways to go on", async (command, start, ways) => {
  using stopped = new Tabs();
  stopped.sh(`
    git switch -qc other && echo theirs > README && git commit -qam Theirs
    git switch -q main && echo ours > README && git commit -qam Ours
    ! (git ${start}) >/dev/null 2>&1`);
  expect(await stopped.offered(`${command} `)).toBe(ways);
  expect(await stopped.press(`${command} --c`)).toBe(`${command} --continue `);
  stopped.sh(`git ${command} --abort`);
  expect(await stopped.offered(`${command} --`)).toContain("--signoff");
});

test("config has its old options on every git, and its subcommands where git has them", async () => {
  const hasSubcommands = tabs.run(["git", "config", "list"]).status === 0;
  expect(await tabs.press("config --glo")).toBe("config --global ");
  expect(await tabs.offered("config uns")).toBe(hasSubcommands ? "unset" : "");
  expect(await tabs.offered("config set pull.rebase ")).toBe("false interactive merges true");
});

test("a file with conflicts is offered only where git would take it", async () => {
  using conflict = new Tabs();
  conflict.sh(`echo 1 > other; git add other; git commit -qm Other; git switch -qc side; echo side > README
    git commit -qam Side; git switch -q main; echo main > README; git commit -qam Main; git merge side || echo 2 > other`);
  for (const line of ["restore ", "restore -W ", "checkout -- "]) expect(await conflict.offered(line)).toBe("other");
  for (const line of ["restore --ours ", "restore -m ", "restore --conflict=diff3 ", "checkout -m -- ", "add "]) {
    expect([line, await conflict.offered(line)]).toEqual([line, "README other"]);
  }
});

const hasHistory = /^history$/m.test(Bun.spawnSync(["git", "--list-cmds=builtins"]).stdout.toString());

test.skipIf(!hasHistory)("a newer git's commands offer their subcommands, with a rule or without", async () => {
  using newer = new Tabs();
  expect(await newer.words("history ")).toEqual(expect.arrayContaining(["reword", "split"]));
  expect(await newer.words("history reword ")).toContain("HEAD");
  expect(await newer.words("repo ")).toContain("info");
  for (const line of ["history ", "repo "]) expect(await newer.words(line)).not.toContain("README");
  expect(await newer.words("hash-object ")).toEqual(["README"]);
});

test("a branch's description says if its upstream is gone, or another work tree has it", async () => {
  using noted = new Tabs();
  noted.sh(`git remote add origin ../nowhere; git update-ref refs/remotes/origin/there HEAD; git branch --track there origin/there
    git update-ref refs/remotes/origin/gone HEAD; git branch --track gone origin/gone; git branch -dr origin/gone
    git worktree add -q ../linked`);
  expect(await noted.descriptions("branch -d ")).toEqual({
    main: "First",
    there: "First",
    gone: "(upstream gone) First",
    linked: `(in ${noted.home}/linked) First`,
  });
});

test.each([
  [":restack -", "--all --dry-run -n"],
  [":sync ", "fork origin"],
  [":sync --m", "--merged"],
  [":ask -", "--secret"],
  [":confirm --default ", "no yes"],
  [":read -", "-d -z"],
  [":shift ", ""],
  [":sh ", ""],
  [":test -x cl", "clean"],
  [":test ! -L cl", "clean"],
  [":test 1 -g", "-ge -gt"],
  [":undo --s", "--show"],
  [":undo --list -- cl", "clean"],
  [":undo --forget -- cl", "clean"],
  [":undo --t", "--to"],
  [":defer ", ""],
  [":pick st", "stash step"],
  [":defer (switch to", "topic"],
])("the built-in in %j offers %j", async (line, words) => {
  expect(await tabs.offered(line)).toBe(words);
});
