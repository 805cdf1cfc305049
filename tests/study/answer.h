/* Answers to one specimen, in the model's order and units, on one grid of times. */
#ifndef TESTS_STUDY_ANSWER_H
#define TESTS_STUDY_ANSWER_H

#include "tests/study/variant.h"

/* A point of the quadrature for means, or with no weight a time at which values are compared. */
typedef struct grid_point {
    double t, weight;
} grid_point;

typedef struct grid {
    int count;
    grid_point *points; /* by time; the weights sum to 1 */
} grid;

typedef struct reading {
    double value[MAX_VARS];
    double error[MAX_VARS]; /* only where values are compared */
} reading;

typedef struct answer {
    char name[48];
    bool solved;
    bool unresolved;   /* it is solved but for the control */
    bool is_reference; /* its errors are bounds, to be allowed for as they are */
    double tolerance;
    double cost, cost_error;
    double size[MAX_VARS], mean_error[MAX_VARS];
    reading *readings; /* one for each point of the grid; the caller frees them */
} answer;

/* Zeroed memory; ends the program without it. */
void *allocate(size_t count, size_t size);

/* Resolves every element of every solution; NULL ones are skipped. The caller frees the points. */
grid grid_over(const specimen *s, fo_solution *const *solutions, int count);

answer answer_read(const variant *v, const fo_solution *solution, const grid *g);

/* The mean of |a - b| over time, or of |a| if b is NULL. */
double mean_distance(const grid *g, const answer *a, const answer *b, int var);

#endif
