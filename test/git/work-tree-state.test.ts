import { expect, setSystemTime, test } from "bun:test";
import { readFileSync, statSync } from "node:fs";
import fc from "fast-check";
import { hasUntrackedCache, indexMark } from "../../src/git/index-file.ts";
import { workTreeState } from "../../src/git/work-tree-state.ts";
import { runs } from "../support/arbitraries.ts";
import { Sandbox } from "../support/sandbox.ts";
import { ShellSession } from "../support/shell.ts";

const path = fc.constantFrom("README", "a", "d/a", "d/new", "n/e/w", "'*'", "':x y'", "sub/README", "sub/new");
const onPath = (command: string) => path.map((name) => `p=${name}; ${command}`);
const change = fc.oneof(
  { weight: 3, arbitrary: onPath('mkdir -p "$(dirname "$p")"; echo more >> "$p"') },
  onPath('echo hello > "$p"'),
  onPath('rm -rf "$p"'),
  onPath('rm -rf "$p"; mkdir -p "$p"; touch "$p/x"'),
  onPath('git add -f -- "./$p"'),
  onPath('git rm -rq --cached -- "./$p"'),
  onPath('git checkout -q HEAD -- "./$p"'),
  onPath('echo "$p" >> .git/info/exclude'),
  onPath('git update-index --assume-unchanged -- "$p"'),
  fc.constantFrom(
    "echo 'n/' > .gitignore; git add .gitignore",
    ": > .git/info/exclude",
    "git add -A; git commit -qm All",
    "git clean -fdq",
    "git reset -q --hard",
    "git stash -q",
    "git init -q n",
    "mv d .git/moved && ln -s .git/moved d",
    "mv n .git/moved && ln -s .git/moved n",
    "git -C sub commit -qa --allow-empty -m Sub",
    "git rm -qf .gitmodules; git commit -qm Unlisted",
  ),
  fc.constantFrom("no", "normal", "all").map((mode) => `git config status.showUntrackedFiles ${mode}`),
  fc
    .tuple(
      fc.constantFrom("submodule.sub.ignore", "diff.ignoreSubmodules"),
      fc.constantFrom("all", "untracked", "none"),
    )
    .map(([key, value]) => `git config ${key} ${value}`),
);

function stateOf(sandbox: Sandbox, trusted = true, directory = ".") {
  const git = { argv: ["git"], env: sandbox.env, cwd: sandbox.path(directory) };
  const { signal } = new AbortController();
  const index = String(Bun.hash(readFileSync(sandbox.path(".git/index"))));
  const query = { workTree: sandbox.directory, overrides: new Map(), trusted, isLarge: true, index, signal };
  return workTreeState(git, query);
}

function stateByStatus(sandbox: Sandbox, trusted: boolean) {
  const limit = trusted ? "" : "$(test -e .gitmodules || echo --ignore-submodules=dirty)";
  const status = sandbox.sh(`git --no-optional-locks status --porcelain ${limit}`);
  return /^\?\?/m.test(status) ? "untracked" : status === "" ? "clean" : "modified";
}

test("the state from small questions is that of git status, after any changes", async () => {
  using template = new Sandbox();
  template.sh(`mkdir d .git/info; echo hello | tee a > d/a; git add .; git commit -qm More
    git -c protocol.file.allow=always submodule -q add ./ sub`);
  await fc.assert(
    fc.asyncProperty(
      fc.array(change, { minLength: 8, maxLength: 12 }),
      fc.boolean(),
      fc.boolean(),
      fc.boolean(),
      async (changes, trusted, isListed, isInside) => {
        using sandbox = new Sandbox({ repository: false });
        sandbox.sh(
          `cp -R ${template.directory}/. .; mkdir empty; ${isListed ? "" : "git rm -qf .gitmodules;"} git commit -qm Sub`,
        );
        for (const command of changes) {
          sandbox.run(["sh", "-c", command]);
          sandbox.sh("mkdir -p empty");
          expect(await stateOf(sandbox, trusted, isInside ? "empty" : ".")).toBe(stateByStatus(sandbox, trusted));
        }
      },
    ),
    runs(25),
  );
});

test("an untracked file is passed over, as by git status, once its directory is a file in the index", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("mkdir d; touch d/a; git add d; touch d/new");
  expect(await stateOf(sandbox)).toBe("untracked");
  sandbox.sh("git update-index --add --replace --cacheinfo 100644,$(git rev-parse :README),d");
  expect([await stateOf(sandbox), stateByStatus(sandbox, true)]).toEqual(["modified", "modified"]);
});

test.each(["new", "d/new", "n/e/w"])(
  "while the index stays as it is, git does not read it to check %s",
  async (name) => {
    using sandbox = new Sandbox();
    sandbox.sh(`mkdir -p d n/e; touch d/a; git add d; git commit -qm D; touch ${name}`);
    sandbox.env.GIT_TRACE2_PERF = sandbox.path("~/trace");
    const afterwards = async (command: string) => {
      sandbox.sh(`${command}; : > ~/trace`);
      return [await stateOf(sandbox), /read\/cache_nr:[1-9]/.test(sandbox.read("~/trace"))];
    };
    expect(await afterwards(":")).toEqual(["untracked", true]);
    expect(await afterwards(":")).toEqual(["untracked", false]);
    expect(await afterwards("echo '*w' > .git/ignored; git config core.excludesFile .git/ignored")).toEqual([
      "clean",
      true,
    ]);
    expect(await afterwards("rm .git/ignored")).toEqual(["untracked", true]);
    expect(await afterwards("git add .")).toEqual(["modified", true]);
  },
);

test("an index has a mark only once it is too old to change unseen, and then loses it with any change", () => {
  using sandbox = new Sandbox();
  const marksAround = (command: string) => {
    sandbox.sh(command);
    const changedAt = statSync(sandbox.path(".git/index")).ctimeMs;
    return [changedAt + 1, changedAt + 60_000].map((now) => {
      setSystemTime(now);
      const mark = indexMark(sandbox.path(".git"));
      setSystemTime();
      return mark;
    });
  };
  const [young, old] = marksAround(":");
  expect([young, old]).toEqual([undefined, expect.any(String)]);
  expect(marksAround("git --no-optional-locks status")[1]).toBe(old);
  expect(marksAround("git update-index --chmod=+x README")[1]).not.toBe(old);
});

test("an untracked cache is seen in the index", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("seq 500 | xargs touch; git add .");
  expect(await hasUntrackedCache(sandbox.path(".git"))).toBe(false);
  sandbox.sh("git update-index --untracked-cache; git status");
  expect(await hasUntrackedCache(sandbox.path(".git"))).toBe(true);
});

test("in a large repository the prompt asks about the file that settled it last, unless git has its own cache", async () => {
  using sandbox = new Sandbox();
  sandbox.sh("seq -f %0200g 2000 | xargs touch; git add .; git commit -qm Many; touch new");
  await using shell = await ShellSession.start(sandbox, { env: { GIT_TRACE: sandbox.path("~/trace") } });
  const questionsAfter = async (line: string, prompt: string) => {
    await shell.run(`${line}; :echo > ~/trace`);
    await shell.waitForLine(prompt);
    return sandbox.read("~/trace").match(/(?<=built-in: git )(status|ls-files).*/g);
  };
  await shell.waitForLine("project main!");
  expect(await questionsAfter(":echo", "project main!")).toEqual([expect.stringMatching(/ -- .*new'$/)]);
  await questionsAfter("!rm new", "project main@");
  expect(await questionsAfter("config core.untrackedCache true", "project main@")).toEqual([
    "status --porcelain -z --no-renames",
  ]);
});
