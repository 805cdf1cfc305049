/* One way to state a specimen: an order of declaration, and units. */
#ifndef TESTS_STUDY_VARIANT_H
#define TESTS_STUDY_VARIANT_H

#include "tests/study/specimen.h"

typedef struct variant {
    const specimen *specimen;
    fo_var var[MAX_VARS];   /* the solver's number for each of the model's variables */
    double scale[MAX_VARS]; /* the solver's value over the model's */
    double cost_scale;
} variant;

/* The model's own order and units. */
variant variant_plain(const specimen *s);

/* Shuffled states, and random units. */
variant variant_draw(specimen *s);

/* As fo_solve(). */
fo_solution *variant_solve(variant *v, double tolerance, double time_limit, fo_error *error);

#endif
