/* Levenberg and Marquardt's method within bounds, from one start to a minimum. */
#ifndef ANALYSIS_FIT_DESCENT_H
#define ANALYSIS_FIT_DESCENT_H

#include "analysis/fit/slopes.h"

typedef enum descent_end {
    DESCENT_AT_MINIMUM,
    DESCENT_STALLED, /* no step lowers the sum, though the slopes say that one should */
    DESCENT_TOO_LONG,
    DESCENT_NO_SLOPES,
    DESCENT_NO_START
} descent_end;

/* The standard deviation of a sample, as the residuals give it. */
static inline double scatter_of(const fitter *f, const trial *at)
{
    return sqrt(at->sum / fmax(f->n - f->k, 1));
}

/* Moves `at` downhill, and leaves its slopes in `s`. It returns early once the fitter must stop. */
descent_end descend(fitter *f, trial *at, slopes *s, int most_steps);

#endif
