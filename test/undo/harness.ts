import { expect } from "bun:test";
import { existsSync, lstatSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { Sandbox } from "../support/sandbox.ts";

const OPERATION =
  /^(MERGE_(HEAD|MSG|MODE|AUTOSTASH)|SQUASH_MSG|(CHERRY_PICK|REVERT|REBASE)_HEAD|rebase-merge|rebase-apply|sequencer)$/;

export const gitVersion = /\d+\.\d+\.\d+/.exec(Bun.spawnSync(["git", "--version"]).stdout.toString())[0];
export const hasGit = (version: string) => Bun.semver.order(gitVersion, `${version}.0`) >= 0;
export const hasReftable = hasGit("2.45");

/** Every file under a directory, by its name's bytes, with its permissions and content. */
export function filesIn(directory: string, keep = (name: string) => name !== ".git") {
  const files: Record<string, string> = {};
  const visit = (name: string) => {
    const path = Buffer.concat([Buffer.from(`${directory}/`), Buffer.from(name, "latin1")]);
    const stats = lstatSync(path);
    if (stats.isSymbolicLink()) files[name] = `-> ${readlinkSync(path, "latin1")}`;
    else if (stats.isFile()) files[name] = `${(stats.mode & 0o777).toString(8)} ${readFileSync(path, "latin1")}`;
    else if (stats.isDirectory()) for (const child of readdirSync(path, "latin1")) visit(`${name}/${child}`);
  };
  for (const name of readdirSync(directory, "latin1").filter(keep)) visit(name);
  return files;
}

/** A sandbox in which scripts record their steps. Declare it with `using`. */
export class Project extends Sandbox {
  constructor(setUp = "", init = "", parent?: string) {
    super({ repository: false, env: { GIT_EDITOR: "true" }, parent });
    this.sh(`git config --global gitsh.undo always; git config --global gc.auto 0; git init -q --template= ${init}
      echo hello > README; git add README; git commit -qm First; ${setUp || ":"}`);
  }

  /** All that the line prints, whatever its status. */
  try(line: string, cwd = ".") {
    const { status, stdout, stderr } = this.gitsh(["-c", line], { cwd });
    return { status, output: (stdout + stderr).trimEnd() };
  }

  /** A line that must succeed. */
  do(line: string, cwd = ".") {
    const { status, output } = this.try(line, cwd);
    if (status !== 0) throw new Error(`${line} gave ${status}:\n${output}`);
    return output;
  }

  /** A line that must fail and change nothing. */
  refused(line: string, cwd = ".") {
    const before = this.fingerprint(cwd);
    const { status, output } = this.try(line, cwd);
    expect({ status, output }).toEqual({ status: 1, output });
    expect(this.fingerprint(cwd)).toEqual(before);
    return output;
  }

  /** Runs a line that changes something, and goes back, forward and back again. Gives what the line printed. */
  roundTrip(line: string, cwd = ".") {
    const state = () => ({ ...this.fingerprint(cwd), origHead: this.origHead(cwd) });
    const before = state();
    const { output } = this.try(line, cwd);
    const after = state();
    expect({ ...after, origHead: before.origHead }, output).not.toEqual(before);
    for (const [command, wanted] of [
      [":undo", before],
      [":redo", after],
      [":undo", before],
    ] as const) {
      const said = this.do(command, cwd);
      expect(state(), said).toEqual(wanted);
    }
    return output;
  }

  /** Apart from the fingerprint, since a command that changes only this makes no step. */
  origHead(cwd = ".") {
    return this.run(["git", "rev-parse", "-q", "--verify", "ORIG_HEAD"], { cwd }).stdout;
  }

  has(name: string) {
    return existsSync(this.path(name));
  }

  /** The steps as `NUMBER LINE`, newest first. */
  steps(cwd = ".") {
    const lines = this.do(":undo --list", cwd).split("\n").filter(Boolean);
    return lines.map((line) => line.replace(/ +\d+ \w+ ago {2}/, " ").replace(/ {2}\([^(]*$/, ""));
  }

  /** All that a step can hold, by git and the file system alone. */
  fingerprint(cwd = ".") {
    const script = `git rev-parse --absolute-git-dir --is-bare-repository; git symbolic-ref -q HEAD; git rev-parse -q --verify HEAD
      git for-each-ref --format='%(refname) %(objectname) %(symref)'
      git log -g --date=raw --format='%H %gd %gn %gs' refs/stash -- 2>/dev/null
      git config --local --get-regexp '^(branch|remote)\\.' | sort -s -k1,1
      git ls-files --stage -v; git diff-files --diff-filter=A --name-only
      printf 'CHERRY_PICK_HEAD\\nREVERT_HEAD\\n' | git cat-file --batch-check`;
    const [gitDir, bare, ...lines] = this.run(["sh", "-c", script], { cwd }).stdout.split("\n");
    return {
      git: lines,
      operation: filesIn(gitDir, (name) => OPERATION.test(name)),
      files: bare === "true" ? {} : filesIn(this.path(cwd)),
    };
  }
}

/** `topic` and `main` each change `README` in their own way, and `topic` adds two files in later commits. */
export const DIVERGED = `git switch -qc topic; echo topic > README; git commit -qam Topic
  echo one > one; git add one; git commit -qm One; echo two > two; git add two; git commit -qm Two
  git switch -q main; echo main > README; git commit -qam Main`;

export const WITH_REMOTE = `git init -q --bare ../remote.git; git remote add origin ../remote.git
  git push -qu origin main; git remote set-head origin main`;

export const WITH_SUBMODULE = `git clone -q . ../lib; git -c protocol.file.allow=always submodule -q add ../lib sub
  git commit -qm Sub`;
