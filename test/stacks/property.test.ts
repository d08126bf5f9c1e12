import { expect, test } from "bun:test";
import fc from "fast-check";
import { runs } from "../support/arbitraries.ts";
import { REMOTE, Stacks } from "./harness.ts";

// Each case builds repositories, so shrinking one would take minutes.
const FEW = { ...runs(15), endOnFailure: true, includeErrorInReport: true };
const TIME_LIMIT_MS = FEW.numRuns * 15_000;

interface Known {
  name: string;
  parent: Known | undefined;
  /** Subjects, oldest first. Each commit has a file of that name. */
  own: string[];
}

/** Writes a script of plain git commands, and remembers each branch's true parent and own commits. */
class Forest {
  branches: Known[] = [];
  lines: string[] = [];
  count = 0;

  commit(branch: Known) {
    const subject = `c${this.count++}`;
    branch.own.push(subject);
    this.lines.push(`to ${branch.name}; add ${subject}`);
  }

  /** `pick` chooses the branch to act on. */
  apply(action: string, pick: number) {
    const branch = this.branches[pick % this.branches.length];
    if (action === "root" || action === "child" || !branch) {
      const parent = action === "child" ? branch : undefined;
      const added = { name: `b${(pick * 7) % 10}-${this.count}`, parent, own: [] };
      this.branches.push(added);
      this.lines.push(`git branch ${added.name} ${parent?.name ?? "main"}`);
      for (let commits = pick % 3; commits >= 0; commits--) this.commit(added);
      return;
    }
    const { name, own, parent } = branch;
    const base = `${name}~${own.length}`;
    if (action === "commit") this.commit(branch);
    else if (action === "amend") this.lines.push(`to ${name}; amend`);
    else if (action === "backup") this.lines.push(`git branch backup${this.count++} ${name}~${pick % own.length}`);
    else if (action === "main") this.lines.push(`to main; add m${this.count++}`);
    else if (action === "rebase") this.lines.push(`git rebase -q --onto ${parent?.name ?? "main"} ${base} ${name}`);
    else if (action === "rename") {
      branch.name = `${name}r`;
      this.lines.push(`git branch -m ${name} ${branch.name}`);
    } else if (own.length > 1 && action === "drop last") {
      own.pop();
      this.lines.push(`to ${name}; git reset -q --hard HEAD^`);
    } else if (own.length > 1) {
      own.shift();
      this.lines.push(`git rebase -q --onto ${base} ${name}~${own.length} ${name}`);
    }
  }

  script() {
    return this.lines.splice(0).join("\n");
  }
}

const actions = (names: string[], minLength: number, maxLength: number) =>
  fc.array(fc.tuple(fc.constantFrom(...names), fc.nat(59)), { minLength, maxLength, size: "max" });
const growth = actions(["root", "child", "child", "child"], 3, 7);
const CHANGES = ["amend", "amend", "commit", "rebase", "drop last", "drop first", "child", "backup", "main", "rename"];

test(
  ":restack gives each branch exactly its own commits on its parent, once, and :undo takes it back",
  () => {
    let moves = 0;
    const property = fc.property(growth, actions(CHANGES, 1, 8), actions(CHANGES, 1, 4), (first, second, third) => {
      using project = new Stacks("", { frozen: true });
      const forest = new Forest();
      for (const round of [[...first, ...second], third]) {
        for (const [action, pick] of round) forest.apply(action, pick);
        project.script(`${forest.script()}\necho staged >> README; git add README; echo unstaged >> README`);
        const [before, tips] = [project.fingerprint(), project.branches()];
        const said = project.says(":restack --all");
        const after = project.branches();
        for (const { name, parent, own } of forest.branches) {
          if (!parent) continue;
          expect(
            [project.subjects(`${parent.name}..${name}`), project.subjects(`${name}..${parent.name}`)],
            `${name}: ${said}`,
          ).toEqual([own.join(" "), ""]);
          delete tips[name];
        }
        expect(after).toMatchObject(tips);
        expect(project.script("git status -s; git stash list")).toBe("MM README");
        expect(project.says(":restack --all")).toEqual(["Nothing to restack"]);
        expect(project.branches()).toEqual(after);
        if (said[0] !== "Nothing to restack") {
          moves += said.length;
          project.do(":undo");
          expect(project.fingerprint()).toEqual(before);
          project.do(":redo");
        }
        project.script("git reset -q --hard");
      }
    });
    fc.assert(property, FEW);
    expect(moves).toBeGreaterThan(15);
  },
  TIME_LIMIT_MS,
);

