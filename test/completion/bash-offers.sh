# Prints what git's own completion script ($1) offers, as "LINE<tab>WORD": the subcommands and long options of each
# porcelain command, and the long options of each subcommand.
source "$1"

offers() {
  COMP_WORDS=(git "$@")
  COMP_CWORD=$#
  COMPREPLY=()
  __git_wrap__git_main </dev/null >/dev/null 2>&1
  for word in "${COMPREPLY[@]% }"; do
    [[ $word == *... ]] || printf '%s\t%s\n' "$*" "$word"
  done
}

offers --
for command in $(git --list-cmds=list-mainporcelain,list-complete) rerere; do
  offers "$command" --
  offers "$command" --no-
  case $command in
  bisect | bundle | maintenance | notes | reflog | remote | rerere | sparse-checkout | stash | submodule | worktree)
    offers "$command" "" >/dev/null
    for subcommand in "${COMPREPLY[@]% }"; do
      [[ $subcommand == -* ]] && continue
      printf '%s \t%s\n' "$command" "$subcommand"
      offers "$command" "$subcommand" --
      offers "$command" "$subcommand" --no-
    done
    ;;
  esac
done
