import { describe, expect, test } from "bun:test";
import type { Config } from "../../src/git/config.ts";
import { combined, type Effects } from "../../src/undo/effects/effects.ts";
import { gitEffects, READERS } from "../../src/undo/effects/git-commands.ts";
import { programEffects } from "../../src/undo/effects/programs.ts";
import { Sandbox } from "../support/sandbox.ts";

/** What can change, in a few words. */
function described(effects: Effects | undefined) {
  if (!effects) return "nothing";
  if (effects.isEditor) return "edits";
  const paths = effects.paths?.map(({ use, path }) => `${use}:${path}`) ?? [];
  if (effects.isUnknown) return ["anything", ...paths].join(" ");
  return [
    ...(effects.refs ?? []),
    effects.fetches && "fetched",
    effects.remoteRefs && "remotes",
    ...(effects.stashes?.map((how) => `stashes:${how}`) ?? []),
    effects.settings && "settings",
    effects.index && (effects.keepsEntries ? "operation" : "index"),
    effects.files && "files",
    effects.ignoredDirectories && "ignored",
    effects.submodules === "surely" && "submodules",
    ...(effects.workTrees?.map((path) => `tree:${path}`) ?? []),
    effects.runsHooks && "exec",
    effects.pushes && "push",
    ...paths,
  ]
    .filter(Boolean)
    .join(" ");
}

const rows = (table: Record<string, string>) =>
  Object.entries(table).flatMap(([wanted, lines]) => lines.split(/;\s+/).map((line) => [line, wanted]));

function ofGit(line: string, { isAdded = false, entries = [] } = {}) {
  return gitEffects({ words: line.split(" "), isAdded, config: { entries } as unknown as Config });
}

