/* Seeded random formulas in x, y, z and t, both as text and on fo_num. */
#ifndef TESTS_FORMULA_RANDOM_FORMULA_H
#define TESTS_FORMULA_RANDOM_FORMULA_H

#include <fracopt/num.h>

#include <stdint.h>
#include <stdio.h>

enum {
    FORMULA_INPUTS = 4 /* x, y, z and t */
};

/* The value of the seed's formula, which has one at every point. Unless `text` is NULL, the formula
 * is written to it. */
fo_num random_formula(uint64_t seed, const fo_num *inputs, FILE *text);

#endif
