#!/bin/sh
# Usage: run.sh BUILD_FOLDER SECONDS [KIND]...
# Fuzzes each kind of file, one per core, starting from the corpus. What a run learns stays in
# BUILD_FOLDER for the next. A failing input is left in BUILD_FOLDER/KIND/.
set -eu

build=$(cd "$1" && pwd)
seconds=$2
shift 2
[ $# -gt 0 ] || set -- ibs pkg ebd ami ims emd ems iss s2p dll zip runs csv raw pin-list limits answers

if [ $# -gt 1 ]; then
    printf '%s\n' "$@" | xargs -n 1 -P "${FUZZ_JOBS:-$(nproc)}" sh "$0" "$build" "$seconds"
    exit
fi

kind=$1
home=$build/$kind
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
mkdir -p "$home/inputs"
find corpus/faulty corpus/clean -type f ! -name .ibislintrc -exec cp {} "$folder" \;

# Seeds are cut at each model, because short inputs run and mutate faster.
pattern="*.$kind"
[ "$kind" != s2p ] || pattern='*.s?p'
find corpus tests/fuzz/reproducers -name "$pattern" | while read -r seed; do
    name=$home/inputs/$(echo "$seed" | tr / _)
    cp "$seed" "$name"
    awk -v name="$name" '
        /^\[Model\]/ { part = name "." ++count; print "[IBIS Ver] 7.0" > part }
        part { print > part }' "$seed"
done
if [ "$kind" = dll ]; then
    cp corpus/faulty/ami/*.so "$home/inputs"
    echo 'int AMI_Init;' | cc -shared -s -Wl,-z,noseparate-code,--no-as-needed -x c - -o "$home/inputs/real.so"
fi
if [ "$kind" = runs ]; then
    cp corpus/faulty/correlate/runs.csv "$home/inputs"
fi
case $kind in
pin-list | limits | answers) cp corpus/signoff/*.csv "$home/inputs" ;;
esac
if [ "$kind" = raw ]; then
    python3 tests/fuzz/raw_seeds.py corpus/faulty/correlate/pulse.csv "$home/inputs"
fi
if [ "$kind" = zip ]; then
    python3 tests/fuzz/zip_seeds.py "$home/inputs"
fi
sed -n 's/^KEYWORD([A-Z_0-9]*, *"\([^"]*\)".*/"[\1]"/p' grammar/keywords.def > "$home/words"
sed -n 's/^[A-Z_]*([A-Z_0-9, ]*"\([^"]*\)".*/"\1"/p' grammar/parameters.def >> "$home/words"

cd "$folder"
if "$build/fuzz_$kind" -seed="${FUZZ_SEED:-1}" -max_total_time="$seconds" -max_len=8192 \
    -entropic=0 -len_control=0 -timeout=10 -dict="$home/words" -close_fd_mask=3 -artifact_prefix="$home/" \
    "$home/inputs" > "$home/log" 2>&1; then
    echo "fuzz $kind: $(tail -n 1 "$home/log")"
else
    tail -n 60 "$home/log"
    echo "fuzz $kind: FAILED"
    exit 1
fi
