# Completion for bash, and for zsh after bashcompinit. It reads taico's help, so it is never stale.
# shellcheck shell=bash
_taico() {
    local program=${COMP_WORDS[0]} word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}
    local command=("${COMP_WORDS[1]}") help choices
    [[ ${command[0]} != board ]] || command+=("${COMP_WORDS[2]}")
    if ((COMP_CWORD == 1)); then
        choices=$("$program" --help | sed -n '/^Commands/,/^$/s/^  \([a-z]*\) .*/\1/p' | uniq)
    elif ((COMP_CWORD == ${#command[@]})); then
        choices=$("$program" --help | sed -n 's/^  board \([a-z]*\) .*/\1/p')
    elif [[ $before == --board ]]; then
        choices=$("$program" board list | sed '1d; s/ .*//')
    else
        help=$("$program" "${command[@]}" --help 2>/dev/null)
        if [[ $word == -* ]]; then
            choices=$(sed -n 's/^  \(-[-a-zA-Z]*\) .*/\1/p' <<<"$help")
        elif [[ $before =~ ^-[-a-z]*$ ]]; then
            choices=$(sed -n "s/^  $before \([-a-z0-9]*|[-a-z0-9|]*\).*/\1/p" <<<"$help" | tr '|' ' ')
        fi
    fi
    # With none, the shell offers files.
    # shellcheck disable=SC2207
    COMPREPLY=($(compgen -W "$choices" -- "$word"))
}
complete -o default -F _taico taico
