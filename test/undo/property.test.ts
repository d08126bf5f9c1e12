import { expect, test } from "bun:test";
import { lstatSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { runs } from "../support/arbitraries.ts";
import { foldingDirectory, lacksFolding } from "../support/folding.ts";
import { filesIn, Project, WITH_SUBMODULE } from "./harness.ts";

const HISTORY = `printf '*.log\\nbuild/\\n' > .gitignore; mkdir d; for f in a b d/c 'd/e f'; do echo "$f" > "$f"; done
  ln -s a link; git add .; git commit -qm Base; git tag -am One v1
  git switch -qc topic; echo topic > a; git rm -rq d; echo file > d; git add .; git commit -qm Topic
  echo topic > b; echo n > new; chmod +x new; git add .; git commit -qm More
  git switch -qc side main; echo side > b; echo s > s.log; git add -f b s.log; git commit -qm Side
  git switch -q main; echo main > a; git commit -qam Main; git branch -q --set-upstream-to=main topic`;

const NAMES = [
  "a",
  "b",
  "d",
  "d/c",
  "d/e f",
  "link",
  "new",
  "u/v/w",
  "-x",
  "l\nf",
  "caf\xe9",
  "*",
  "s.log",
  "build/o/p",
];

const SET_UP = [
  "add -A",
  "add a",
  "add -N .",
  "stash",
  "stash -u",
  "merge topic",
  "update-index --assume-unchanged b",
  "update-index --skip-worktree a",
];

const ON_REFS = [
  "tag t",
  "tag -d v1",
  "branch x",
  "branch -D topic",
  "branch -m side side/in",
  "branch -f side HEAD",
  "notes add -m note",
  "stash drop",
  "stash clear",
  "branch -u side",
];

const COMPLETING = [
  "commit -m x",
  "commit -am y",
  "commit --amend -m z",
  "rebase --continue",
  "rebase --skip",
  "cherry-pick --continue",
  "merge --continue",
];

const OTHERS =
  `add -A; add -A; add -N .; add -u; rm -f a; rm -r --cached d; rm -rf d; mv -f a b; mv d moved; reset; reset --hard; reset --hard topic;
  reset --hard HEAD~; reset --soft HEAD~; reset --keep side; reset --merge; restore .; restore --staged .; restore --source=topic .;
  checkout -f topic; checkout -m side; checkout topic -- .; checkout --theirs .; switch side; switch main; switch -c fresh; switch --detach;
  switch --orphan empty; switch -f topic; clean -f; clean -fd; clean -fdx; clean -fdX; stash; stash -u; stash -a; stash -k; stash pop; stash apply --index;
  merge topic; merge side; merge --squash side; merge --autostash topic; merge --abort; rebase topic; rebase --autostash side; rebase --apply topic; rebase --abort;
  cherry-pick topic~ topic; cherry-pick --abort; revert HEAD; read-tree -u --reset topic; wipe; update-index --no-assume-unchanged b`.split(
    /;\s+/,
  );

const edit = fc.record({
  name: fc.constantFrom(...NAMES),
  how: fc.constantFrom("write", "write", "write", "executable", "link", "delete"),
});
const command = fc.oneof(
  { weight: 1, arbitrary: fc.constantFrom(...ON_REFS) },
  { weight: 1, arbitrary: fc.constantFrom(...COMPLETING) },
  { weight: 5, arbitrary: fc.constantFrom(...OTHERS) },
);
const setUp = fc.array(fc.oneof({ weight: 3, arbitrary: edit }, { weight: 1, arbitrary: fc.constantFrom(...SET_UP) }), {
  minLength: 3,
  maxLength: 12,
});

let edits = 0;

/** Gives the content, which no other edit has. */
function makeEdit(project: Project, { name, how }) {
  const at = (path: string) => Buffer.concat([Buffer.from(`${project.directory}/`), Buffer.from(path, "latin1")]);
  const parts = name.split("/");
  for (let depth = 1; depth < parts.length; depth++) {
    const parent = at(parts.slice(0, depth).join("/"));
    if (lstatSync(parent, { throwIfNoEntry: false })?.isDirectory() === false) rmSync(parent);
    mkdirSync(parent, { recursive: true });
  }
  const content = `edit-${++edits}-`;
  rmSync(at(name), { recursive: true, force: true });
  if (how === "link") symlinkSync(content, at(name));
  else if (how !== "delete") writeFileSync(at(name), `${content}\n`, { mode: how === "executable" ? 0o777 : 0o666 });
  return how === "delete" ? undefined : content;
}

function projectAfter(actions, more = ":", parent?: string) {
  const wipe = "git config alias.wipe '!git reset -q --hard && git clean -qfd'";
  const project = new Project(`${HISTORY}; ${wipe}; ${more}`, "", parent);
  for (const action of actions) {
    if (typeof action === "string") project.run(["git", ...action.split(" ")]);
    else makeEdit(project, action);
  }
  return project;
}

function isUnderWay({ operation, git }) {
  return (
    Object.keys(operation).some((name) => /^MERGE_HEAD|\//.test(name)) || git.some((line) => / commit \d+$/.test(line))
  );
}

test("every undo and redo gives the very state that there was", () => {
  fc.assert(
    fc.property(setUp, fc.array(command, { minLength: 2, maxLength: 7 }), (actions, commands) => {
      using project = projectAfter(actions);
      const states = [project.fingerprint()];
      for (const line of commands) {
        const before = states.at(-1);
        // That would stay a step of its own, out of the order in which states are counted here.
        if (isUnderWay(before) && ON_REFS.includes(line)) continue;
        project.try(line);
        const after = project.fingerprint();
        const start = states.findLastIndex((state) => !isUnderWay(state));
        const hasMoved = start >= 0 && `${states[start].git.slice(0, 2)}` !== `${after.git.slice(0, 2)}`;
        const completes =
          COMPLETING.includes(line) ||
          /^(merge|rebase|cherry-pick|revert)(?!.*--abort)/.test(line) ||
          (/^(wipe|read-tree)/.test(line) && hasMoved);
        if (isUnderWay(before) && !isUnderWay(after) && completes && start >= 0) states.length = start + 1;
        if (!Bun.deepEquals(after, states.at(-1))) states.push(after);
      }
      for (const [line, wanted] of [
        [":undo", states.toReversed()],
        [":redo", states],
      ] as const) {
        for (const state of wanted.slice(1)) {
          const said = project.do(line);
          expect(project.fingerprint(), said).toEqual(state);
        }
        expect(project.try(line).output).toContain("there is nothing to");
      }
    }),
    runs(10),
  );
});

test("with edits in between, an undo or a redo loses none", () => {
  const reversal = fc.constantFrom(":undo", ":undo", ":undo 1", ":undo 2", ":redo", ":undo -- .");
  fc.assert(
    fc.property(
      setUp,
      fc.array(fc.oneof(command, edit, reversal), { minLength: 8, maxLength: 16 }),
      (actions, events) => {
        using project = projectAfter(actions);
        const onDisk = () =>
          new Set(
            Object.values(filesIn(project.directory))
              .join()
              .match(/edit-\d+-/g),
          );
        let fresh = new Set();
        for (const event of events) {
          if (typeof event !== "string") fresh.add(makeEdit(project, event));
          else if (!event.startsWith(":")) {
            project.try(event);
            fresh = new Set();
          } else {
            const [before, had] = [project.fingerprint(), onDisk()];
            const { status, output } = project.try(event);
            const gone = had.difference(onDisk());
            if (status !== 0) expect(project.fingerprint(), output).toEqual(before);
            expect([...gone.intersection(fresh)], output).toEqual([]);
            if (gone.size === 0) continue;
            const [, verb, number] = /^(Un|Re)did (?:part of )?(\d+)/.exec(output);
            const said = project.do(`${verb === "Un" ? ":redo" : ":undo"} ${number}`);
            expect([...gone.difference(onDisk())], `${output}\n${said}`).toEqual([]);
          }
        }
      },
    ),
    runs(5),
  );
});

const HOOK_NAMES = ["pre-commit", "commit-msg", "post-commit", "post-checkout", "post-merge", "pre-rebase"];
const HOOK_SCRIPTS = [
  "git checkout -q -- .; exit 1",
  "git reset -q --hard",
  "git clean -qfd; exit 1",
  "git stash -qu; exit 1",
  "echo formatted >> a",
];
const hook = fc.record({ name: fc.constantFrom(...HOOK_NAMES), script: fc.constantFrom(...HOOK_SCRIPTS) });

/** What another terminal does while the editor is open. All of its names begin with `their`. */
const THEIR_COMMANDS = [
  "branch their-$$ v1",
  "tag their-$$ v1",
  "branch -f their-branch topic",
  "branch -D their-branch",
  "stash store -m their-$$ $(cat ../stash)",
];
const WAITING = [
  "commit -a",
  "commit --amend",
  "rebase -i --autostash side",
  "merge -e -s ours topic",
  "revert -e HEAD",
  "tag -a t",
  "pull --edit --no-rebase -s ours . side",
];
const FOR_THEM = "git branch their-branch; echo theirs > a; git stash create > ../stash; git restore a";

const IN_SUBMODULE = [
  "submodule update --force",
  "submodule foreach git clean -fd",
  "reset --hard --recurse-submodules",
  "-c submodule.recurse=true checkout -f",
  "submodule deinit -f sub",
  "rm -f sub",
];

const RESPELLING = [
  "mv a A",
  "mv -f b A",
  "mv d/c D/C",
  "mv d x; mv x D",
  "!rm A",
  "!rm -r D",
  "!cp b A",
  "switch -f upper",
  "branch -M topic Topic",
  "branch -D SIDE",
];
const UPPER = `git switch -qc upper; git mv a A; git mv d x; git mv x D; echo n > NEW; git add .; git commit -qm Upper
  git switch -q main`;

const editOf = (...names: string[]) =>
  fc.record({ name: fc.constantFrom(...names), how: fc.constantFrom("write", "write", "delete") });

const editsIn = (value: unknown) => new Set(JSON.stringify(value).match(/edit-\d+-/g));

/** Each line is undone and redone. Then no edit is lost, nothing is beyond `:redo`, and what is theirs has stayed. */
function holdsTheRule(project: Project, lines: string[]) {
  const theirs = () => project.fingerprint().git.flatMap((line) => /their-.*/.exec(line) ?? []);
  const present = () => editsIn([filesIn(project.directory), project.run(["git", "grep", "--cached", "edit-"]).stdout]);
  for (const line of lines) {
    const [had, known] = [present(), project.steps()];
    const { output } = project.try(line);
    const [after, left] = [project.fingerprint(), theirs()];
    const [step] = project.steps();
    if (step === undefined || step === known[0] || /not kept/.test(output)) {
      if (!/not kept/.test(output)) expect([...had.difference(present())], output).toEqual([]);
      continue;
    }
    const number = Number.parseInt(step, 10);
    let said = project.try(`:undo ${number}`);
    if (said.output.includes("takes back the rest of it")) said = project.try(`:undo ${number}`);
    const story = `${line}\n${output}\n${said.output}`;
    if (said.status !== 0) expect(said.output).toContain("stopped at");
    expect(theirs(), story).toEqual(left);
    const elsewhere = `${project.home}/old-${number}-${++edits}`;
    project.try(`:undo --into ${elsewhere} ${number}`);
    const kept = project.has(elsewhere) && said.output.includes("--into") ? editsIn(filesIn(elsewhere)) : new Set();
    expect([...had.difference(present()).difference(kept)], story).toEqual([]);
    if (said.status === 0) project.do(`:redo ${number}`);
    expect(project.fingerprint(), story).toEqual(after);
  }
}

/** An operation that is completed joins earlier steps, which the first test covers. */
const linesOf = (special: string[]) =>
  fc.array(
    fc.oneof(
      { weight: 3, arbitrary: fc.constantFrom(...special) },
      {
        weight: 1,
        arbitrary: fc.constantFrom(...OTHERS.filter((line) => /^(reset|clean|stash|switch|add)/.test(line))),
      },
    ),
    { minLength: 1, maxLength: 3 },
  );

test("the rule holds with hooks, and with another terminal at work", () => {
  const lines = linesOf([...WAITING, "commit -m x", "switch side"]);
  const meanwhile = fc.subarray(THEIR_COMMANDS);
  fc.assert(
    fc.property(setUp, fc.array(hook, { maxLength: 2 }), meanwhile, lines, (actions, hooks, others, typed) => {
      using project = projectAfter(actions, FOR_THEM);
      // A hook's own git commands must not run it again.
      const once = '#!/bin/sh\n[ -z "$IN_HOOK" ] || exit 0; export IN_HOOK=1\n';
      for (const { name, script } of hooks) project.write(`.git/hooks/${name}`, once + script, 0o755);
      const editor = `${once}${others.map((line) => `git ${line}\n`).join("")}grep -q ^pick "$1" || echo Message > "$1"`;
      project.env.GIT_EDITOR = project.write("../editor", editor, 0o755);
      holdsTheRule(project, typed);
    }),
    runs(6),
  );
});

test("the rule holds with a submodule", () => {
  const inside = fc.array(editOf("sub/a", "sub/new", "sub/d/c", "a"), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(inside, linesOf(IN_SUBMODULE), (actions, typed) => {
      using project = projectAfter(actions, WITH_SUBMODULE);
      holdsTheRule(project, typed);
    }),
    runs(3),
  );
});

test.skipIf(lacksFolding)("the rule holds where names fold", () => {
  const spelled = fc.array(editOf("a", "A", "b", "D/c", "d/New", "new", "caf\xc3\xa9"), { minLength: 1, maxLength: 5 });
  fc.assert(
    fc.property(spelled, linesOf(RESPELLING), (actions, typed) => {
      using parent = foldingDirectory();
      using project = projectAfter(actions, UPPER, parent.path);
      holdsTheRule(project, typed);
    }),
    runs(2),
  );
});
