#!/bin/sh
# Prints the table that catalog.h declares, for the C files given as arguments. Each has its model
# file beside it.
set -eu

symbol() {
    basename "$1" .c | tr -- - _
}

text() {
    echo "static const unsigned char $1[] = {"
    od -A n -v -t u1 "$2" | sed 's/[0-9][0-9]*/&,/g'
    echo '0};'
}

echo '#include "catalog.h"'
for file; do
    name=$(symbol "$file")
    echo "void define_$name(fo_problem *p);"
    text "source_$name" "$file"
    text "model_$name" "${file%.c}.focp"
done
echo 'const example examples[] = {'
for file; do
    name=$(symbol "$file")
    echo "{\"$(basename "$file" .c)\", define_$name, (const char *)source_$name,"
    echo " (const char *)model_$name},"
done
echo '};'
echo "const int example_count = $#;"
