#compdef ibislint
# Zsh completion for ibislint. Options and rules come from the program itself.

local line_of_help value action
local -a specs rules
rules=(${${(f)"$(_call_program rules $words[1] --list-rules)"}%% *})
rules=(${(u)rules%%/*} $rules)

for line_of_help in ${(f)"$(_call_program options $words[1] --help)"}; do
    [[ $line_of_help =~ '^  (-., )?(--[a-z-]+) ([A-Z=]*) +(.*)' ]] || continue
    value=$match[3]
    case $match[2] in
    --format) action='(text gcc json sarif junit github gitlab html csv ibischk)' ;;
    --show) action='(note warning error)' ;;
    --fail-on) action='(note warning error never)' ;;
    --quality) action='(1 2 3 4)' ;;
    --color) action='(auto always never)' ;;
    --select | --ignore | --severity | --explain) action='_sequence compadd - $rules' ;;
    --jobs) action=' ' ;;
    *) action=_files ;;
    esac
    specs+=("*$match[2]${value:+=}[${match[4]//[][]/}]${value:+:$value:$action}")
done
_arguments -S $specs '*:file:_files'
