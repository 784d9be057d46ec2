#!/bin/sh
# The pre-commit hook: builds ibislint in pre-commit's clone of this repository, once, and runs it.
set -eu

root=$(cd "$(dirname "$0")/../.." && pwd)
home=$root/build/hook

require_tools() {
    missing=
    for tool in "${CC:-cc}" make re2c; do
        command -v "${tool%% *}" > /dev/null || missing="$missing $tool"
    done
    BISON=$("$root/grammar/find_bison.sh" || true)
    [ -n "$BISON" ] || missing="$missing bison"
    [ -n "$missing" ] || return 0
    echo "ibislint: this hook builds the program on first use, and cannot find:$missing" >&2
    echo "Install that (Debian: apt install gcc make re2c bison), or use the hook ibislint-system." >&2
    exit 2
}

# The program is built in a temporary folder and then renamed, so no caller sees a partial file.
# The lock only keeps a second caller from repeating the build.
build() (
    exec 9> "$home/lock"
    if command -v flock > /dev/null; then flock 9 || true; fi
    [ ! -x "$home/ibislint" ] || exit 0
    work=$(mktemp -d "$home/work.XXXXXX")
    trap 'rm -rf "$work"' EXIT
    cp -R "$root/Makefile" "$root/grammar" "$root/checker" "$root/rules" "$root/tests" "$work"
    echo "ibislint: building, for the first use only" >&2
    if ! MAKEFLAGS='' make -C "$work" -j 4 BUILD=build BISON="$BISON" > "$work/log" 2>&1; then
        tail -n 20 "$work/log" >&2
        echo "ibislint: the build failed" >&2
        exit 2
    fi
    mv "$work/build/ibislint" "$home/ibislint"
)

if [ ! -x "$home/ibislint" ]; then
    require_tools
    mkdir -p "$home"
    build
fi
exec "$home/ibislint" "$@"
