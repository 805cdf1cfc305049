/* The polynomial through samples at the Radau nodes of [0, 1], and how far it can be trusted. */
#ifndef LIB_FIT_H
#define LIB_FIT_H

#include "lib/quadrature.h"

#include <stdbool.h>

enum {
    FIT_TERMS = RADAU_MAX_NODES
};

typedef struct fit {
    double coefficient[FIT_TERMS]; /* of the Legendre polynomials */
    double misfit;                 /* estimates the largest distance from the function */
    double noise;                  /* the size of the rounding errors in the samples */
} fit;

/* How much samples move when their times are rounded, on a stretch of this width near `time`. */
double fit_jitter(const double *samples, double time, double width);

/* `noise` is what the samples carry besides their own rounding. */
fit fit_samples(const radau_rule *rule, const double *samples, double noise);

/* Raises the misfit to cover one more sample, at 0 <= place <= 1. */
void fit_check(fit *f, double place, double sample);

/* Whether rounding explains the misfit. */
bool fit_resolved(const fit *f);

#endif
