import { existsSync } from "node:fs";
import { gitsh, write } from "./workshop.ts";

export interface Contender {
  readonly argv: string[];
  /** What goes before a git command, and before `echo`. */
  readonly git: string;
  readonly builtin: string;
  /** Any prompt that takes typing, and one that shows the repository's state. */
  readonly prompt: RegExp;
  readonly truePrompt: RegExp;
  readonly scriptArgv: string[];
}

export const GITSH: Contender = {
  argv: [gitsh],
  git: "",
  builtin: ":",
  prompt: /main[?!]/,
  truePrompt: /main!/,
  scriptArgv: [gitsh],
};

function installed(what: string, ...places: (string | null)[]): string {
  const found = places.find((place) => place && existsSync(place));
  if (!found) throw new Error(`the benchmark needs ${what}`);
  return found;
}

/** bash and fish, each with git completion and a prompt that shows dirty and untracked files. */
export function peers(): Contender[] {
  const bashrc = write(
    "bench.bashrc",
    `. ${installed("git's bash completion", "/usr/share/bash-completion/completions/git")}
. ${installed("git-prompt.sh", "/usr/lib/git-core/git-sh-prompt", "/usr/share/git-core/contrib/completion/git-prompt.sh")}
GIT_PS1_SHOWDIRTYSTATE=1 GIT_PS1_SHOWUNTRACKEDFILES=1 PS1='\\W$(__git_ps1)> '
`,
  );
  write(
    ".config/fish/config.fish",
    `set -g fish_greeting
set -g __fish_git_prompt_showdirtystate 1
set -g __fish_git_prompt_showuntrackedfiles 1
function fish_prompt; printf '%s%s> ' (prompt_pwd) (fish_git_prompt); end
`,
  );
  // Or fish would start parsing every manual page in the background.
  write(".local/share/fish/generated_completions/.keep", "");
  const common = { git: "git ", builtin: "", prompt: /main \*%\)>/, truePrompt: /main \*%\)>/ };
  const fish = installed("fish", Bun.which("fish"));
  return [
    { ...common, argv: ["bash", "--rcfile", bashrc], scriptArgv: ["bash"] },
    { ...common, argv: [fish], scriptArgv: [fish] },
  ];
}
