import { Project } from "../undo/harness.ts";

/**
 * For set-up scripts. `add` commits a file for each name, `on` starts a branch, and `amend` changes the last file.
 * `forge` runs a script in someone else's clone, on `main`, and pushes that.
 */
const VERBS = `
  add() { for file; do echo "$file" > "$file"; git add "$file"; git commit -qm "$file"; done; }
  on() { git switch -qc "$@"; }
  to() { git switch -q "$@"; }
  amend() { echo more >> "$(git log -1 --format=%s)"; git commit -qa --amend --no-edit; }
  publish() { git push -qfu origin "$@"; }
  forge() (cd ../forge; git fetch -qp; to main; git merge -q --ff-only; eval "$1"; git push -q origin main)
  squash() { git merge -q --squash "origin/$1"; git commit -qm "Squash $1"; }
  close() { git push -q origin --delete "$@"; }
`;

export const REMOTE = `git init -q --bare ../remote.git; git remote add origin ../remote.git; publish main
  git clone -q ../remote.git ../forge; git -C ../forge config user.email bob@example.com`;

/** `parser`, `printer` and `docs`, each built on the one before. */
export const STACK = "on parser; add p1 p2; on printer; add r1 r2; on docs; add d1; to parser";

export class Stacks extends Project {
  /** With `frozen`, all commits and reflog entries have the same time. */
  constructor(setUp = "", { frozen = false, init = "" } = {}) {
    super("", init);
    const now = `@${Math.ceil(Date.now() / 1000)} +0000`;
    if (frozen) Object.assign(this.env, { GIT_AUTHOR_DATE: now, GIT_COMMITTER_DATE: now });
    this.run(["git", "config", "--global", "advice.detachedHead", "false"]);
    this.script(setUp);
  }

  script(script: string) {
    return this.sh(`${VERBS}\n${script}`).trimEnd();
  }

  /** Oldest first. */
  subjects(range: string) {
    return this.script(`git log --reverse --format=%s ${range} --`).replaceAll("\n", " ");
  }

  branches() {
    const lines = this.script("git for-each-ref --format='%(refname:lstrip=2) %(objectname)' refs/heads");
    return Object.fromEntries(lines.split("\n").map((line) => line.split(" ")));
  }

  /** The fingerprint without what a fetch changes, which `:undo` leaves. */
  local() {
    const fingerprint = this.fingerprint();
    return { ...fingerprint, git: fingerprint.git.filter((line) => !line.startsWith("refs/remotes/")) };
  }

  /** What the line prints, with hashes as `HASH` and the home directory as `~`. */
  says(line: string, status = 0) {
    const result = this.try(line);
    if (result.status !== status) throw new Error(`${line} gave ${result.status}:\n${result.output}`);
    return result.output
      .replaceAll(this.home, "~")
      .replace(/\b[0-9a-f]{7,}\b/g, "HASH")
      .split("\n");
  }
}
