#!/bin/sh
# Prints the table that catalog.h declares, for the problem files given as arguments.
set -eu

symbol() {
    basename "$1" .c | tr -- - _
}

echo '#include "catalog.h"'
for file; do
    echo "void define_$(symbol "$file")(fo_problem *p);"
    echo "static const unsigned char source_$(symbol "$file")[] = {"
    od -A n -v -t u1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo '0};'
done
echo 'const example examples[] = {'
for file; do
    name=$(symbol "$file")
    echo "{\"$(basename "$file" .c)\", define_$name, (const char *)source_$name},"
done
echo '};'
echo "const int example_count = $#;"