const SPOILERS: Record<string, (file: string) => string> = {
  "white space": (file) => `sed 's/$/ /' ${file} > ../new; cat ../new > ${file}; git commit -qa --amend --no-edit`,
  mode: (file) => `chmod +x ${file}; git commit -qa --amend --no-edit`,
  "one commit more": (file) => `add ${file}-more`,
};

const fate = fc.record({
  how: fc.constantFrom("merge", "rebase", "squash", "squash", "close", "open"),
  spoiler: fc.constantFrom("", "", "", "", ...Object.keys(SPOILERS)),
});

test(
  ":sync deletes the branches that were merged whole, and no other",
  () => {
    const seen = { deleted: 0, kept: 0 };
    const property = fc.property(
      growth,
      fc.array(fate, { minLength: 7, maxLength: 7 }),
      fc.nat(),
      (grown, fates, pick) => {
        const forest = new Forest();
        for (const [action, index] of grown) forest.apply(action, index);
        const { branches } = forest;
        using project = new Stacks(`${REMOTE}\n${forest.script()}\npublish --all`, { frozen: true });
        // A branch lands only after its parent has.
        const landed = new Set<Known | undefined>([undefined]);
        const going = new Set<Known>();
        for (const [index, branch] of branches.entries()) {
          const { name, own, parent } = branch;
          const { how } = fates[index];
          // An amended child would conflict with its own first version as it moved onto main.
          const spoiler = parent && fates[index].spoiler ? "one commit more" : fates[index].spoiler;
          if (how === "open") continue;
          if (how === "close" || !landed.has(parent)) {
            project.script(`forge 'close ${name}'`);
            continue;
          }
          const range = `origin/${name}~${own.length}..origin/${name}`;
          const merge = {
            merge: `git merge -q --no-ff origin/${name}`,
            rebase: `git cherry-pick ${range}`,
            squash: `git cherry-pick -n ${range}; git commit -qm Squash`,
          }[how];
          project.script(`forge 'add before${index}; ${merge}; add after${index}; close ${name}'`);
          landed.add(branch);
          if (!spoiler) going.add(branch);
          else project.script(`to ${name}; ${SPOILERS[spoiler](own.at(-1))}`);
          if (spoiler === "one commit more") own.push(`${own.at(-1)}-more`);
        }
        project.script(`to ${branches[pick % branches.length].name}`);

        const before = project.local();
        const said = project.says(":sync");
        const after = project.branches();
        for (const branch of branches) {
          const { name, own } = branch;
          expect(name in after, `${name}: ${said}`).toBe(!going.has(branch));
          seen[name in after ? "kept" : "deleted"]++;
          if (!(name in after)) continue;
          // Nothing of its own is lost, and nothing of a deleted branch is left under it.
          const kept = project.script(`git ls-tree --name-only ${name}`).split("\n");
          expect(kept).toEqual(expect.arrayContaining(own));
          const ahead = project.subjects(`origin/main..${name}`).split(" ");
          expect(
            ahead.filter((subject) => [...going].some((gone) => gone.own.includes(subject))),
            `${name}: ${said}`,
          ).toEqual([]);
        }
        if (Bun.deepEquals(project.local(), before)) return;
        project.do(":undo");
        expect(project.local()).toEqual(before);
      },
    );
    fc.assert(property, FEW);
    expect(Math.min(seen.deleted, seen.kept)).toBeGreaterThan(8);
  },
  TIME_LIMIT_MS,
);
