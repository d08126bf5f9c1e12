import { createShell } from "../../src/cli/create-shell.ts";
import { createCompleter } from "../../src/completion/complete.ts";
import { Scope } from "../../src/expansion/scope.ts";
import { Sandbox } from "../support/sandbox.ts";

/** Marks the cursor in a line. Without it, the cursor is at the end. */
export const CURSOR = "▌";

/** A sandbox with one interactive shell's completer in it. */
export class Tabs extends Sandbox {
  warnings: string[] = [];
  completer = createCompleter((message) => this.warnings.push(message));
  shell = {
    ...createShell({ task: { kind: "default" }, args: [] } as never, true),
    scope: new Scope(this.directory, this.env),
  };

  /** Hashes are candidates too, so they must be the same in every run. */
  constructor({ repository = true, env = {} as Record<string, string> } = {}) {
    const date = "2020-01-01T00:00:00Z";
    super({ repository, env: { GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date, ...env } });
  }

  complete(line: string, { ignoreCase = false, signal = new AbortController().signal, ...rest } = {}) {
    const cursor = line.includes(CURSOR) ? line.indexOf(CURSOR) : line.length;
    return this.completer.complete(this.shell, { text: line.replace(CURSOR, ""), cursor, ignoreCase, signal, ...rest });
  }

  /** Those that continue what is typed, as `--complete` gives them. */
  async words(line: string) {
    return [...(await this.complete(line, { prefixesOnly: true })).words];
  }

  /** Sorted, and joined by spaces. */
  async offered(line: string) {
    return (await this.words(line)).sort().join(" ");
  }

  async descriptions(line: string) {
    const { words, describe } = await this.complete(line);
    const descriptions = await describe([...words.keys()]);
    return Object.fromEntries(words.map((word, index) => [word, descriptions[index]]));
  }

  /** The line after one Tab. */
  async press(line: string, options = {}) {
    const { candidates, start, end, commonPrefix, replacement, isGuess } = await this.complete(line, options);
    const text = line.replace(CURSOR, "");
    const inserted = candidates.length === 1 && !isGuess ? replacement(0) : commonPrefix;
    return inserted === undefined ? text : text.slice(0, start) + inserted + text.slice(end);
  }
}

/** A repository with something of every kind to offer. */
export function furnished() {
  const tabs = new Tabs();
  tabs.sh(`
    mkdir -p src/deep docs
    for file in clean edited staged gone src/clean src/edited src/deep/edited docs/guide; do echo 1 > $file; done
    echo '*.log' > .gitignore
    git add . && git commit -qm Second --author 'Bo Li <bo@example.com>'
    git tag v1 && git branch topic HEAD~
    git remote add origin https://example.com/origin.git && git remote add fork https://example.com/fork.git
    for ref in origin/main origin/far fork/near; do git update-ref refs/remotes/$ref HEAD; done
    git symbolic-ref refs/remotes/origin/HEAD refs/remotes/origin/main
    echo 2 > clean && git stash push -qm 'Half done'
    git worktree add -q --detach ../linked
    for file in edited staged src/edited src/deep/edited; do echo 22 > $file; done
    git add staged && rm gone
    mkdir -p fresh/inner && touch new fresh/one fresh/inner/two debug.log
    rm -f .git/ORIG_HEAD`);
  return tabs;
}
