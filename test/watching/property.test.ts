import { expect, test } from "bun:test";
import fc from "fast-check";
import { runs } from "../support/arbitraries.ts";
import { filesIn } from "../undo/harness.ts";
import { Watched } from "./harness.ts";

const HISTORY = `mkdir d; for f in a b d/c; do echo $f > $f; done; git add .; git commit -qm Base
  git switch -qc topic; echo topic > a; echo n > n; git add .; git commit -qm Topic; git switch -q main`;

const GIT =
  `add -A; add a; commit -qm x; commit -qam y; commit -q --amend -m z; reset -q; reset --hard; reset --hard topic; restore .;
  clean -fd; stash; stash -u; stash pop; stash drop; switch topic; switch main; switch -f topic; branch -D topic; tag t; rm -f b;
  mv -f a b`.split(/;\s+/);

const PROGRAMS = [
  "rm -f a",
  "rm -rf d u",
  "mv n b",
  "cp a u/v",
  "echo TEXT > a",
  "echo TEXT >> n",
  "sh -c 'echo TEXT > b; rm -f n'",
  "sh -c 'git checkout -q -- .'",
];

const OPERATIONS = ["git merge topic", "git merge --abort", "git rebase --autostash topic", "git rebase --abort"];

const oneOf = (kind: string, lines: string[]) => fc.constantFrom(...lines).map((line) => ({ kind, line }));
const edits = ["a", "b", "d/c", "n", "u/v"].map((name) => `mkdir -p d u; echo TEXT > ${name}`);
const event = fc.oneof(
  { weight: 3, arbitrary: oneOf("typed", GIT) },
  {
    weight: 2,
    arbitrary: oneOf(
      "typed",
      PROGRAMS.map((line) => `!${line}`),
    ),
  },
  { weight: 4, arbitrary: oneOf("elsewhere", edits) },
  { weight: 2, arbitrary: oneOf("elsewhere", [...GIT.map((line) => `git ${line}`), ...PROGRAMS]) },
  { weight: 3, arbitrary: oneOf("look", [""]) },
  { weight: 1, arbitrary: oneOf("elsewhere", OPERATIONS) },
  { weight: 1, arbitrary: oneOf("undo", [":undo"]) },
  { weight: 1, arbitrary: oneOf("reversal", [":redo", ":undo 1", ":undo 2", ":undo 3 -- a", ":undo --to 2"]) },
);

const textsIn = (text: unknown) => new Set(JSON.stringify(text).match(/text-\d+-/g));

/** The files, index entries and refs in which two fingerprints differ. */
function differences(one, other) {
  const things = ({ git, files }) => new Set([...git, ...Object.entries(files).map(([name, is]) => `${is}\t${name}`)]);
  const nameOf = (thing: string) => /\t(.*)$/.exec(thing)?.[1] ?? /^refs\/tags\/\S+/.exec(thing)?.[0] ?? "other refs";
  return new Set(Array.from(things(one).symmetricDifference(things(other)), nameOf));
}

test("all that was seen can be had back, --to gives the very state, and :undo keeps to the newest typed step", () => {
  fc.assert(
    fc.property(fc.array(event, { minLength: 8, maxLength: 16 }), (events) => {
      using project = new Watched(HISTORY);
      const typed = [];
      let [seen, isUnseen] = [new Set<string>(), false];
      for (const [at, { kind, line: template }] of events.entries()) {
        const line = template.replace("TEXT", `text-${at}-`);
        if (kind === "elsewhere") {
          project.run(["sh", "-c", line]);
          isUnseen = true;
          continue;
        }
        const [before, { next, steps }] = [project.fingerprint(), project.log];
        const undoable = steps.filter(({ undone }) => undone !== true).map(({ number }) => number);
        const { status, output } = kind === "look" ? { status: 0, output: `${project.look()}` } : project.try(line);
        const after = kind === "look" ? before : project.fingerprint();
        seen = seen.union(textsIn(before.files).difference(textsIn(kind === "typed" ? after.files : "")));
        const step = project.log.steps.find((each) => each.number >= next && !each.kind);
        if (kind === "typed") expect(step !== undefined, line).toBe(!Bun.deepEquals(before, after));
        isUnseen &&= kind === "typed" && !line.startsWith("!sh");
        if (step) typed.push({ number: step.number, before, isUnseen, changed: differences(before, after) });
        if (kind !== "undo") continue;
        const newest = status === 0 ? typed.findLast(({ number }) => undoable.includes(number)) : undefined;
        expect([...differences(before, after).difference(newest?.changed ?? new Set())], output).toEqual([]);
        if (newest) expect(output).toStartWith(`Undid ${newest.number}:`);
      }

      const end = project.fingerprint();
      for (const target of typed) {
        const said = project.do(`:undo --to ${target.number}`);
        // A command looks only at what it can change, so other files are known as the last look saw them.
        const unknown = target.isUnseen && { files: undefined };
        expect({ ...project.fingerprint(), ...unknown }, said).toEqual({ ...target.before, ...unknown });
        if (said.startsWith("Went")) project.do(":undo");
        expect(project.fingerprint(), said).toEqual(end);
      }

      project.look();
      project.sh("mkdir ../out");
      const reads = project.log.steps.flatMap(({ number, undone }) => [
        `:undo --into ../out/${number} ${number} || :echo`,
        ...(undone ? [`:undo --show ${number} > ../out/${number}.diff`] : []),
      ]);
      project.gitsh(["-c", reads.join("\n")]);
      const inGit = project.sh("git log --all -p -m; git log -g -p -m refs/stash -- 2>&1 || :; git diff --cached");
      const stashed = project.sh("for s in $(git stash list --format=%H); do git log -p -m $s; done");
      expect([...seen.difference(textsIn([end.files, filesIn(project.path("../out")), inGit, stashed]))]).toEqual([]);
    }),
    { ...runs(3), includeErrorInReport: true },
  );
});
