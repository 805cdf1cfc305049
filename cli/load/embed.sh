#!/bin/sh
# Usage: embed.sh OUTPUT.c DEPFILE HEADER_FOLDER C_TEMPLATE MODEL_TEMPLATE
# Writes the tables of embedded.h, so that the command needs no installed file.
set -eu
output=$1 depfile=$2 headers=$3 template=$4 model=$5

bytes() {
    printf '(const char[]){\n'
    od -An -v -to1 "$1" | sed "s/ \([0-7]\{3\}\)/'\\\\\1',/g"
    printf '0}'
}

{
    echo '#include "cli/load/embedded.h"'
    echo 'const embedded_file embedded_headers[] = {'
    for header in "$headers"/*.h; do
        printf '{"%s", %s},\n' "${header##*/}" "$(bytes "$header")"
    done
    echo '{0}};'
    printf 'const char *const embedded_template = %s;\n' "$(bytes "$template")"
    printf 'const char *const embedded_model = %s;\n' "$(bytes "$model")"
} >"$output"

{
    printf '%s:' "$output"
    for header in "$headers"/*.h; do
        printf ' %s' "$(printf '%s' "$header" | sed 's/ /\\ /g')"
    done
    echo
} >"$depfile"
