import { findProgram, statOf } from "../../process/lookup.ts";
import type { OtherShell } from "./other-shell.ts";

const DATA_DIRECTORIES: readonly string[] = ["/opt/homebrew/share", "/usr/local/share", "/usr/share"];

// Does what bash does at a Tab. It prints the function's options, and then its replies, with a slash after a directory.
const SCRIPT = `
exec 3>&1 >/dev/null
. "$1"; shift
program=\${1##*/}
complete -p -- "$program" || _comp_load "$program" || __load_completion "$program"
_gitsh_options=$(complete -p -- "$program")
[[ $_gitsh_options =~ -F\\ ([^ ]+) ]] || exit
completer=\${BASH_REMATCH[1]}
compopt() { local IFS=' '; _gitsh_options="$_gitsh_options $*"; }
COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)) COMP_LINE="$*" COMP_WORDBREAKS=' =' COMP_TYPE=9 COMP_KEY=9
COMP_POINT=\${#COMP_LINE}
"$completer" "$1" "\${COMP_WORDS[COMP_CWORD]}" "\${COMP_WORDS[COMP_CWORD - 1]}" 3>&-
printf '%s\\n' "$_gitsh_options" >&3
for reply in "\${COMPREPLY[@]}"; do
  [[ $_gitsh_options == *'-o filenames'* && -d $reply ]] && reply=\${reply%/}/
  printf '%s\\n' "$reply" >&3
done`;

export const bashCompletion: OtherShell = {
  command({ env, cwd }, words) {
    const bash = findProgram("bash", env, cwd);
    const library = [...(env.XDG_DATA_DIRS?.split(":") ?? []), ...DATA_DIRECTORIES]
      .map((directory) => `${directory}/bash-completion/bash_completion`)
      .find((path) => path.startsWith("/") && statOf(path));
    return bash?.executable && library
      ? [bash.path, "--noprofile", "--norc", "-c", SCRIPT, "bash", library, ...words]
      : undefined;
  },

  read([options = "", ...replies], typed) {
    const addsNoSpace = options.lastIndexOf("-o nospace") > options.lastIndexOf("+o nospace");
    // Bash replaces only what follows an equals sign.
    const lead = typed.slice(0, typed.lastIndexOf("=") + 1);
    return replies.toSorted().map((reply) => ({
      name: (reply.startsWith(lead) ? "" : lead) + reply.trimEnd(),
      description: "",
      continues: /[/=]$/.test(reply) || (addsNoSpace && /[^\w ]$/.test(reply)),
    }));
  },
};
