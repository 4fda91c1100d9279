# shellcheck shell=bash
# Completes the words of `latchkey` in bash. `make install` fills in the table from the command's parsers.
#
# The key "latchkey run" holds the operands of `run`, "latchkey run -" its options, and "latchkey run --file" the values
# of that option. @files, @sources and @built-ins stand for names of those kinds.
declare -gA _latchkey_words=()

_latchkey_offer() {
    local current=$1 choices word
    read -ra choices <<<"$2"
    for word in "${choices[@]}"; do
        case $word in
        @built-ins) _latchkey_offer "$current" "${_latchkey_words[$word]}" ;;
        @files | @sources)
            compopt -o filenames 2>/dev/null
            while IFS= read -r path; do
                [[ $word == @files || -d $path || $path == *.[ci] ]] && COMPREPLY+=("$path")
            done < <(compgen -f -- "$current")
            ;;
        "$current"*) COMPREPLY+=("$word") ;;
        esac
    done
}

_latchkey() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} key=latchkey word path
    COMPREPLY=()
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        if [[ $word == -- ]]; then
            _latchkey_offer "$current" @files
            return 0
        fi
        [[ $word != -* && ${_latchkey_words["$key $word"]+set} ]] && key+=" $word"
    done
    if [[ $previous == --* && ${_latchkey_words["$key $previous"]+set} ]]; then
        key+=" $previous"
    elif [[ $current == -* ]]; then
        key+=" -"
    fi
    _latchkey_offer "$current" "${_latchkey_words[$key]-}"
    return 0
}

complete -F _latchkey latchkey
