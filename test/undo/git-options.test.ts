import { expect, test } from "bun:test";
import { knowsOptions } from "../../src/undo/effects/git-options.ts";
import { Sandbox } from "../support/sandbox.ts";

test.each([
  [true, "status", []],
  [true, "credential", ["fill"]],
  [true, "write-tree", ["--prefix=a/"]],
  [true, "status", ["-sb", "--porcelain=v2", "-h", "--help"]],
  [true, "diff", ["--staged", "--stat=80", "-U5", "--no-index"]],
  [true, "log", ["--oneline", "-3", "--format=%h %s", "--no-walk", "--name-only", "--decorate"]],
  [true, "stage", ["--intent-to-add"]],
  [true, "stash", ["list", "--date=iso"]],
  [true, "bisect", ["start", "--term-old=fast"]],
  [true, "am", ["--3way"]],
  [true, "commit", ["--no-verify", "--verify", "--no-amend"]],
  [true, "commit", ["--amen", "--no-ed"]],
  [true, "commit", ["-m", "- fix it", "-m", "-- two words", "-m", "--two words", "-m", "---", "-mfix it"]],
  [true, "checkout", ["-"]],
  [true, "add", ["--", "--shred", "-Z"]],
  [true, "log", ["--end-of-options", "--shred"]],
  [false, "shred", []],
  [false, "stat", []],
  [false, "", []],
  [false, "@diff", []],
  [false, "status", ["--shred"]],
  [false, "status", ["--shred=two words"]],
  [false, "status", ["--no-shred"]],
  [false, "status", ["--shorter"]],
  [false, "status", ["--oneline"]],
  [false, "status", ["-Z"]],
  [false, "status", ["-o"]],
  [false, "add", ["file", "--shred", "--"]],
])("knowsOptions is %p for %p %j", (known, command, args) => {
  expect(knowsOptions(command, args)).toBe(known);
});

const version = /\d+\.\d+/.exec(Bun.spawnSync(["git", "--version"]).stdout.toString())?.[0];
const isNewer = Bun.semver.order(`${version}.0`, "2.56.0") > 0;
if (isNewer) console.warn(`etc/git-options was not compared with git ${version}, which is newer than it.`);

test.skipIf(isNewer)("every option that the installed git would complete is known", () => {
  using sandbox = new Sandbox();
  const words = (...args: string[]) => sandbox.run(["git", ...args]).stdout.match(/\S+/g) ?? [];
  const offered = (...args: string[]) => words(...args, "--git-completion-helper-all");
  const pairs = words("--list-cmds=parseopt")
    .filter((command) => !command.includes("--"))
    .flatMap((command) =>
      offered(command)
        .flatMap((word) => (word.startsWith("-") ? word : offered(command, word)))
        .filter((word) => word.startsWith("--"))
        .map((option) => [command, option]),
    );
  expect(pairs).toContainEqual(["commit", "--amend"]);
  expect(pairs.filter(([command, option]) => !knowsOptions(command, [option]))).toEqual([]);
});
