/* A filter line search: a step must lower the cost or the violation, against every earlier iterate.
 * The residual's norm alone would lead to saddle points as gladly as to minima. */
#ifndef OCP_NLP_LINE_SEARCH_H
#define OCP_NLP_LINE_SEARCH_H

#include "ocp/nlp/kkt.h"
#include "ocp/nlp/projection.h"

enum {
    FILTER_CAPACITY = 64
};

typedef struct line_search {
    kkt *k;
    int count;
    merit filter[FILTER_CAPACITY];
    double least_violation, most_violation;
    projection onto_dynamics;
    bool projects;                                /* since straight steps were cut short */
    int blocked_steps;                            /* in a row, by the bounds of a few controls */
    double *direction, *trial, *bent, *corrected; /* scratch, the size of an iterate */
} line_search;

bool search_init(line_search *s, kkt *k, arena *memory);

/* Forgets the earlier iterates, when the problem has changed. */
void search_restart(line_search *s, merit start);

/* Shortens `step` until it is acceptable, and leaves s->k evaluated at its end. `residual` and
 * `start` are those at x. Returns the share that is left, or 0 if none will do. */
double search_along(line_search *s, const double *x, const double *residual, merit start,
                    double *step);

/* Takes a step whatever its merit, and restarts there. Returns false if its end is not finite. */
bool search_jump(line_search *s, const double *x, const double *step);

#endif
