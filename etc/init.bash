# Lets gitsh undo what is typed in bash. At the end of ~/.bashrc: eval "$(gitsh --init bash)"
type undo >/dev/null 2>&1 || function undo { command gitsh -c ':undo $@' "$@"; }
type redo >/dev/null 2>&1 || function redo { command gitsh -c ':redo $@' "$@"; }

# Climbs by "..", since $PWD may lead through a symbolic link.
__gitsh_find_root() {
  local directory=.
  __gitsh_root=
  until [[ -n ${GIT_DIR-} || -e $directory/.git ]]; do
    [[ -d $directory/.. && ! $directory -ef $directory/.. ]] || return 0
    directory=$directory/..
  done
  __gitsh_root=$(builtin cd -P "$directory" 2>/dev/null && builtin pwd) || :
}

# In a sub-shell, which also keeps $BASH_REMATCH.
__gitsh_only_reads() (
  readers='@READERS@'
  [[ $1 =~ $readers && $1 != *--output* ]]
)

__gitsh_checkpoint() (
  builtin cd "$__gitsh_root" 2>/dev/null && command gitsh --notices --checkpoint "$@" </dev/null >&2
  :
)

__gitsh_begin() {
  local name=$1
  if [[ $name == ' '* ]]; then
    name=${name#"${name%%[![:space:]]*}"}
    name=${name%%[[:space:]=]*}
  fi
  __gitsh_checkpoint "${name:0:4096}"
}

# __gitsh_state is 0 with nothing to do, 1 before the line is read, 2 if history lacks the line, and 3 in a step.
__gitsh_end() {
  local status=$?
  [[ $__gitsh_state != 3 ]] || __gitsh_checkpoint
  __gitsh_state=0
  return "$status"
}

__gitsh_last_entry() { HISTTIMEFORMAT='' builtin history 1; }

# Prints the next state.
__gitsh_read_line() {
  local entry
  entry=$(__gitsh_last_entry)
  if [[ $entry == "$__gitsh_entry" ]]; then
    echo $((__gitsh_state == 3 ? 3 : 2))
  elif __gitsh_only_reads "${entry#*[0-9][ *] }"; then
    echo $((__gitsh_state == 3 ? 3 : 0))
  else
    __gitsh_begin "${entry#*[0-9][ *] }"
    echo 3
  fi
}

# A line that history lacks, being private or a repeat, is judged command by command. The argument only keeps $_.
__gitsh_debug() {
  local status=$? typed=$BASH_COMMAND
  [[ $__gitsh_state == [12] && $typed != __gitsh_* && -z ${COMP_LINE-}${READLINE_POINT-} ]] || return "$status"
  [[ $BASH_SUBSHELL == 0 ]] || return "$status"
  [[ $__gitsh_state == 2 ]] || __gitsh_state=$(__gitsh_read_line)
  if [[ $__gitsh_state == 2 ]] && ! __gitsh_only_reads "$typed"; then
    __gitsh_state=3
    [[ $typed == "${__gitsh_entry#*[0-9][ *] }" ]] || typed=" $typed"
    __gitsh_begin "$typed"
  fi
  return "$status"
}

__gitsh_in_repository() {
  __gitsh_status=$?
  # Again, in case an assignment to PROMPT_COMMAND has replaced its first element.
  __gitsh_end || :
  __gitsh_find_root
  [[ -n $__gitsh_root ]]
}

# Takes what `trap -p DEBUG` prints, which a function cannot ask for itself.
__gitsh_await_line() {
  local keep=': "$_"' hook='${__gitsh_root:+${__gitsh_root:0:0*(__gitsh_state=$(__gitsh_read_line))}}'
  eval "set -- $1"
  [[ ${3-} == *__gitsh_debug* ]] || trap -- '__gitsh_debug "$_" && : "$_"'$'\n'"${3:-$keep}" DEBUG
  __gitsh_entry=$(__gitsh_last_entry)
  # Unlike the trap, PS0 comes before a line that starts with a sub-shell too.
  if ((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 404)) && shopt -q promptvars; then
    [[ ${PS0-} == *"$hook"* ]] || PS0=${PS0-}$hook
  else
    __gitsh_state=1
  fi
}

__gitsh_restore_status() { return "$__gitsh_status"; }

__gitsh_preexec() {
  __gitsh_find_root
  if [[ -n $__gitsh_root ]] && ! __gitsh_only_reads "$1"; then
    __gitsh_state=3
    __gitsh_begin "$1"
  fi
}

__gitsh_install() {
  # "&&" hands on a failure without setting off an ERR trap.
  local first='__gitsh_end "$_" && : "$_"'
  local last='__gitsh_in_repository && __gitsh_await_line "$(trap -p DEBUG)"; __gitsh_restore_status && __gitsh_status=0'
  __gitsh_state=${__gitsh_state-0} __gitsh_root=${__gitsh_root-}
  if [[ "${PROMPT_COMMAND[*]-} ${precmd_functions[*]-}" == *__gitsh_end* ]]; then
    return
  elif [[ -n ${bash_preexec_imported-}${__bp_imported-} ]]; then
    preexec_functions+=(__gitsh_preexec)
    precmd_functions+=(__gitsh_end)
  elif ((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 501)); then
    # Each element gets the line's own $PIPESTATUS.
    PROMPT_COMMAND=("$first" ${PROMPT_COMMAND[@]+"${PROMPT_COMMAND[@]}"} "$last")
  else
    PROMPT_COMMAND=$first$'\n'${PROMPT_COMMAND-}$'\n'$last
  fi
}
__gitsh_install
