import { expect, test } from "bun:test";
import fc from "fast-check";
import { hasUntrackedCache } from "../../src/git/index-file.ts";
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
  return workTreeState(git, { workTree: sandbox.directory, overrides: new Map(), trusted, isLarge: true, signal });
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
