# Bash completion for ibislint. Options and rules come from the program itself.
# shellcheck shell=bash

_ibislint() {
    local program=$1 word=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD - 1]} choices
    # Bash splits --option=value into three words.
    if [[ $word == = ]]; then
        word=
    elif [[ $option == = ]]; then
        option=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    case $option in
    --format) choices='text gcc json sarif junit github gitlab html csv ibischk' ;;
    --show) choices='note warning error' ;;
    --fail-on) choices='note warning error never' ;;
    --quality) choices='1 2 3 4' ;;
    --color) choices='auto always never' ;;
    --select | --ignore | --severity | --explain)
        choices=$("$program" --list-rules | awk '{ print $1; sub("/.*", ""); print }' | sort -u)
        ;;
    *)
        [[ $word == -* ]] || return 0 # bash then completes file names
        choices=$("$program" --help | grep -o -- '--[a-z][a-z-]*' | sort -u)
        ;;
    esac
    local last=${word##*,}
    mapfile -t COMPREPLY < <(compgen -P "${word%"$last"}" -W "$choices" -- "$last")
}

complete -o default -F _ibislint ibislint
