#!/bin/bash
# Usage: tests/analysis/fuzz.sh [SECONDS]
# Fuzzes the reader of data files under the sanitizers. Needs clang with libFuzzer.
set -eu
cd "$(dirname "$0")/../.."
out=build/fuzz-data
mkdir -p $out/corpus
cp examples/*.csv $out/corpus/
printf '"Cases";;\r\n\r\nDate;"a;b";c\r\n13.04.2020;1.234,5;NA\r\n1 May 20 3:04 PM;5%%;\r\n' >$out/corpus/semicolons
printf 'time (h)\tx\n2020-03-01T12:00:00.5+01:00\t-1e-3\n03/04/20\t1 234\nSource\n' >$out/corpus/tabs

clang -g -O1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
    -D_XOPEN_SOURCE=700 -DFO_NO_MATH_NAMES -I. -Iinclude -o $out/fuzz tests/analysis/fuzz.c \
    analysis/data/*.c formula/syntax/decode.c lib/{arena,encoding,error,spelling}.c -lcsv -lm
$out/fuzz -max_total_time="${1:-180}" -max_len=600 -timeout=20 -artifact_prefix=$out/ $out/corpus
