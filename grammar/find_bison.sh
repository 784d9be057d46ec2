#!/bin/sh
# Prints the path of a Bison that is new enough for the grammars, or says how to get one.
# macOS has 2.3 on the PATH, and Homebrew does not add its newer Bison to the PATH.

too_old=
for bison in "${BISON:-bison}" "${HOMEBREW_PREFIX:-/opt/homebrew}/opt/bison/bin/bison" \
    /usr/local/opt/bison/bin/bison "$(brew --prefix bison 2> /dev/null)/bin/bison"; do
    [ "$bison" != /bin/bison ] || continue
    version=$("$bison" --version 2> /dev/null | { read -r line && echo "${line##* }"; })
    case $version in
    '') ;;
    [12].* | 3.[0-5] | 3.[0-5].*) too_old=${too_old:-$version} ;;
    *)
        command -v "$bison"
        exit
        ;;
    esac
done
if [ -n "$too_old" ]; then
    echo "ibislint needs Bison 3.6 or later to build, and this one is $too_old." >&2
    echo "On macOS run 'brew install bison'; elsewhere install it, or set BISON to its path." >&2
else
    echo "ibislint needs Bison to build (Debian: apt install bison; macOS: brew install bison)." >&2
fi
exit 1
