# Lets gitsh undo what is typed in zsh. In ~/.zshrc: eval "$(gitsh --init zsh)"
whence undo >/dev/null || function undo { command gitsh -c ':undo $@' "$@"; }
whence redo >/dev/null || function redo { command gitsh -c ':redo $@' "$@"; }

__gitsh_checkpoint() {
  (builtin cd -q "$__gitsh_root" 2>/dev/null && command gitsh --notices --checkpoint "$@" </dev/null) || :
}

# $1 is the line as typed, and $3 has its aliases expanded.
__gitsh_begin() {
  emulate -L zsh
  local name=${1:-$3} directory=${PWD:A} readers='@READERS@' MATCH MBEGIN MEND match mbegin mend
  [[ $3 =~ $readers && $3 != *--output* ]] && return 0
  until [[ -n $GIT_DIR || -e $directory/.git ]]; do
    [[ $directory == ${directory:h} ]] && return 0
    directory=${directory:h}
  done
  [[ $name == ' '* ]] && name=${${name#"${name%%[^[:space:]]*}"}%%[[:space:]=]*}
  typeset -g __gitsh_root=$directory
  __gitsh_checkpoint "${name[1,4096]}"
}

__gitsh_end() {
  emulate -L zsh
  [[ -z $__gitsh_root ]] || __gitsh_checkpoint
  typeset -g __gitsh_root=
}

autoload -Uz add-zsh-hook
add-zsh-hook preexec __gitsh_begin
add-zsh-hook precmd __gitsh_end