describe("git commands", () => {
  const HEAD = "HEAD stashes:autostash";

  test.each(
    rows({
      nothing: `status -sb; log -p; diff --stat; reset -h; reset --help; help reset; branch; branch -avv; branch --list a*;
        branch --contains HEAD; branch --forked main --list; tag; tag -l v*; tag -n3 v1; tag -v v1; stash list; stash show -p; stash create;
        remote -v; remote show origin; config user.name; config --get branch.a.remote; config get remote.a.url;
        config user.name Ann; clean -nd; clean --dry-run; add -n .; commit --dry-run; push -n; reflog; reflog -n 5;
        reflog show main; reflog expire -n --all; worktree list; notes; notes show; submodule; submodule status;
        bisect log; apply --check p; format-patch --stdout -1; archive HEAD; merge-file -p a b c; symbolic-ref HEAD;
        rebase --show-current-patch; replace -l; refs verify; repo info; hook list x; sparse-checkout list; rerere diff`,
      anything: `shred; status --shred; reset -Z; stash shred; reflog shred; remote shred; refs delete refs/heads/a;
        history reword HEAD; bisect run make; submodule foreach ls; hook run pre-commit; push . a:b; read-tree -u HEAD;
        checkout-index -af; filter-branch; fast-import; replay --onto a b; for-each-repo --config=a gc`,
      index: "add .; add -p; stage a; rm --cached a; restore --staged a; update-index --refresh",
      "index files": "restore a; restore -SW a; mv a b; apply p; apply --stat --apply p; mergetool; rerere forget a",
      "index files submodules": "rm a; restore --recurse-submodules .; submodule update -f; submodule deinit -f a",
      "index files ignored": "sparse-checkout set a; sparse-checkout clean",
      files: "clean -f; clean -f -e -n; clean -n --no-dry-run; format-patch -1; bugreport",
      "files ignored": "clean -fdx; clean -fX",
      "files replaces:out": "format-patch -o out -1",
      "replaces:out": `diff --output=out; log --output out; stash show --output=out; archive -o out HEAD; bundle create out;
        fast-export --export-marks=out; index-pack -o out a.pack`,
      "edits:out": "config -f out a.b c; interpret-trailers --in-place out",
      edits: "difftool",
      [`${HEAD} operation`]: "commit; commit --amend",
      [`${HEAD} index`]: "commit -a; commit a; commit -p; commit -m --dry-run -a; reset; reset --soft HEAD~",
      [`${HEAD} index files`]:
        "reset --hard; reset --har; reset --keep a; merge a; rebase a; revert a; cherry-pick a; am p",
      [`${HEAD} index files exec`]: "rebase -x make a; rebase -i a; rebase --continue",
      [`${HEAD} index files submodules`]: "reset --hard --recurse-submodules",
      [`${HEAD} settings index files`]: "switch a; checkout a; checkout -- a; bisect good",
      "HEAD fetched stashes:autostash index files": "pull; pull --rebase",
      fetched: "fetch; fetch --tags origin main",
      "b refs/b refs/heads/b fetched": "fetch origin a:b",
      "refs/heads/a settings": "branch a; branch -D a",
      "refs/heads/ settings": "branch -D @{-1}; branch --delete-merged origin/*",
      "refs/heads/a refs/heads/b HEAD settings": "branch -m a b",
      "refs/heads/o/a remotes settings": "branch -dr o/a",
      "refs/tags/a": "tag a; tag -d a",
      "refs/notes/": "notes add; notes remove; notes --ref list add",
      "refs/replace/": "replace -d a",
      "HEAD refs/ stashes:any settings": "reflog expire --all; reflog drop --all; symbolic-ref HEAD refs/heads/a",
      "stashes:adds index files": "stash; stash -u; stash -m list; stash push a",
      "stashes:adds index files ignored": "stash -a",
      "stashes:drops": "stash drop; stash clear",
      "stashes:drops index files ignored": "stash pop",
      settings:
        "config branch.a.remote b; config unset Remote.a.url; config -e; remote set-url a b; branch --unset-upstream",
      "remotes settings": "remote remove a; remote rename a b",
      "settings push": "push; push -o -n",
      "tree:a": "worktree remove -f a",
    }),
  )("%s can change %s", (line, wanted) => {
    expect(described(ofGit(line))).toBe(wanted);
  });

  test("worktree add can make or reset the branch that it names, or that of its directory", () => {
    expect(ofGit("worktree add -Bb ../c").refs).toContainValues(["refs/heads/b", "refs/heads/c"]);
  });

  test("a fetch can change what its remotes' refspecs name", () => {
    const entries = [{ key: "remote.a.fetch", value: "+refs/heads/*:refs/heads/*" }];
    expect(ofGit("fetch", { entries }).refs).toContain("refs/heads/");
  });

  test("a name says nothing of a command that was added", () => {
    expect(described(ofGit("status", { isAdded: true }))).toBe("anything");
  });

  test("every reader is one", () => {
    expect(READERS.filter((name) => ofGit(name))).toEqual([]);
  });
});

describe("programs", () => {
  test.each(
    rows({
      nothing: "ls -l; /bin/cat a; grep -r a; sed -n p a; find . -name a; sort a; uniq a; tree; mkdir -p a",
      anything: "make; ./ls; xargs rm; find . -delete; find . -exec rm {} +; sed -f script a; tree -o a; env ls",
      edits: "vim a; /opt/bin/nvim a; own-editor a",
      "replaces:a": "rm a; rm -rf -- a; unlink a; tee a; sort -o a b; uniq b a; cp b a; truncate -s0 a",
      "replaces:-f": "rm -- -f",
      "appends:a": "tee -a a; touch a",
      "replaces:a replaces:b": "mv a b",
      "replaces:a replaces:d/a": "mv a d; mv -t d a",
      "replaces:d/a replaces:d/b": "cp a x/b d",
      "replaces:d": "cp -T a d; cp -R a/ d",
      "anything replaces:b": "cp --backup a b",
      "edits:p edits:a": "sed -i p a",
      "edits:p edits:p.old edits:a edits:a.old": "sed -i.old p a",
    }),
  )("%s can change %s", (line, wanted) => {
    using sandbox = new Sandbox({ repository: false });
    sandbox.write("d/f", "");
    expect(described(programEffects(line.split(" "), sandbox.directory, { EDITOR: "own-editor -w" }))).toBe(wanted);
  });
});

test("commands that run together can change what either can, beyond the paths of one", () => {
  const both = combined(ofGit("clean -f a"), ofGit("stash"));
  expect([described(both), both.pathspecs]).toEqual(["stashes:adds index files", undefined]);
});
