#!/bin/bash
# Usage: tests/formula/fuzz.sh [SECONDS]
# Fuzzes the reader of model files under the sanitizers. Needs clang with libFuzzer, and a finished
# build/.
set -eu
cd "$(dirname "$0")/../.."
out=build/fuzz-models
mkdir -p $out/corpus
cp examples/*.focp $out/corpus/

# The words and signs of the language are the short strings of its source.
grep -ohE '"[^"\\ %]{1,20}"' formula/syntax/{characters,statements}.c \
    formula/meaning/{functions,kernels,operators}.c | sort -u >$out/words

# Loops over an empty list add 0 to NULL, which only this check minds.
clang -g -O1 -fsanitize=fuzzer,address,undefined -fno-sanitize=pointer-overflow \
    -fno-sanitize-recover=all \
    -D_XOPEN_SOURCE=700 -DFO_NO_MATH_NAMES -I. -Iinclude -o $out/fuzz tests/formula/fuzz.c \
    formula/*/*.c ocp/problem/*.c lib/arena.c build/libfracopt-core.a -lopenblas -llapacke -lm
OPENBLAS_NUM_THREADS=1 $out/fuzz -max_total_time="${1:-180}" -max_len=1500 -timeout=20 \
    -dict=$out/words -artifact_prefix=$out/ $out/corpus
