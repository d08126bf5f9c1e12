# Lets gitsh undo what is typed in fish. In ~/.config/fish/config.fish: gitsh --init fish | source
if not type -q undo
    function undo --description 'Take back the last step'
        command gitsh -c ':undo $@' $argv
    end
end
if not type -q redo
    function redo --description 'Take back the last undo'
        command gitsh -c ':redo $@' $argv
    end
end

# fish has no sub-shell to change directory in.
function __gitsh_checkpoint
    command sh -c 'cd "$0" 2>/dev/null && exec gitsh --notices --checkpoint "$@"' $__gitsh_root $argv </dev/null
end

function __gitsh_begin --on-event fish_preexec
    set -l name $argv[1]
    if string match -qr -- '@READERS@' $name; and not string match -q -- '*--output*' $name
        return
    end
    set -l directory (builtin pwd -P 2>/dev/null | string collect)
    while test -z "$GIT_DIR"; and not test -e "$directory/.git"
        set directory (string match -r -- '(?s)^.+(?=/)' $directory | string collect); or return 0
    end
    if string match -q -- ' *' $name
        set name (string match -r -- '[^\s=]+' $name)
    end
    set -g __gitsh_root $directory
    __gitsh_checkpoint (string sub -l 4096 -- $name | string collect)
end

function __gitsh_end --on-event fish_postexec
    if set -q __gitsh_root
        __gitsh_checkpoint
        set -e __gitsh_root
    end
end
