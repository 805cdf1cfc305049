/* The predictions as linear functions of the parameters, near one trial. */
#ifndef ANALYSIS_FIT_SLOPES_H
#define ANALYSIS_FIT_SLOPES_H

#include "analysis/fit/trial.h"

/* Of the largest, with each parameter's slopes scaled to 1: a smaller eigenvalue of J'J is within
 * the square of their error. */
static const double least_eigenvalue = 1e-10;

typedef struct slopes {
    int k;
    double *jacobian;             /* [k][n] */
    double *normal;               /* [k][k]: J'J */
    double gradient[MOST_FITTED]; /* of half the sum of squares */
    double norm[MOST_FITTED];     /* of each parameter's slopes; 0 if it has no effect */

    /* The scaled J'J of the parameters that are free. */
    bool is_free[MOST_FITTED];
    double eigenvalues[MOST_FITTED]; /* rising */
    double *eigenvectors;            /* [k][k], one after the other */
    int unseen; /* eigenvalues that cannot be told from 0, and one for each parameter that is held
                 */
    bool is_known; /* of any trial so far */
    double *work;
    trial probes[3];
    double *spare; /* [n]: predictions for the trials of a descent */
} slopes;

/* Returns false without memory. */
bool slopes_init(slopes *s, fitter *f);
void slopes_free(slopes *s);

/* Returns false if the model fails on both sides of a parameter. */
bool slopes_find(slopes *s, fitter *f, const trial *at);

/* For other predictions at the same values. */
void slopes_set_gradient(slopes *s, const fitter *f, const trial *at);

/* Holds each parameter on a wall, or with `only_pressed` those that would cross it. Finds the
 * eigenvalues of the others. */
void slopes_analyse(slopes *s, const fitter *f, const trial *at, bool only_pressed);

/* Writes Gauss and Newton's step for those, and returns how far it moves the predictions. */
double slopes_full_step(const slopes *s, double *step);

#endif
