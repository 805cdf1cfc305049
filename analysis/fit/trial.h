/* The model at one set of values: its simulation, and its distance from the samples. */
#ifndef ANALYSIS_FIT_TRIAL_H
#define ANALYSIS_FIT_TRIAL_H

#include "analysis/fit/fit.h"

/* What all the trials of a fit share. */
typedef struct fitter {
    fo_fit *fit;
    int k, n;     /* parameters, and samples that count */
    double start; /* of the interval */
    monitor watch;
    double tolerance; /* of a sketch */
    int most_elements;
    range walls[MOST_FITTED];    /* the bounds, or what the model was found to accept */
    double typical[MOST_FITTED]; /* the size of each at its start */
    double *targets;             /* [n]: the samples, on their scales and weighted */
    double size;                 /* the norm of what a relative error of 1 does to them */
    double *expressions;         /* scratch for those of a model file */
    int simulations;
    fo_error failure; /* why the last trial failed */
    fo_status failed_as;
    arena memory;
} fitter;

typedef struct trial {
    double values[MOST_FITTED];
    double *predictions;   /* [n], like the targets */
    double sum;            /* of squares; infinite after a failure */
    fo_solution *solution; /* or NULL */
} trial;

typedef enum trial_kind {
    TRIAL_SKETCH,  /* on a mesh of its own */
    TRIAL_FINE,    /* likewise, and good enough for differences between meshes */
    TRIAL_VERIFIED /* a whole solve; it also fills the samples' predictions and residuals */
} trial_kind;

/* The index of a model file's expression, or -1. */
int expression_named(const fo_problem *p, const char *name);

/* Times that were computed, as from dates, may miss the interval by rounding. */
double within_interval(double t, double start, double end);

/* An increase at the start has no interval. */
static inline bool sample_counts(const series *s, const sample *one, double start)
{
    return one->root_weight > 0 && !(s->flags & FO_FIT_INCREASE && one->t == start);
}

/* Whether it was cancelled, or lacks memory. */
bool fitter_must_stop(fitter *f);

/* Returns false without memory. */
bool trial_init(trial *t, fitter *f);

/* Each returns whether the model gave all predictions at t->values. */
bool trial_run(fitter *f, trial *t, trial_kind kind);
bool trial_run_frozen(fitter *f, trial *t, const trial *near);

void trial_swap(trial *a, trial *b);

/* Whether the problem can be stated at these values. If not, `failure` says why. */
bool model_accepts(fitter *f, double *values);

#endif
