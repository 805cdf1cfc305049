#!/bin/bash
# docs.sh COMMAND LIBRARY [PAGE...] checks each ```c block of README.md and docs/*.md:
#   with main()       it is linked with the library, and must exit with 0;
#   with fo_define()  the command must solve it (or fail to, under the fence ```c not-solved);
#   anything else     is a fragment, which must compile with the names of fragment.h in scope.
# Each ```focp block is a model file, which must pass `check`.
set -euo pipefail
shopt -s nullglob
here=$(dirname "$(readlink -f "$0")")
command=$(readlink -f "$1")
library=$(readlink -f "$2")
shift 2
[ $# != 0 ] || set -- "$here"/../../README*.md "$here"/../../docs/*.md
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

compile() {
    "${CC:-cc}" -std=gnu11 -I"$here/../../include" -Werror=implicit-function-declaration \
        -Werror=incompatible-pointer-types -Werror=int-conversion "$@"
}

# Writes each block of a page to PAGE-LINE[-not-solved].c, or .focp.
extract() {
    awk -v prefix="$work/$(basename "$1" .md)" '
        /^ *```/ && file { close(file); file = ""; next }
        file { print substr($0, indent) > file }
        /^ *```c( |$)/ { indent = index($0, "`"); file = prefix "-" NR ($2 ? "-" $2 : "") ".c" }
        /^ *```focp$/ { indent = index($0, "`"); file = prefix "-" NR ".focp" }
    ' "$1"
}

# Directives, static definitions and types stay at file scope; the rest becomes a function body.
wrap_fragment() {
    awk '
        BEGIN { print "#include \"fragment.h\"" }
        /^(#|static |typedef |enum )/ { outside = 1 }
        outside { print; outside = $0 !~ /^(#|}|[^ ].*[;}] *(\/\*.*\*\/)?$)/; next }
        { body = body $0 "\n" }
        END { print "int fragment(void)\n{\n" body "}" }
    ' "$1"
}

check_block() {
    local status=0 expected=0
    if [[ $1 == *.focp ]]; then
        "$command" check "$1"
    elif grep -q '^int main(' "$1"; then
        compile -Wall -Werror "$1" -o program "$library" -Wl,-rpath,"$(dirname "$library")" -lm &&
            ./program
    elif grep -q '^void fo_define([^;]*$' "$1"; then
        [[ $1 != *-not-solved.c ]] || expected=1
        "$command" solve "$1" || status=$?
        [ "$status" = "$expected" ]
    else
        wrap_fragment "$1" | compile -I"$here" -fsyntax-only -x c -
    fi
}

for page; do
    extract "$page"
done
cd "$work"
blocks=(*.c *.focp)
failures=0
for block in "${blocks[@]}"; do
    if ! check_block "$block" >output 2>&1; then
        echo "FAILED: the block at ${block%.*}"
        cat output
        failures=$((failures + 1))
    fi
done
echo "${#blocks[@]} blocks, $failures failed"
[ ${#blocks[@]} != 0 ] && [ "$failures" = 0 ]
