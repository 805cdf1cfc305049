/* A fit as it was stated, and its results. */
#ifndef ANALYSIS_FIT_FIT_H
#define ANALYSIS_FIT_FIT_H

#include "analysis/family.h"

#include <fracopt/fit.h>
#include <fracopt/model.h>

enum {
    MOST_FITTED = 100,
    MOST_SLOPES = 100000000 /* samples times parameters */
};

typedef struct sample {
    double t, value;
    double since;       /* of an increase: the time before, or NaN for the start */
    double root_weight; /* 0 if it does not count */
    double prediction, residual;
} sample;

typedef struct series {
    const char *name;
    int flags;
    int count;
    sample *samples;
} series;

struct fo_fit {
    arena memory;
    fo_error mistake;
    const fo_family *family;
    int count;
    const char *names[MOST_FITTED];
    range bounds[MOST_FITTED];
    int series_count;
    series *all_series;

    bool has_run;
    fo_fit_summary summary;
    char message[900];
    fo_solution *solution;
    fo_fit_estimate estimates[MOST_FITTED];
    double correlation[MOST_FITTED][MOST_FITTED];
};

/* On the scale on which a series is compared. */
static inline double on_scale(const series *of, double value)
{
    return of->flags & FO_FIT_LOG ? log(value) : value;
}

#endif
